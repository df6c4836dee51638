package trials

import (
	"flag"
	"os"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/corepoint/corepoint/internal/dev/testenv"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func shrinkingDice(t *rapid.T) dice {
	return func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "") }
}

func TestNoWrongAnswer(t *testing.T) {
	if checks := flag.Lookup("rapid.checks"); checks.Value.String() == checks.DefValue {
		if err := checks.Value.Set(strconv.Itoa(testenv.Scaled(100))); err != nil {
			t.Fatal(err)
		}
	}
	for _, f := range families {
		t.Run(f.name, rapid.MakeCheck(func(t *rapid.T) {
			trial := drawTrial(shrinkingDice(t), f)
			for _, s := range solversFor(trial.Problem) {
				if mark, reason := trial.run(s); mark == wrong {
					t.Fatalf("%s: %s\n%s", s.name, reason, trial)
				}
			}
		}))
	}
}
