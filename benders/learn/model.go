package learn

import (
	"context"
	"io"

	"github.com/corepoint/corepoint/benders"
)

// policyModel is a network with all that is particular to its kind of policy. The trainer knows nothing else of it.
type policyModel interface {
	Parameters() []*tensor
	Write(w io.Writer) error

	kind() Kind
	selector() benders.Selector

	// twin returns a model of the same shape, with weights of its own.
	twin() (policyModel, error)

	recipe() recipe

	// examples returns how many examples a sample file holds for this model.
	examples(file sampleHeader) int
}

// trainable is the rest of every policyModel. It stands apart because Go compiles the operations of a tape anew
// in each package that can reach its type, and through [Policy] that would be every user of this one.
type trainable interface {
	// loss puts the two parts of one example's [Loss] on the student's tape. Unless throughLayer is set, the first is zero.
	loss(ctx context.Context, s *student, shown *demonstration, example int, throughLayer bool) (cut, point *tensor, err error)
}

var _ = []trainable{graphModel{}, scoutModel{}, forecaster{}}

// recipe is how a model is trained, unless the options say otherwise.
type recipe struct {
	batchSize int
	rate      float64
	hasLayer  bool   // whether its loss passes through a QP, which a warm-up may skip
	source    string // of its examples, for the error when there are none
}
