package envelope

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io"
	"strings"
)

// Format is a kind of file.
type Format[Header any] struct {
	Name    string
	Version int
	Oldest  int // if not 0, the versions from this one up are read too, as they lack only fields that may be empty
}

// Write writes one file.
func (f Format[Header]) Write(w io.Writer, header Header, payload []byte) error {
	line, err := json.Marshal(header)
	if err != nil {
		return err
	}
	data := append(fmt.Appendf(nil, "%s %d\n%s\n", f.Name, f.Version, line), payload...)
	_, err = w.Write(binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)))
	return err
}

// Read reads one file to its end, and checks its format, version and checksum.
func (f Format[Header]) Read(r io.Reader) (header Header, payload []byte, err error) {
	buffered := bufio.NewReader(r)
	first, err := buffered.ReadSlice('\n')
	if err != nil && err != io.EOF && err != bufio.ErrBufferFull { //nolint:errorlint // Neither is ever wrapped.
		return header, nil, err
	}
	if err := f.recognise(string(first)); err != nil {
		return header, nil, err
	}
	checksum := crc32.ChecksumIEEE(first)
	rest, err := io.ReadAll(buffered)
	if err != nil {
		return header, nil, err
	}
	end := len(rest) - crc32.Size
	if end < 0 || crc32.Update(checksum, crc32.IEEETable, rest[:end]) != binary.LittleEndian.Uint32(rest[end:]) {
		return header, nil, fmt.Errorf("the %s file is damaged or cut short: its checksum is wrong", f.Name)
	}
	line, payload, _ := bytes.Cut(rest[:end], []byte{'\n'})
	if err := json.Unmarshal(line, &header); err != nil {
		return header, nil, fmt.Errorf("the header of the %s file: %w", f.Name, err)
	}
	return header, payload, nil
}

func (f Format[Header]) recognise(line string) error {
	name, version, _ := strings.Cut(strings.TrimSpace(line), " ")
	for known := cmp.Or(f.Oldest, f.Version); known <= f.Version; known++ {
		if name == f.Name && version == fmt.Sprint(known) {
			return nil
		}
	}
	switch {
	case name == f.Name:
		return fmt.Errorf("the %s file has version %.20q, but this program reads version %d", f.Name, version, f.Version)
	case strings.HasPrefix(name, "corepoint-"):
		return fmt.Errorf("this is a %.30s file, not a %s file", name, f.Name)
	}
	return fmt.Errorf("this is not a %s file", f.Name)
}
