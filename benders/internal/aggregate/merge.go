package aggregate

import (
	"slices"

	"github.com/corepoint/corepoint/benders/internal/recourse"
	"github.com/corepoint/corepoint/internal/linalg/sparse"
	"github.com/corepoint/corepoint/model"
)

// component is a set of variables that shares only coupling rows with the others, as a commodity shares only capacities.
type component struct {
	vars []model.Var
	rows []int // its own
}

// splitForm is a form, cut into its components.
type splitForm struct {
	recourse.Form
	components []component
	coupling   []int          // the rows with links and several variables
	place      []model.Var    // by variable: its position in its component
	entries    [][]model.Term // by variable: its coefficients, with the positions of the coupling rows in place of variables
}

// Merge adds up the components of a form that have the same matrix and costs, and the same sources. A source is a row of their
// own whose right-hand side is positive; or negative, if that leaves fewer components. Other components could be added too, but one
// component's supply would then meet another's demand.
func Merge(form recourse.Form) *recourse.Form {
	s := split(form)
	groups := s.group(func(row *model.Row) bool { return row.Lower > 0 })
	if other := s.group(func(row *model.Row) bool { return row.Upper < 0 }); len(other) < len(groups) {
		groups = other
	}
	merged := &recourse.Form{Problem: &model.Problem{}}
	for _, i := range s.coupling {
		row := form.Problem.Rows[i]
		merged.Problem.Rows = append(merged.Problem.Rows, model.Row{Lower: row.Lower, Upper: row.Upper})
		merged.Links = append(merged.Links, form.Links[i])
	}
	for _, group := range groups {
		s.appendSum(merged, group)
	}
	return merged
}

func split(form recourse.Form) *splitForm {
	p := form.Problem
	s := &splitForm{Form: form, place: make([]model.Var, len(p.Vars)), entries: make([][]model.Term, len(p.Vars))}
	sets := sparse.NewDisjointSets(len(p.Vars))
	var own []int
	for i, row := range p.Rows {
		if len(row.Terms) == 0 || len(row.Terms) > 1 && len(form.Links[i]) > 0 {
			for _, t := range row.Terms {
				s.entries[t.Var] = append(s.entries[t.Var], model.Var(len(s.coupling)).Times(t.Coef))
			}
			s.coupling = append(s.coupling, i)
			continue
		}
		own = append(own, i)
		for _, t := range row.Terms {
			sets.Join(int(row.Terms[0].Var), int(t.Var))
		}
	}
	numbers := map[int]int{} // of the components, by their sets
	for j := range p.Vars {
		if _, ok := numbers[sets.Find(j)]; !ok {
			numbers[sets.Find(j)], s.components = len(s.components), append(s.components, component{})
		}
		home := &s.components[numbers[sets.Find(j)]]
		s.place[j], home.vars = model.Var(len(home.vars)), append(home.vars, model.Var(j))
	}
	for _, i := range own {
		home := &s.components[numbers[sets.Find(int(p.Rows[i].Terms[0].Var))]]
		home.rows = append(home.rows, i)
	}
	return s
}

// group sorts the components into those that may be added up.
func (s *splitForm) group(isSource func(*model.Row) bool) [][]component {
	var groups [][]component
	byDigest := map[float64][]int{} // so that a component is compared with few groups
	for _, p := range s.components {
		digest := s.digest(p)
		similar := byDigest[digest]
		if k := slices.IndexFunc(similar, func(g int) bool { return s.match(groups[g][0], p, isSource) }); k >= 0 {
			groups[similar[k]] = append(groups[similar[k]], p)
		} else {
			byDigest[digest], groups = append(similar, len(groups)), append(groups, []component{p})
		}
	}
	return groups
}

// digest returns a number that is the same for components that match, and seldom for others.
func (s *splitForm) digest(p component) float64 {
	digest := 0.0
	for k, j := range p.vars {
		digest += float64(k+1) * s.Problem.Vars[j].Cost
		for _, e := range s.entries[j] {
			digest += float64(e.Var+1) * e.Coef
		}
	}
	return digest
}

func (s *splitForm) match(a, b component, isSource func(*model.Row) bool) bool {
	vars, rows := s.Problem.Vars, s.Problem.Rows
	sameColumn := func(j, k model.Var) bool {
		return vars[j].Cost == vars[k].Cost && slices.Equal(s.entries[j], s.entries[k])
	}
	sameTerm := func(t, u model.Term) bool { return s.place[t.Var] == s.place[u.Var] && t.Coef == u.Coef }
	sameRow := func(i, k int) bool {
		return isSource(&rows[i]) == isSource(&rows[k]) && slices.EqualFunc(rows[i].Terms, rows[k].Terms, sameTerm)
	}
	return slices.EqualFunc(a.vars, b.vars, sameColumn) && slices.EqualFunc(a.rows, b.rows, sameRow)
}

// appendSum gives the merged form one component that is the sum of a group.
func (s *splitForm) appendSum(merged *recourse.Form, group []component) {
	p, firstVar := merged.Problem, model.Var(len(merged.Problem.Vars))
	for k, j := range group[0].vars {
		sum := p.AddVar(model.Variable{Cost: s.Problem.Vars[j].Cost})
		for _, e := range s.entries[j] {
			p.Rows[e.Var].Terms = append(p.Rows[e.Var].Terms, sum.Times(e.Coef))
		}
		for _, member := range group {
			addVariable(&p.Vars[sum], &s.Problem.Vars[member.vars[k]], 1)
		}
	}
	for k, i := range group[0].rows {
		var sum model.Row
		for _, t := range s.Problem.Rows[i].Terms {
			sum.Terms = append(sum.Terms, (firstVar + s.place[t.Var]).Times(t.Coef))
		}
		p.Rows, merged.Links = append(p.Rows, sum), append(merged.Links, nil)
		for _, member := range group {
			addRow(merged, len(p.Rows)-1, &s.Problem.Rows[member.rows[k]], s.Links[member.rows[k]], 1)
		}
	}
}
