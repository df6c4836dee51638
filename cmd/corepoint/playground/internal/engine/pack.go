package engine

// A policy file is mostly float32 weights, which gzip shrinks by 8%. With the bytes that hold their exponents brought
// together, it shrinks by 15%.

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"

	"github.com/corepoint/corepoint/benders/learn"
)

const weightBytes = 4

// PackPolicy returns a policy in the form that [Strategy] takes.
func PackPolicy(policy *learn.Policy) ([]byte, error) {
	var file bytes.Buffer
	if err := policy.Write(&file); err != nil {
		return nil, err
	}
	planes := make([]byte, 0, file.Len())
	for first := range weightBytes {
		for k := first; k < file.Len(); k += weightBytes {
			planes = append(planes, file.Bytes()[k])
		}
	}
	return Compress(planes)
}

func unpackPolicy(packed []byte) (*learn.Policy, error) {
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	planes, err := io.ReadAll(reader)
	if err != nil {
		return nil, err
	}
	file := make([]byte, len(planes))
	for first := range weightBytes {
		for k := first; k < len(file); k += weightBytes {
			file[k], planes = planes[0], planes[1:]
		}
	}
	return learn.ReadPolicy(bytes.NewReader(file))
}

// Compress returns data in gzip format, as small as that can make them.
func Compress(data []byte) ([]byte, error) {
	var compressed bytes.Buffer
	writer, err := gzip.NewWriterLevel(&compressed, gzip.BestCompression)
	if err != nil {
		return nil, err
	}
	_, err = writer.Write(data)
	err = errors.Join(err, writer.Close())
	return compressed.Bytes(), err
}
