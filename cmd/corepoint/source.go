package main

// A sample holds its instance, so that 'corepoint train' can time a policy on it wherever the files have gone. The source
// is a zip archive of the instance's files, the main one first. Its comment is the flag that set the sense, if any did.

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/corepoint/corepoint/benders"
	"github.com/corepoint/corepoint/benders/decompose"
	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/hlrp/hubfile"
)

type sourceFile struct {
	name string
	data []byte
}

var senseComments = map[senseFlags]string{{maximize: true}: "maximize", {minimize: true}: "minimize"}

func packSource(files []sourceFile, sense senseFlags) ([]byte, error) {
	var source bytes.Buffer
	archive := zip.NewWriter(&source)
	for _, file := range files {
		w, err := archive.Create(file.name)
		if err == nil {
			_, err = w.Write(file.data)
		}
		if err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.SetComment(senseComments[sense]), archive.Close())
	return source.Bytes(), err
}

func readSourceFiles(paths []string) (files []sourceFile, err error) {
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		files = append(files, sourceFile{filepath.Base(path), data})
	}
	return files, nil
}

func packHubSource(in *hlrp.Instance) ([]byte, error) {
	var text bytes.Buffer
	if err := hubfile.Write(&text, in); err != nil {
		return nil, err
	}
	return packSource([]sourceFile{{"instance.json", text.Bytes()}}, senseFlags{})
}

// openSource reads the instance of a sample, by way of a temporary directory.
func openSource(source []byte) (solve learn.Solver, err error) {
	archive, err := zip.NewReader(bytes.NewReader(source), int64(len(source)))
	if err != nil || len(archive.File) == 0 {
		return nil, errors.New("its instance was not saved by 'corepoint collect'; train with --untimed")
	}
	directory, err := os.MkdirTemp("", "corepoint-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(directory)) }()
	if err := os.CopyFS(directory, archive); err != nil {
		return nil, err
	}
	path := filepath.Join(directory, filepath.Base(archive.File[0].Name))
	if !isModelFile(path) {
		in, _, err := hubfile.ReadFile(path, hubfile.Options{})
		return solverOfHubs(in), err
	}
	m, err := readDecomposition(nil, path, "", senseFlags{maximize: archive.Comment == "maximize", minimize: archive.Comment == "minimize"})
	if err != nil {
		return nil, fmt.Errorf("its instance cannot be read again, so train with --untimed: %w", err)
	}
	return m.solver(false), nil
}

// solver keeps to cuts for a solve that is recorded, since the whole model would teach nothing. One that is timed is as auto.
func (m splitModel) solver(keepCuts bool) learn.Solver {
	return func(ctx context.Context, options benders.Options) (benders.Result, error) {
		result, err := m.Solve(ctx, decompose.Options{Options: options, KeepCuts: keepCuts})
		return result.Result, err
	}
}

func solverOfHubs(in *hlrp.Instance) learn.Solver {
	return func(ctx context.Context, options benders.Options) (benders.Result, error) {
		result, err := hlrp.Solve(ctx, in, hlrp.Options{Options: options})
		return benders.Result{Status: result.Status, Objective: result.Objective, Bound: result.Bound}, err
	}
}
