package gcn_test

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/corepoint/corepoint/autodiff"
	"github.com/corepoint/corepoint/gcn"
	"github.com/corepoint/corepoint/model"
)

// Teach a network the solution of a knapsack problem.
func Example() {
	knapsack := &model.Problem{Sense: model.Maximize, Rows: []model.Row{{Lower: math.Inf(-1), Upper: 5}}}
	for j, item := range []struct{ value, weight float64 }{{6, 4}, {5, 3}, {3, 2}} {
		knapsack.Vars = append(knapsack.Vars, model.Variable{Upper: 1, Cost: item.value, Integer: true})
		knapsack.Rows[0].Terms = append(knapsack.Rows[0].Terms, model.Term{Var: model.Var(j), Coef: item.weight})
	}
	graph, err := gcn.NewGraph(gcn.State{Problem: knapsack})
	if err != nil {
		log.Fatal(err)
	}
	network, err := gcn.New(gcn.Config{Width: 16}, 1)
	if err != nil {
		log.Fatal(err)
	}

	tape, adam := autodiff.NewTape[float32](), autodiff.NewAdam(0.003, network.Parameters()...)
	for range 400 {
		tape.Reset()
		loss := tape.BinaryCrossEntropy(network.Forward(tape, graph), tape.Constant(3, 1, []float32{0, 1, 1}))
		if err := errors.Join(tape.Backward(loss), adam.Step()); err != nil {
			log.Fatal(err)
		}
	}

	inference := autodiff.NewInference[float32]()
	fmt.Printf("%.0f\n", inference.Sigmoid(network.Forward(inference, graph)).Data())
	// Output: [0 1 1]
}

func ExampleRead() {
	network, err := gcn.New(gcn.Config{Width: 8, Label: "scores"}, 1)
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := network.Write(&file); err != nil {
		log.Fatal(err)
	}
	loaded, err := gcn.Read(&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(loaded.Config().Width, loaded.Config().Label)
	// Output: 8 scores
}
