package simplex

import (
	"fmt"
	"slices"

	"github.com/corepoint/corepoint/internal/linalg/sparse"
	"github.com/corepoint/corepoint/internal/numeric"
	"github.com/corepoint/corepoint/internal/solving"
	"github.com/corepoint/corepoint/model"
)

// Column is a variable to be added, with its coefficients in the existing rows.
type Column struct {
	Lower, Upper, Cost float64
	Entries            []Entry // at most one for each row
}

// Entry is the coefficient of a [Column] in one row.
type Entry struct {
	Row  int
	Coef float64
}

// AddRows appends copies of the rows, with their logicals basic. After an error nothing has been added.
// Each call costs the next solve one factorization, so add rows in batches.
func (lp *LP) AddRows(rows ...model.Row) error {
	if len(rows) == 0 {
		return nil
	}
	if lp.data.n+lp.data.m+len(rows) > maxSize || lp.data.matrix.Nonzeros()+solving.CountTerms(rows) > maxSize {
		return errTooLarge
	}
	lastRow := make([]int32, lp.data.n)
	for k, row := range rows {
		err := checkBounds(row.Lower, row.Upper)
		for t := 0; t < len(row.Terms) && err == nil; t++ {
			err = checkEntry("variable", int(row.Terms[t].Var), row.Terms[t].Coef, lastRow, k)
		}
		if err != nil {
			return fmt.Errorf("simplex: new row %d: %w", k, err)
		}
	}
	first := lp.data.m
	lp.insertVariables(lp.data.n+lp.data.m, len(rows))
	lp.scaling.scaleNewRows(rows)
	lp.appendRows(rows)
	lp.factors.known, lp.values.known = false, false
	lp.reshaped()
	for j := range lp.data.n {
		if column := lp.data.matrix.Column(j); len(column) > 0 && int(column[0].Index) >= first { // It was in no row before.
			lp.scaling.equilibrateColumn(j)
			lp.reload(j)
		}
	}
	if lp.scaling.review(lp.scaling.drownsUnboundedVariable(first)) {
		lp.reloadAll()
	}
	return nil
}

// checkEntry checks one coefficient of a new line. lastLine notes, plus one, where each index was last seen.
func checkEntry(kind string, index int, coef float64, lastLine []int32, line int) error {
	switch {
	case index < 0 || index >= len(lastLine):
		return fmt.Errorf("%s %d is not among the %d of the LP", kind, index, len(lastLine))
	case !numeric.IsFinite(coef):
		return fmt.Errorf("the coefficient of %s %d is %v", kind, index, coef)
	case lastLine[index] == int32(line+1):
		return fmt.Errorf("%s %d appears twice", kind, index)
	}
	lastLine[index] = int32(line + 1)
	return nil
}

// appendRows adds rows whose logicals have been inserted and given a scale, and makes those basic.
func (lp *LP) appendRows(rows []model.Row) {
	first := lp.data.n + lp.data.m
	lp.data.appendRows(rows)
	for k := range rows {
		lp.basis.appendBasic(first + k)
	}
}

// AddVars appends variables, which start nonbasic. After an error nothing has been added.
func (lp *LP) AddVars(columns ...Column) error {
	if err := lp.checkColumns(columns); err != nil || len(columns) == 0 {
		return err
	}
	first := lp.data.n
	lp.insertVariables(first, len(columns))
	lp.data.n += len(columns)
	for position, j := range lp.basis.head {
		if int(j) >= first {
			lp.basis.head[position] += int32(len(columns))
		}
	}
	for k, c := range columns {
		j := first + k
		entries := make([]sparse.Entry, 0, len(c.Entries))
		for _, e := range c.Entries {
			if e.Coef != 0 {
				entries = append(entries, sparse.Entry{Index: int32(e.Row), Value: e.Coef / lp.data.scale[lp.data.n+e.Row]})
			}
		}
		slices.SortFunc(entries, func(a, b sparse.Entry) int { return int(a.Index - b.Index) })
		lp.data.matrix.AddColumn(entries)
		lp.data.setGiven(j, datum{c.Lower, c.Upper, c.Cost})
		lp.scaling.equilibrateColumn(j)
		lp.reload(j)
		lp.basis.put(j, lp.data.restingPlace(j, atZero))
	}
	lp.reshaped()
	if lp.scaling.review(false) {
		lp.reloadAll()
	}
	return nil
}

