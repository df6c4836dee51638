package mpsread_test

import (
	"fmt"
	"log"

	"github.com/corepoint/corepoint/model/internal/mpsread"
)

// The file says: minimize 2·oats subject to 3·oats ≥ 9. A scenario may give the row another right-hand side.
func ExampleParse() {
	file, err := mpsread.Parse(`NAME diet
ROWS
 N cost
 G energy
COLUMNS
 oats cost 2 energy 3
RHS
 needs energy 9
ENDATA`)
	if err != nil {
		log.Fatal(err)
	}
	energy, _ := file.Row("energy")
	fmt.Printf("%+v\n", file.Problem.Rows[energy.Index])
	fmt.Println(energy.Bounds(12))
	// Output:
	// {Name:energy Lower:9 Upper:+Inf Terms:[{Var:0 Coef:3}]}
	// 12 +Inf
}
