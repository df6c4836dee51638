package relax

// Nogoods cost work at every change of a bound, and most never imply anything. Where nodes are cheap, a full store of them
// would cost more than the LPs. So they are held to a share of the work.

const (
	nogoodShare  = 0.1
	reviewPeriod = 2_000_000 // of work; a few dozen cheap nodes
)

// review is the work at the last review of the nogoods: all of it, and theirs.
type review struct{ work, nogoodWork int64 }

// rationNogoods forgets some nogoods if they have lately passed their share.
func (r *Relaxation) rationNogoods() {
	last, now := r.reviewed, review{r.Work(), r.Domain.NogoodWork()}
	if now.work-last.work < reviewPeriod {
		return
	}
	if float64(now.nogoodWork-last.nogoodWork) > nogoodShare*float64(now.work-last.work) {
		r.Domain.ForgetNogoods()
	}
	r.reviewed = now
}