func (lp *LP) checkColumns(columns []Column) error {
	lastColumn, count := make([]int32, lp.data.m), lp.data.matrix.Nonzeros()
	for k, c := range columns {
		err := checkBounds(c.Lower, c.Upper)
		if !numeric.IsFinite(c.Cost) {
			err = fmt.Errorf("the cost is %v", c.Cost)
		}
		for t := 0; t < len(c.Entries) && err == nil; t++ {
			err = checkEntry("row", c.Entries[t].Row, c.Entries[t].Coef, lastColumn, k)
		}
		if err != nil {
			return fmt.Errorf("simplex: new variable %d: %w", k, err)
		}
		count += len(c.Entries)
		if count > maxSize || lp.data.n+lp.data.m+k >= maxSize {
			return errTooLarge
		}
	}
	return nil
}

// DeleteRows removes the listed rows. The others keep their order.
func (lp *LP) DeleteRows(rows []int) error {
	renumber := make([]int32, lp.data.n+lp.data.m)
	for _, i := range rows {
		if err := lp.data.checkRow(i); err != nil {
			return err
		}
		renumber[lp.data.n+i] = -1
	}
	if len(rows) == 0 {
		return nil
	}
	lp.primal.releaseRows(rows)
	lp.deleteVariables(renumber)
	renumber = renumber[lp.data.n:]
	for i := range renumber {
		renumber[i] = max(renumber[i]-int32(lp.data.n), -1)
	}
	lp.data.matrix.DeleteRows(renumber)
	lp.data.m, lp.data.hasNoRay = len(lp.data.given)-lp.data.n, false
	lp.forget()
	lp.reshaped()
	return nil
}

// DeleteVars removes the listed variables. The others keep their order, and so are numbered anew.
func (lp *LP) DeleteVars(vars []model.Var) error {
	renumber := make([]int32, lp.data.n+lp.data.m)
	for _, v := range vars {
		if err := lp.data.checkVar(v); err != nil {
			return err
		}
		renumber[v] = -1
	}
	if len(vars) == 0 {
		return nil
	}
	lp.deleteVariables(renumber)
	lp.data.matrix.DeleteColumns(renumber[:lp.data.n])
	lp.data.n = len(lp.data.given) - lp.data.m
	lp.values.known, lp.tolerances.typicalCost = false, 0
	lp.reshaped()
	return nil
}

// insertVariables makes room for count variables before variable at.
func (lp *LP) insertVariables(at, count int) {
	lp.flushEdits()
	lp.data.given, lp.data.scale = insert(lp.data.given, at, count, datum{}), insert(lp.data.scale, at, count, 1)
	lp.basis.place, lp.basis.position = insert(lp.basis.place, at, count, atZero), insert(lp.basis.position, at, count, 0)
	for _, values := range lp.valuesByVariable() {
		*values = insert(*values, at, count, 0)
	}
}

func insert[T any](s []T, at, count int, value T) []T {
	s = slices.Grow(s, count)[:len(s)+count]
	copy(s[at+count:], s[at:])
	sparse.Filled(s[at:], count, value)
	return s
}

// deleteVariables drops each variable, structural or logical, that is negative in renumber,
// and writes the new numbers of the others there.
func (lp *LP) deleteVariables(renumber []int32) {
	lp.flushEdits()
	count := int32(0)
	for j := range renumber {
		if renumber[j] < 0 {
			lp.data.setGiven(j, datum{})
			lp.basis.place[j] = atZero
			continue
		}
		renumber[j] = count
		count++
	}
	if lp.basis.dropNonbasics() {
		lp.forget()
	}
	for position, j := range lp.basis.head {
		lp.basis.head[position] = renumber[j]
	}
	lp.data.given, lp.data.scale = sparse.Compact(lp.data.given, renumber), sparse.Compact(lp.data.scale, renumber)
	lp.basis.place, lp.basis.position = sparse.Compact(lp.basis.place, renumber), sparse.Compact(lp.basis.position, renumber)
	for _, values := range lp.valuesByVariable() {
		*values = sparse.Compact(*values, renumber)
	}
}

// valuesByVariable lists the arrays of numbers that have an element for each variable.
func (lp *LP) valuesByVariable() [6]*[]float64 {
	return [...]*[]float64{&lp.data.lower, &lp.data.upper, &lp.data.cost, &lp.data.trueCost, &lp.basis.x, &lp.reduced.d}
}

// flushEdits applies the pending edits before the variables are renumbered.
func (lp *LP) flushEdits() {
	if len(lp.data.edited) > 0 {
		lp.values.known = false
		lp.applyEdits()
	}
}

// reshaped fits the workspace to a new number of rows or variables.
func (lp *LP) reshaped() {
	lp.shape++
	lp.status, lp.proof.known = model.Unsolved, false
	lp.data.units = slices.Grow(lp.data.units, max(0, lp.data.m-len(lp.data.units)))
	for i := len(lp.data.units); i < lp.data.m; i++ {
		lp.data.units = append(lp.data.units, sparse.Entry{Index: int32(i), Value: -1})
	}
	lp.values.suspects.reset(lp.data.m)
	lp.values.moved.Resize(lp.data.m)
}
