package bnb

// What one worker learns holds in the whole tree, so the others are told when its shift is merged. Otherwise each
// would have to find it again, and eight workers would need far more nodes than one.

import (
	"slices"

	"github.com/corepoint/corepoint/bnb/internal/domain"
	"github.com/corepoint/corepoint/bnb/internal/relax"
)

// lessons are what workers have learned. The elements are never changed.
type lessons struct {
	observations []observation
	nogoods      [][]domain.Change
	cuts         []*relax.Cut
}

func (l *lessons) add(more lessons) {
	l.observations = append(l.observations, more.observations...)
	l.nogoods = append(l.nogoods, more.nogoods...)
	l.cuts = append(l.cuts, more.cuts...)
}

func (l *lessons) clone() lessons {
	return lessons{slices.Clone(l.observations), slices.Clone(l.nogoods), slices.Clone(l.cuts)}
}

// takeLessons returns what the worker has learned by itself since the last call. It is valid until the worker goes on.
func (w *worker) takeLessons() lessons {
	cuts := w.treeCutter.news
	w.treeCutter.news = cuts[:0]
	return lessons{w.brancher.history.takeNews(), w.Domain.TakeNogoods(), cuts}
}

// study has the worker take in the lessons of others, and empties them.
func (w *worker) study(l *lessons) {
	for _, o := range l.observations {
		w.brancher.history.learn(o)
	}
	for _, bounds := range l.nogoods {
		w.Domain.AddNogood(bounds)
	}
	for _, c := range l.cuts {
		w.Pool.Add(c)
	}
	*l = lessons{l.observations[:0], l.nogoods[:0], l.cuts[:0]}
}
