package learn

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/corepoint/corepoint/autodiff"
	"github.com/corepoint/corepoint/internal/numeric"
)

// TrainOptions tunes [Train]. The zero value trains a [MagnantiWong] policy with the paper's settings.
type TrainOptions struct {
	Kind      Kind
	Epochs    int     // passes over the samples, warm-up included; 0 means 20
	WarmUp    int     // the first epochs, which fit q to the expert's point alone, and skip the QP; not for a [Scout]
	BatchSize int     // 0 means 32, or 8 for a scout, or 2 for another policy of its kind
	Rate      float64 // Adam's first learning rate; 0 means 3e-4, or 3e-3 for a [Scout]
	Patience  int     // epochs without a better validation loss after which the rate is divided by 5; 0 means 3
	Seed      uint64
	Threads   int // 0 means all cores; the weights do not depend on it

	// Checkpoint, if set, is a file that is saved after each epoch, every ten seconds, and on cancellation. If it
	// exists, training resumes from it, and ends with the same weights as if it had never stopped. Epochs may grow.
	Checkpoint string

	Progress func(done, total int) // if set, is called at the start and after each batch, with counts of batches
	Observer func(Epoch)           // if set, is called after each epoch
}

// Epoch is the outcome of one pass over the samples. Number 0 is the untrained policy.
type Epoch struct {
	Number     int
	Training   Loss // the mean while the weights were changing; Cut is zero in the warm-up
	Validation Loss
	Rate       float64 // the learning rate that was used
	Best       bool    // whether the validation loss is the least so far
}

const (
	defaultEpochs      = 20
	defaultPatience    = 3
	plateauDivisor     = 5 // of the rate, as in the paper
	maxGradientNorm    = 1 // The QP layer's gradient can be huge where the active set changes.
	checkpointInterval = 10 * time.Second
)

// Train fits a policy to the training samples with Adam, and returns the weights that had the least loss on the
// validation samples, with the history of all epochs. The two sets must share no instance.
func Train(ctx context.Context, training, validation *Dataset, options TrainOptions) (*Policy, []Epoch, error) {
	t, err := newTrainer(training, validation, options)
	if err != nil {
		return nil, nil, err
	}
	if err := t.resume(); err != nil {
		return nil, nil, err
	}
	if err := t.run(ctx); err != nil {
		if ctx.Err() != nil {
			err = errors.Join(ctx.Err(), t.save())
		}
		return nil, nil, err
	}
	t.policy.setWeights(t.Best)
	return t.policy, t.History, nil
}

// trainer is a run of training.
type trainer struct {
	TrainOptions
	progress
	header               checkpointHeader
	training, validation []sampleRef

	policy    *Policy
	adam      *autodiff.Adam[float32]
	class     *class
	lastSaved time.Time
}

// progress is where a run stands, apart from its weights and optimizer.
type progress struct {
	History []Epoch
	Batch   int  // batches done in the current epoch
	Running Loss // their part of the epoch's training loss
	Stale   int  // epochs since the validation loss last fell or the rate last did
	Best    []float32
}

// complete fills in the defaults, and checks the options.
func (o *TrainOptions) complete(r recipe) error {
	o.Epochs, o.Patience = cmp.Or(o.Epochs, defaultEpochs), cmp.Or(o.Patience, defaultPatience)
	o.BatchSize, o.Rate = cmp.Or(o.BatchSize, r.batchSize), cmp.Or(o.Rate, r.rate)
	switch {
	case min(o.Epochs, o.WarmUp, o.BatchSize, o.Patience, o.Threads) < 0:
		return errors.New("the epochs, warm-up, batch size, patience and threads must not be negative")
	case o.Rate < 0 || !numeric.IsFinite(o.Rate):
		return fmt.Errorf("the learning rate is %v, but must be positive and finite", o.Rate)
	case o.WarmUp > 0 && !r.hasLayer:
		return fmt.Errorf("a policy of the kind %s has no QP, and so no warm-up", o.Kind)
	}
	return nil
}

