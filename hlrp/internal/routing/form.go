package routing

import (
	"math"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/hlrp/internal/network"
	"github.com/corepoint/corepoint/model"
)

// Form is the linear program of one pair while it is being written.
type Form struct {
	*benders.Form
	f      *network.Formulation
	weight float64
	upper  []float64
	node   func(k int) string // names the nodes, if the rows are to have names
}

// NewForm returns a pair's subproblem as a plain linear program, over the hubs that the upper bounds leave.
func NewForm(m Model, f *network.Formulation, pair network.Pair, upper []float64) *benders.Form {
	form := &Form{Form: &benders.Form{Problem: &model.Problem{}}, f: f, weight: pair.Weight, upper: upper}
	m.WriteForm(form, int(pair.From), int(pair.To))
	return form.Form
}

// NewNamedForm is [NewForm] with names for the pair and its rows, made of those of the nodes.
func NewNamedForm(m Model, f *network.Formulation, pair network.Pair, upper []float64, node func(k int) string) *benders.Form {
	from, to := int(pair.From), int(pair.To)
	problem := &model.Problem{Name: "pair " + node(from) + "→" + node(to)}
	form := &Form{Form: &benders.Form{Problem: problem}, f: f, weight: pair.Weight, upper: upper, node: node}
	m.WriteForm(form, from, to)
	return form.Form
}

// sitesLeft returns the sites whose variable has not been eliminated.
func (b *Form) sitesLeft(variable func(k int) model.Var) (sites []int) {
	for _, k := range b.f.Sites {
		if b.upper[variable(k)] > 0 {
			sites = append(sites, k)
		}
	}
	return sites
}

// addRow adds the row stem[k] of node k.
func (b *Form) addRow(stem string, k int, lower, upper float64, links ...model.Term) int {
	b.Links = append(b.Links, links)
	name := ""
	if b.node != nil {
		name = stem + "[" + b.node(k) + "]"
	}
	return b.Problem.Require(name, model.Row{Lower: lower, Upper: upper})
}

// linkedRows adds a row lower ≤ flows − variable(k) ≤ 0 for each hub, and returns the first.
func (b *Form) linkedRows(stem string, hubs []int, lower float64, variable func(k int) model.Var) int {
	first := len(b.Links)
	for _, k := range hubs {
		b.addRow(stem, k, lower, 0, variable(k).Times(-1))
	}
	return first
}

// addFlow adds a variable that counts once in each of the rows.
func (b *Form) addFlow(time float64, rows ...int) model.Var {
	v := b.Problem.AddVar(model.Variable{Upper: math.Inf(1), Cost: min(b.weight*time, b.f.Ceiling())})
	for _, i := range rows {
		b.Problem.Rows[i].Terms = append(b.Problem.Rows[i].Terms, v.Times(1))
	}
	return v
}

func (b *Form) arriveAt(row int, v model.Var) {
	b.Problem.Rows[row].Terms = append(b.Problem.Rows[row].Terms, v.Times(-1))
}
