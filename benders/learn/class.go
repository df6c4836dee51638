package learn

import (
	"context"
	"errors"
	"fmt"

	"github.com/corepoint/corepoint/autodiff"
	"github.com/corepoint/corepoint/internal/linalg/kernel"
	"github.com/corepoint/corepoint/qp/layer"
)

// class spreads samples over students, each with its own copy of a policy. Results are added up in the order of
// the samples, so they do not depend on the number of students.
type class struct {
	policy    *Policy
	students  []*student
	gradients [][]float32 // by sample of a batch
}

func newClass(policy *Policy, threads int) (*class, error) {
	c := &class{policy: policy}
	for range workerCount(threads) {
		twin, err := policy.model.twin()
		if err != nil {
			return nil, err
		}
		c.students = append(c.students, newStudent(&Policy{model: twin}))
	}
	return c, nil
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

var errChanged = errors.New("it has changed since it was opened")

// attempt loads a sample, and returns the two parts of its loss.
func (s *student) attempt(ctx context.Context, ref sampleRef, throughLayer bool) (cut, point *tensor, err error) {
	var shown demonstration
	if _, err := loadFile(ref.path, sampleFormat, &shown); err != nil {
		return nil, nil, err
	}
	s.tape.Reset()
	cut, point, err = s.policy.model.(trainable).loss(ctx, s, &shown, ref.index, throughLayer)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", ref.path, err)
	}
	return cut, point, nil
}

// Loss returns the policy's mean loss on a set of samples, using all cores.
func (p *Policy) Loss(ctx context.Context, samples *Dataset) (Loss, error) {
	usable := samples.samples(p.model)
	if len(usable) == 0 {
		return Loss{}, fmt.Errorf("there are no samples for a policy of the kind %s", p.Kind())
	}
	c, err := newClass(p, 0)
	if err != nil {
		return Loss{}, err
	}
	return c.meanLoss(ctx, usable)
}

func (c *class) meanLoss(ctx context.Context, samples []sampleRef) (Loss, error) {
	return c.study(ctx, samples, true, func(*student, int, *tensor) error { return nil })
}

// meanGradient adds the gradient of a batch's mean loss to the policy's parameters.
func (c *class) meanGradient(ctx context.Context, batch []sampleRef, throughLayer bool) (Loss, error) {
	for len(c.gradients) < len(batch) {
		c.gradients = append(c.gradients, nil)
	}
	loss, err := c.study(ctx, batch, throughLayer, func(s *student, k int, total *tensor) error {
		err := s.tape.Backward(total)
		c.gradients[k] = c.gradients[k][:0]
		for _, p := range s.policy.model.Parameters() {
			c.gradients[k] = append(c.gradients[k], p.Grad()...)
			clear(p.Grad())
		}
		return err
	})
	if err != nil {
		return Loss{}, err
	}
	for _, gradient := range c.gradients[:len(batch)] {
		for _, p := range c.policy.model.Parameters() {
			kernel.Axpy(1/float32(len(batch)), gradient[:len(p.Grad())], p.Grad())
			gradient = gradient[len(p.Grad()):]
		}
	}
	return loss, nil
}

// study returns the mean loss of the samples, and shows each one's total to then, while it is on the student's tape.
func (c *class) study(ctx context.Context, samples []sampleRef, throughLayer bool, then func(s *student, k int, total *tensor) error) (Loss, error) {
	weights := c.policy.weights()
	for _, s := range c.students {
		s.policy.setWeights(weights)
	}
	losses := make([]Loss, len(samples))
	err := forEach(ctx, len(c.students), len(samples), func(ctx context.Context, worker, k int) error {
		s := c.students[worker]
		cut, point, err := s.attempt(ctx, samples[k], throughLayer)
		if err != nil {
			return err
		}
		losses[k] = Loss{Cut: float64(cut.Data()[0]), Point: float64(point.Data()[0])}
		return then(s, k, s.tape.Add(point, s.tape.Scale(cutWeight, cut)))
	})
	var mean Loss
	for _, loss := range losses {
		mean.add(1/float64(len(losses)), loss)
	}
	return mean, err
}

// weights returns a copy of all the weights, parameter after parameter.
func (p *Policy) weights() []float32 {
	var weights []float32
	for _, parameter := range p.model.Parameters() {
		weights = append(weights, parameter.Data()...)
	}
	return weights
}

func (p *Policy) setWeights(weights []float32) {
	for _, parameter := range p.model.Parameters() {
		weights = weights[copy(parameter.Data(), weights):]
	}
}
