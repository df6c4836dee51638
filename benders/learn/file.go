package learn

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"io"
	"os"

	"github.com/corepoint/corepoint/internal/files/atomicfile"
	"github.com/corepoint/corepoint/internal/files/envelope"
)

// Samples and checkpoints are gobs in an envelope. A change to their types calls for a new version.
var (
	sampleFormat     = envelope.Format[sampleHeader]{Name: "corepoint-samples", Version: 2, Oldest: 1}
	checkpointFormat = envelope.Format[checkpointHeader]{Name: "corepoint-checkpoint", Version: 1}
)

const sampleExtension = ".samples"

type sampleHeader struct {
	Plan         string // the same for all files of one collection
	Index, Count int    // which of the collection's instances this is, from 0
	Name         string
	Samples      int
	Lessons      int

	// Version 2 has added these, and the last fields of a demonstration.
	Traces    int
	HasSource bool
}

func saveFile[Header, Body any](path string, format envelope.Format[Header], header Header, body *Body) error {
	var payload bytes.Buffer
	if err := gob.NewEncoder(&payload).Encode(body); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return format.Write(w, header, payload.Bytes()) })
}

// readFile checks a file, and leaves its payload undecoded.
func readFile[Header any](path string, format envelope.Format[Header]) (header Header, payload []byte, err error) {
	file, err := os.Open(path)
	if err != nil {
		return header, nil, err
	}
	defer file.Close() //nolint:errcheck // It was only read.
	header, payload, err = format.Read(file)
	if err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return header, payload, err
}

func loadFile[Header, Body any](path string, format envelope.Format[Header], body *Body) (Header, error) {
	header, payload, err := readFile(path, format)
	if err != nil {
		return header, err
	}
	if err := gob.NewDecoder(bytes.NewReader(payload)).Decode(body); err != nil {
		return header, fmt.Errorf("%s: %w", path, err)
	}
	return header, nil
}
