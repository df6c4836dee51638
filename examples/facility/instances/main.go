package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/corepoint/corepoint/internal/facility"
	"github.com/corepoint/corepoint/model/mps"
)

func main() {
	output := flag.String("output", ".", "write the models into this `folder`")
	published := flag.String("published", "", "convert the named instances of OR-Library from this `folder`")
	count := flag.Int("count", 0, "generate this many instances")
	sites := flag.Int("sites", 30, "of a generated instance")
	customers := flag.Int("customers", 50, "of a generated instance")
	seed := flag.Uint64("seed", 0, "of the first generated instance")
	flag.Parse()
	if *count <= 0 && flag.NArg() == 0 || *sites < 1 || *customers < 1 {
		log.Fatal("give -count or the names of instances, and positive sizes")
	}
	check(os.MkdirAll(*output, 0o777))
	for k := range uint64(max(0, *count)) {
		name := fmt.Sprintf("generated_%d_%d_%d.mps", *sites, *customers, *seed+k)
		check(mps.WriteFile(filepath.Join(*output, name), facility.Generate(*sites, *customers, *seed+k).Model()))
	}
	for _, name := range flag.Args() {
		in, err := facility.ReadPublished(*published, name)
		check(err)
		check(mps.WriteFile(filepath.Join(*output, name+".mps"), in.Model()))
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
