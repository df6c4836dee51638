package relax

import (
	"testing"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

// The rows a ≤ b and a ≤ c enter as cuts, and the problem has b + c ≤ 1. So a = 1 fails, and only the cuts' reasons can trace that to a.
func TestCutsAndLazyRowsPropagateWithReasons(t *testing.T) {
	for _, lazy := range []bool{false, true} {
		p := &model.Problem{}
		a, b, c := p.Binary("a"), p.Binary("b"), p.Binary("c")
		p.Require("", model.Sum(b, c).AtMost(1))
		r, err := New(milp.New(p), true)
		if err != nil {
			t.Fatal(err)
		}
		r.StartLearning(true)
		r.Pool.Add(NewCut(model.Sum(a).Minus(b).AtMost(0), lazy))
		r.Pool.Add(NewCut(model.Sum(a).Minus(c).AtMost(0), lazy))
		r.Separate([]float64{1, 0, 0}, 2)
		r.Domain.Tighten(domain.AtLeast(int(a), 1))
		if r.Propagate() {
			t.Fatalf("lazy %v: a = 1 is not refuted", lazy)
		}
		if learned := r.Domain.TakeGlobal(nil); len(learned) != 1 || learned[0] != domain.AtMost(int(a), 0) {
			t.Errorf("lazy %v: it learns %v", lazy, learned)
		}
	}
}
