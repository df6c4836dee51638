package domain

import (
	"testing"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

// A limit on the end time rules out the long job. It is set below the root, and must still apply once that node is left.
func TestObjectiveLimitOutlastsUndo(t *testing.T) {
	p := &model.Problem{}
	short, long, end := p.Binary("short"), p.Binary("long"), p.Continuous("end", 0, 100)
	p.Minimize(end.Times(2))
	p.Require("", model.Sum(short.Times(3), long.Times(8)).Minus(end).AtMost(0))
	d := New(milp.New(p))
	d.Propagate()
	root := d.Mark()
	d.Fix(int(short), 1)
	d.LimitObjective(14)
	for _, where := range []string{"the node", "the root"} {
		if !d.Propagate() || d.Upper[end] != 7 || d.Upper[long] != 0 || d.Upper[short] != 1 {
			t.Errorf("at %s the upper bounds are %v", where, d.Upper)
		}
		d.Undo(root)
	}
}
