package relax

// Nogoods and learned inequalities cost work at every change of a bound, and most never imply anything. Where nodes are
// cheap, a full store of them would cost more than the LPs. So each kind is held to a share of the work.

import "github.com/corepoint/corepoint/bnb/internal/domain"

const (
	upkeepShare  = 0.1
	reviewPeriod = 2_000_000 // of work; a few dozen cheap nodes
)

// review is the work that had been done at some time.
type review struct {
	work   int64
	upkeep domain.Upkeep
}

// rationLearning forgets some of a kind that has passed its share since the last review.
func (r *Relaxation) rationLearning() {
	last, now := r.reviewed, review{r.Work(), r.Domain.Upkeep}
	if now.work-last.work < reviewPeriod {
		return
	}
	allowed := int64(upkeepShare * float64(now.work-last.work))
	if now.upkeep.Nogoods-last.upkeep.Nogoods > allowed {
		r.Domain.ForgetNogoods()
	}
	if now.upkeep.Inequalities-last.upkeep.Inequalities > allowed {
		r.Domain.ForgetInequalities()
	}
	r.reviewed = now
}
