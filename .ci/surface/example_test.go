package main

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
)

// A listing holds the exported names alone.
func Example_listing() {
	pkg := types.NewPackage("p", "p")
	for _, name := range []string{"Size", "hidden"} {
		pkg.Scope().Insert(types.NewConst(token.NoPos, pkg, name, types.Typ[types.UntypedInt], constant.MakeInt64(16)))
	}
	fmt.Print(listPackage(pkg))
	// Output:
	// package p
	// const Size = 16
}
