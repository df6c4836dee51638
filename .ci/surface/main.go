package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"io"
	"log"
	"os"
	"os/exec"
	"slices"
	"strings"
)

func main() {
	log.SetFlags(0)
	if err := listModule(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// listModule writes the listing of each public package that exports anything.
func listModule(w io.Writer) error {
	const format = `{{.ImportPath}}	{{.Export}}	{{if and .GoFiles (not .DepOnly) (ne .Name "main")}}{{.Module.Path}}{{end}}`
	list := exec.Command("go", "list", "-export", "-deps", "-f", format, "./...")
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		return err
	}
	var module string
	var public []string
	compiled := map[string]string{}
	for line := range strings.Lines(string(output)) {
		fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		path := fields[0]
		compiled[path] = fields[1]
		if fields[2] != "" && !slices.Contains(strings.Split(path, "/"), "internal") {
			module, public = fields[2], append(public, path)
		}
	}
	slices.Sort(public)
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for _, path := range public {
		pkg, err := packages.Import(path)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(pkg.Scope().Names(), token.IsExported) {
			continue
		}
		if _, err := fmt.Fprintf(w, "-- %s --\n%s\n", strings.TrimPrefix(path, module+"/"), listPackage(pkg)); err != nil {
			return err
		}
	}
	return nil
}
