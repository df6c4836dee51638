package report

import (
	"fmt"

	"github.com/corepoint/corepoint/bnb"
	"github.com/corepoint/corepoint/model"
)

// tree holds the first nodes of the search. A loop searches many times, and then it is a forest.
type tree struct {
	Nodes []treeNode `json:"nodes"`
	Total int        `json:"total"`

	place map[int]int // in Nodes, by the number that a node has in the current search
}

type treeNode struct {
	Parent  int    `json:"parent"` // a place in Nodes, or −1
	Branch  string `json:"branch,omitempty"`
	Up      bool   `json:"up,omitempty"`
	Outcome string `json:"outcome"`
	Bound   number `json:"bound"`
}

func (t *tree) add(e bnb.Event, name func(model.Var) string) {
	t.Total++
	if len(t.Nodes) == mostTreeNodes {
		return
	}
	node := treeNode{Parent: -1, Outcome: "pruned", Bound: number(e.NodeBound)}
	if parent, ok := t.place[e.Parent]; ok {
		relation := "≤"
		if e.Branch.Up {
			relation = "≥"
		}
		node.Parent, node.Up = parent, e.Branch.Up
		node.Branch = fmt.Sprint(name(e.Branch.Var), " ", relation, " ", e.Branch.Value+0)
	}
	switch e.Outcome {
	case bnb.Branched:
		node.Outcome = "branched"
	case bnb.Integral:
		node.Outcome = "integer"
	}
	if t.place == nil {
		t.place = map[int]int{}
	}
	t.place[e.Node] = len(t.Nodes)
	t.Nodes = append(t.Nodes, node)
}
