package learn

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/corepoint/corepoint/autodiff"
	"github.com/corepoint/corepoint/qp/layer"
)

// Loss is how far a policy is from its expert, as a mean over samples.
type Loss struct {
	// Cut is the paper's loss (24) for a Gaussian policy: the mean squared difference between the policy's cut and
	// the expert's, at points that the solve visited, relative to the block's cost. Its gradient flows through the QP.
	// It is zero for a [Scout].
	Cut float64 `json:"cut"`

	// Point is the divergence of q from the expert's point p: Σ (p·log(p/q) − p + q) / Σ p.
	// For a [Scout] it is that of the predicted chances from the hubs that the solve used.
	Point float64 `json:"point"`
}

// cutWeight brings the two parts of a loss to a similar size.
const cutWeight = 20

// Total returns what training minimizes, a weighted sum of the two.
func (l Loss) Total() float64 { return l.Point + cutWeight*l.Cut }

func (l *Loss) add(weight float64, other Loss) {
	l.Cut, l.Point = l.Cut+weight*other.Cut, l.Point+weight*other.Point
}

// student evaluates a policy on samples, one at a time.
type student struct {
	policy *Policy
	tape   *tape
	layer  layer.Layer[float32]
}

func newStudent(policy *Policy) *student {
	return &student{policy, autodiff.NewTape[float32](), layer.Layer[float32]{Options: faceOptions(), Threads: 1}}
}

// attempt loads a sample, and returns the two parts of its loss.
func (s *student) attempt(ctx context.Context, ref sampleRef, throughLayer bool) (cut, point *tensor, err error) {
	var saved demonstration
	if _, err := loadFile(ref.path, sampleFormat, &saved); err != nil {
		return nil, nil, err
	}
	switch {
	case s.policy.scout != nil && ref.index < len(saved.Lessons):
		s.tape.Reset()
		cut = scalar(s.tape, 0)
		point, err = s.policy.scout.Loss(s.tape, &saved.Lessons[ref.index])
	case s.policy.scout == nil && ref.index < len(saved.Samples):
		cut, point, err = s.losses(ctx, &saved.Samples[ref.index], throughLayer)
	default:
		err = errors.New("it has changed since it was opened")
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", ref.path, err)
	}
	return cut, point, nil
}

// losses returns the two parts of a round's loss. Unless throughLayer is set, the QP is skipped and its part is zero.
func (s *student) losses(ctx context.Context, sample *sample, throughLayer bool) (cut, point *tensor, err error) {
	t := s.tape
	t.Reset()
	scores, err := s.policy.scores(t, &sample.View, len(sample.Point))
	if err != nil {
		return nil, nil, err
	}
	onto, lesson := sample.Onto, sample.lesson(s.policy.Kind())
	point = divergence(t, onto.apply(t, t.Columns(scores, 0, 1)), onto.offsets(lesson.Point))
	if !throughLayer {
		return scalar(t, 0), point, t.Err()
	}
	cut, err = s.cutLoss(ctx, scores, sample)
	return cut, point, err
}

// cutLoss compares the policy's cuts with the expert's at the sample's probes.
func (s *student) cutLoss(ctx context.Context, scores *tensor, sample *sample) (*tensor, error) {
	duals, err := s.choose(ctx, scores, sample)
	if err != nil {
		return nil, err
	}
	t, expert := s.tape, sample.lesson(s.policy.Kind()).Duals
	return t.MeanSquaredError(t.SparseMul(&sample.Probes, duals), t.SparseMul(&sample.Probes, column(t, expert))), t.Err()
}

// choose solves the policy's problem over the sample's face, as one differentiable operation:
//
//	minimize  uᵀA(q − x̄) + ε‖u‖²/2 + ‖PᵀAᵀu‖² / (2·blocks).
//
// That is the number of blocks times the problem for their mean cut.
func (s *student) choose(ctx context.Context, scores *tensor, sample *sample) (*tensor, error) {
	t, onto := s.tape, sample.Onto.restricted(sample.Kernel)
	offsets, factor := s.policy.pose(t, scores, onto)
	start := make([]float32, len(onto.Base))
	for j, base := range onto.Base {
		start[j] = float32(sample.Point[j] - base)
	}
	item := layer.Item[float32]{Program: sample.Face, Cost: t.SparseMul(&sample.Links, t.Sub(offsets, column(t, start)))}
	if factor != nil {
		item.Factor = t.Scale(float32(1/math.Sqrt(float64(sample.Blocks))), t.SparseMul(&sample.Links, factor))
	}
	output, err := s.layer.Solve(ctx, t, []layer.Item[float32]{item})
	return output.Values, err
}

// divergence returns Σ (p·log(p/q) − p + q) / Σ p. For points whose budgets are equations it is the cross-entropy of
// q, less that of p itself.
func divergence(t *tape, q *tensor, p []float32) *tensor {
	const tiny = 1e-20 // for the variables that cannot move, where p = q = 0
	constant, total := 0.0, 0.0
	for _, share := range p {
		value := float64(share)
		constant, total = constant+value*math.Log(value+tiny)-value, total+value
	}
	sum := t.Sum(t.Sub(q, t.Mul(column(t, p), t.Log(t.Add(q, scalar(t, tiny))))))
	return t.Scale(float32(1/max(total, 1)), t.Add(sum, scalar(t, float32(constant))))
}
