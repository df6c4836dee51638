package main

import (
	"bytes"
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// listing is the exported part of one package.
type listing struct {
	pkg     *types.Package
	imports map[string]bool
	sealing map[string]bool // the unexported methods of exported interfaces, which decide what implements them
	body    strings.Builder
}

// listPackage returns the package clause, the imports and the exported declarations, in the order of their names.
func listPackage(pkg *types.Package) string {
	l := &listing{pkg: pkg, imports: map[string]bool{}, sealing: map[string]bool{}}
	var exported []types.Object
	for _, name := range pkg.Scope().Names() {
		if object := pkg.Scope().Lookup(name); object.Exported() {
			exported = append(exported, object)
			l.noteSealing(object.Type())
		}
	}
	for _, object := range exported {
		l.declare(object)
	}
	head := "package " + pkg.Name() + "\n"
	for _, path := range slices.Sorted(maps.Keys(l.imports)) {
		head += fmt.Sprintf("import %q\n", path)
	}
	return head + l.body.String()
}

func (l *listing) noteSealing(t types.Type) {
	if contract, ok := t.Underlying().(*types.Interface); ok {
		for method := range contract.Methods() {
			l.sealing[method.Name()] = !method.Exported()
		}
	}
}

func (l *listing) declare(object types.Object) {
	switch object := object.(type) {
	case *types.Const:
		typed := ""
		if basic, ok := object.Type().(*types.Basic); !ok || basic.Info()&types.IsUntyped == 0 {
			typed = " " + l.spell(object.Type())
		}
		fmt.Fprintf(&l.body, "const %s%s = %s\n", object.Name(), typed, object.Val().ExactString())
	case *types.Var:
		fmt.Fprintf(&l.body, "var %s %s\n", object.Name(), l.spell(object.Type()))
	case *types.Func:
		fmt.Fprintf(&l.body, "func %s\n", l.signature(object))
	case *types.TypeName:
		if alias, ok := object.Type().(*types.Alias); ok {
			fmt.Fprintf(&l.body, "type %s = %s\n", l.spell(alias), l.spell(alias.Rhs()))
		} else if named, ok := object.Type().(*types.Named); ok {
			l.declareType(named)
		}
	}
}

func (l *listing) declareType(named *types.Named) {
	fmt.Fprintf(&l.body, "type %s ", l.spell(named))
	switch t := named.Underlying().(type) {
	case *types.Struct:
		l.block("struct", l.fields(t))
	case *types.Interface:
		l.block("interface", l.elements(t))
	default:
		fmt.Fprintln(&l.body, l.spell(t))
	}
	byName := func(a, b *types.Func) int { return strings.Compare(a.Name(), b.Name()) }
	for _, method := range slices.SortedFunc(named.Methods(), byName) {
		if method.Exported() || l.sealing[method.Name()] {
			fmt.Fprintf(&l.body, "func (%s) %s\n", l.spell(method.Signature().Recv().Type()), l.signature(method))
		}
	}
}

// fields lists the exported fields. One blank field stands for the others, and keeps what a caller can tell of them:
// whether the struct can be compared.
func (l *listing) fields(t *types.Struct) (lines []string) {
	hidden := ""
	for k := range t.NumFields() {
		switch field := t.Field(k); {
		case field.Exported():
			lines = append(lines, l.field(field, t.Tag(k)))
		case !types.Comparable(field.Type()):
			hidden = "_ [0]func()"
		case hidden == "":
			hidden = "_ struct{}"
		}
	}
	if hidden != "" {
		lines = append(lines, hidden)
	}
	return lines
}

func (l *listing) field(field *types.Var, tag string) string {
	line := l.spell(field.Type())
	if !field.Embedded() {
		line = field.Name() + " " + line
	}
	if tag != "" {
		line += " `" + tag + "`"
	}
	return line
}

func (l *listing) elements(t *types.Interface) (lines []string) {
	for embedded := range t.EmbeddedTypes() {
		lines = append(lines, l.spell(embedded))
	}
	for method := range t.ExplicitMethods() {
		lines = append(lines, l.signature(method))
	}
	return lines
}

func (l *listing) block(keyword string, lines []string) {
	fmt.Fprintf(&l.body, "%s {\n", keyword)
	for _, line := range lines {
		fmt.Fprintf(&l.body, "\t%s\n", line)
	}
	l.body.WriteString("}\n")
}

func (l *listing) signature(function *types.Func) string {
	text := bytes.NewBufferString(function.Name())
	types.WriteSignature(text, function.Signature(), l.qualify)
	return text.String()
}

func (l *listing) spell(t types.Type) string { return types.TypeString(t, l.qualify) }

// qualify returns the prefix of a name from another package, and notes the import.
func (l *listing) qualify(other *types.Package) string {
	if other == l.pkg {
		return ""
	}
	l.imports[other.Path()] = true
	return other.Name()
}
