package learn

import (
	"bufio"
	"bytes"
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/corepoint/corepoint/benders/learn/internal/memory"
	"github.com/corepoint/corepoint/benders/learn/internal/scout"
	"github.com/corepoint/corepoint/internal/files/atomicfile"
	"github.com/corepoint/corepoint/internal/files/envelope"
)

// A policy that is no more than its weights is written as those alone. Any other has this format, whose payload is
// the file of the weights and then a gob of the memory, if there is one.
var policyFormat = envelope.Format[policyHeader]{Name: "corepoint-policy", Version: 1}

type policyHeader struct {
	WeightBytes int
	Days        int
	Timing      *Timing `json:",omitempty"`
}

// ReadPolicy reads what [Policy.Write] wrote.
func ReadPolicy(r io.Reader) (*Policy, error) {
	buffered := bufio.NewReader(r)
	if !startsWith(buffered, policyFormat.Name) {
		return readWeights(buffered)
	}
	header, payload, err := policyFormat.Read(buffered)
	if err != nil {
		return nil, err
	}
	if header.WeightBytes < 0 || header.WeightBytes > len(payload) {
		return nil, fmt.Errorf("the policy claims %d bytes of weights, but has only %d in all", header.WeightBytes, len(payload))
	}
	p, err := readWeights(bufio.NewReader(bytes.NewReader(payload[:header.WeightBytes])))
	if err != nil {
		return nil, err
	}
	if m, ok := p.model.(forecaster); ok && header.Days > 0 {
		m.memory = new(memory.Memory)
		if err := gob.NewDecoder(bytes.NewReader(payload[header.WeightBytes:])).Decode(m.memory); err != nil {
			return nil, fmt.Errorf("the policy's memory: %w", err)
		}
		p.model = m
	}
	p.timing = header.Timing
	return p, p.checkTiming()
}

func (p *Policy) checkTiming() error {
	switch t := p.timing; {
	case t == nil:
		return nil
	case !slices.Contains(p.methods(), t.Chosen):
		return fmt.Errorf("the policy has chosen the method %.40q, but has only %v", t.Chosen, p.methods())
	case slices.ContainsFunc(t.Shortcuts, func(name string) bool { return !isShortcut(name) }):
		return fmt.Errorf("the policy takes the shortcuts %.40q, and this release does not know them all", t.Shortcuts)
	case t.HeuristicTries > mostTries:
		return fmt.Errorf("the policy would run the heuristic %d times, but the most is %d", t.HeuristicTries, mostTries)
	}
	return nil
}

func startsWith(r *bufio.Reader, name string) bool {
	start, _ := r.Peek(len(name)) // The readers report any error.
	return string(start) == name
}

func readWeights(r *bufio.Reader) (*Policy, error) {
	if !startsWith(r, scout.FormatName) {
		return readGraphPolicy(r)
	}
	network, err := scout.Read(r)
	if err != nil {
		return nil, err
	}
	return &Policy{model: scoutModel{network}}, nil
}

// ReadPolicyFile is [ReadPolicy] on the named file.
func ReadPolicyFile(path string) (*Policy, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // It was only read.
	p, err := ReadPolicy(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

// Write writes the policy's weights, and its memory and timing if it has them, with a format, version and checksum.
func (p *Policy) Write(w io.Writer) error {
	header := policyHeader{Days: p.Days(), Timing: p.timing}
	if header == (policyHeader{}) {
		return p.model.Write(w)
	}
	var payload bytes.Buffer
	if err := p.model.Write(&payload); err != nil {
		return err
	}
	header.WeightBytes = payload.Len()
	if m, ok := p.model.(forecaster); ok && header.Days > 0 {
		if err := gob.NewEncoder(&payload).Encode(m.memory); err != nil {
			return err
		}
	}
	return policyFormat.Write(w, header, payload.Bytes())
}

// WriteFile is [Policy.Write] to the named file, which is replaced atomically.
func (p *Policy) WriteFile(path string) error { return atomicfile.Write(path, p.Write) }