func newTrainer(training, validation *Dataset, o TrainOptions) (*trainer, error) {
	o.Kind = cmp.Or(o.Kind, MagnantiWong)
	if training == nil || validation == nil {
		return nil, errors.New("both training and validation samples are needed")
	}
	policy, err := training.NewPolicy(o.Kind, o.Seed)
	if err != nil {
		return nil, err
	}
	m := policy.model
	if err := o.complete(m.recipe()); err != nil {
		return nil, err
	}
	t := &trainer{TrainOptions: o, policy: policy, training: training.samples(m), validation: validation.samples(m), lastSaved: time.Now()}
	if len(t.training) == 0 || len(t.validation) == 0 {
		return nil, fmt.Errorf("there are %d training and %d validation samples, but both are needed; a policy of the kind %s learns from %s",
			len(t.training), len(t.validation), o.Kind, m.recipe().source)
	}
	if err := checkDistinct(slices.Concat(training.files, validation.files)); err != nil {
		return nil, fmt.Errorf("validation must not use an instance of training: %w", err)
	}
	t.header = checkpointHeader{o.Kind, o.WarmUp, o.BatchSize, o.Patience, o.Rate, o.Seed, training.fingerprint(), validation.fingerprint()}
	t.BatchSize = min(t.BatchSize, len(t.training))
	t.adam = autodiff.NewAdam(o.Rate, m.Parameters()...)
	t.adam.MaxNorm = maxGradientNorm
	t.class, err = newClass(policy, o.Threads)
	return t, err
}

// run trains epoch len(History), and those after it.
func (t *trainer) run(ctx context.Context) error {
	t.showProgress()
	for len(t.History) <= t.Epochs {
		if len(t.History) > 0 {
			if err := t.fit(ctx); err != nil {
				return err
			}
		}
		loss, err := t.class.meanLoss(ctx, t.validation)
		if err != nil {
			return err
		}
		epoch := t.closeEpoch(loss)
		if err := t.save(); err != nil {
			return err
		}
		if t.Observer != nil {
			t.Observer(epoch)
		}
	}
	return nil
}

// fit takes the steps that remain in the current epoch. The order of the samples depends on the seed and the
// epoch alone, so a checkpoint need not hold a random generator.
func (t *trainer) fit(ctx context.Context) error {
	epoch, order := len(t.History), slices.Clone(t.training)
	rand.New(rand.NewPCG(t.Seed, uint64(epoch))).Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	for t.Batch < t.batches() {
		batch := order[t.Batch*t.BatchSize : min((t.Batch+1)*t.BatchSize, len(order))]
		loss, err := t.class.meanGradient(ctx, batch, epoch > t.WarmUp)
		if err != nil {
			return err
		}
		if err := t.adam.Step(); err != nil {
			return fmt.Errorf("epoch %d: %w; remove any checkpoint, and try a lower learning rate", epoch, err)
		}
		t.Batch++
		t.Running.add(float64(len(batch))/float64(len(order)), loss)
		t.showProgress()
		if time.Since(t.lastSaved) >= checkpointInterval {
			if err := t.save(); err != nil {
				return err
			}
		}
	}
	return nil
}

// closeEpoch keeps the weights if they are the best so far, and divides the rate on a plateau.
func (t *trainer) closeEpoch(validation Loss) Epoch {
	epoch := Epoch{Number: len(t.History), Training: t.Running, Validation: validation, Rate: t.adam.Rate}
	epoch.Best = !slices.ContainsFunc(t.History, func(e Epoch) bool { return e.Best && !(validation.Total() < e.Validation.Total()) })
	t.History, t.Batch, t.Running = append(t.History, epoch), 0, Loss{}
	if epoch.Best {
		t.Best, t.Stale = t.policy.weights(), 0
	} else if epoch.Number > t.WarmUp { // The warm-up does not aim at the validation loss.
		t.Stale++
	}
	if t.Stale >= t.Patience {
		t.adam.Rate, t.Stale = t.adam.Rate/plateauDivisor, 0
	}
	return epoch
}

func (t *trainer) batches() int { return (len(t.training) + t.BatchSize - 1) / t.BatchSize }

func (t *trainer) showProgress() {
	if t.Progress != nil {
		total := t.Epochs * t.batches()
		t.Progress(min(max(len(t.History)-1, 0)*t.batches()+t.Batch, total), total)
	}
}
