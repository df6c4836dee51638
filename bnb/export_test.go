package bnb

import (
	"context"

	"github.com/corepoint/corepoint/model"
)

// SolveWithinWork solves a problem without disjunctions under a limit of work, and also returns the work done.
func SolveWithinWork(ctx context.Context, p *model.Problem, options Options, limit int64) (Result, int64) {
	s := newSolver(ctx, p, options)
	defer s.cancel()
	s.workLimit = limit
	result := s.result(s.decide())
	return result, s.work
}

// Techniques lists the techniques one by one.
func Techniques() (all []Technique) {
	for technique := Technique(1); technique != 0; technique <<= 1 {
		if technique&implemented != 0 {
			all = append(all, technique)
		}
	}
	return all
}
