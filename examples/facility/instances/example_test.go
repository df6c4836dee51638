package main

import (
	"fmt"
	"os"
)

func Example() {
	folder, err := os.MkdirTemp("", "instances")
	check(err)
	defer func() { check(os.RemoveAll(folder)) }()

	os.Args = []string{"instances", "-output", folder, "-count", "2", "-sites", "4", "-customers", "6"}
	main()

	files, err := os.ReadDir(folder)
	check(err)
	for _, file := range files {
		fmt.Println(file.Name())
	}
	// Output:
	// generated_4_6_0.mps
	// generated_4_6_1.mps
}
