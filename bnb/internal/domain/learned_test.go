package domain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/corepoint/corepoint/bnb/internal/milp"
	"github.com/corepoint/corepoint/model"
)

// closure applies nogoods to a box by going through them all until none implies more, and reports whether any point is left.
func closure(all []nogood, box *Domain) bool {
	for mark := -1; mark < box.Mark(); {
		mark = box.Mark()
		for _, n := range all {
			open := slices.DeleteFunc(slices.Clone(n.bounds), box.holds)
			if len(open) == 0 {
				return false
			}
			if len(open) == 1 {
				box.Tighten(open[0].Negation())
			}
		}
	}
	return true
}

// Watching two bounds must find just what a scan of all the nogoods does, as the search backs up and as some are forgotten.
func TestWatchingFindsWhatAScanDoes(t *testing.T) {
	const n = 50
	p, random := &model.Problem{}, rand.New(rand.NewPCG(1, 2))
	for range n {
		p.Binary("")
	}
	draw := func(j int) Change { return Literals(j)[random.IntN(2)].Change() }
	d := New(milp.New(p))
	for dive := range 200 {
		for len(d.nogoods.all) < 2*fewNogoods {
			vars := random.Perm(n)
			d.AddNogood([]Change{draw(vars[0]), draw(vars[1]), draw(vars[2]), draw(vars[3])})
		}
		if dive%10 == 0 {
			d.ForgetNogoods()
		}
		scanned := New(milp.New(p))
		for _, j := range random.Perm(n) {
			if d.Fixed(j) {
				continue
			}
			mark, scannedMark, decision := d.Mark(), scanned.Mark(), draw(j)
			d.Tighten(decision)
			scanned.Tighten(decision)
			possible := d.Propagate()
			if possible != closure(d.nogoods.all, scanned) {
				t.Fatalf("dive %d: only watching says %v", dive, possible)
			}
			if !possible {
				d.Undo(mark)
				scanned.Undo(scannedMark)
			}
			if !slices.Equal(d.Lower, scanned.Lower) || !slices.Equal(d.Upper, scanned.Upper) {
				t.Fatalf("dive %d: the bounds differ", dive)
			}
		}
		d.Undo(0)
	}
}
