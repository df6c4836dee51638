package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"testing"
)

func TestListingKeepsAllThatACallerSees(t *testing.T) {
	const source = `package p
		type Kind int8
		const (First Kind = iota; hidden; Third; Size = 1 << 4)
		var Default Box[int]
		type Sealed interface{ seal() }
		type Box[T int | string] struct { Kind; A, B T "k"; list []T }
		type Pair struct { x, y int }
		type Other = Pair
		func (b *Box[T]) Get(at int) (value T, ok bool) { return }
		func (Pair) seal() {}
		func (Pair) helper() {}
		func New[T int | string](values ...T) *Box[T] { return nil }
		func private() {}`
	const want = `package p
type Box[T int | string] struct {
	Kind
	A T ` + "`k`\n\tB T `k`" + `
	_ [0]func()
}
func (*Box[T]) Get(at int) (value T, ok bool)
var Default Box[int]
const First Kind = 0
type Kind int8
func New[T int | string](values ...T) *Box[T]
type Other = Pair
type Pair struct {
	_ struct{}
}
func (Pair) seal()
type Sealed interface {
	seal()
}
const Size = 16
const Third Kind = 2
`
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "p.go", source, 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := new(types.Config).Check("p", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := listPackage(pkg); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
