package learn

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// Dataset is a list of sample files. Their contents stay on disk until they are needed.
type Dataset struct {
	files []sampleFile // by plan, then by index
}

type sampleFile struct {
	sampleHeader
	path string
}

// Open finds the samples that [Collect] wrote to one or more directories, in an order that does not depend on how
// they were sharded. It is an error if a file is damaged, or if an instance of a collection is missing or repeated.
func Open(directories ...string) (*Dataset, error) {
	d := new(Dataset)
	for _, directory := range directories {
		if err := d.addDirectory(directory); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(d.files, func(a, b sampleFile) int { return cmp.Or(cmp.Compare(a.Plan, b.Plan), a.Index-b.Index) })
	if err := checkDistinct(d.files); err != nil {
		return nil, fmt.Errorf("a shard or an instance is repeated: %w", err)
	}
	for rest := d.files; len(rest) > 0; {
		size := 1
		for size < len(rest) && rest[size].Plan == rest[0].Plan {
			size++
		}
		if err := checkComplete(rest[:size]); err != nil {
			return nil, err
		}
		rest = rest[size:]
	}
	return d, nil
}

func (d *Dataset) addDirectory(directory string) error {
	entries, err := os.ReadDir(directory)
	if err != nil {
		return err
	}
	before := len(d.files)
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != sampleExtension {
			continue
		}
		path := filepath.Join(directory, entry.Name())
		header, _, err := readFile(path, sampleFormat)
		if err != nil {
			return err
		}
		d.files = append(d.files, sampleFile{header, path})
	}
	if len(d.files) == before {
		return fmt.Errorf("%s holds no %s files", directory, sampleExtension)
	}
	return nil
}

func checkDistinct(files []sampleFile) error {
	paths := map[string]string{}
	for _, file := range files {
		if other, seen := paths[file.Name]; seen {
			return fmt.Errorf("%s is in both %s and %s", file.Name, other, file.path)
		}
		paths[file.Name] = file.path
	}
	return nil
}

// checkComplete checks the distinct, sorted files of one collection.
func checkComplete(files []sampleFile) error {
	count, first := files[0].Count, 0
	if len(files) == count {
		return nil
	}
	for first < len(files) && files[first].Index == first {
		first++
	}
	return fmt.Errorf("a shard is missing or unfinished: the collection in %s lacks %d of its %d instances, of which the first is number %d",
		filepath.Dir(files[0].path), count-len(files), count, first+1)
}

// Size returns the numbers of instances and of the rounds that were sampled from their solves.
func (d *Dataset) Size() (instances, samples int) { return len(d.files), len(d.samples(graphModel{})) }

// Split holds out every fifth instance, starting with the second, for validation.
func (d *Dataset) Split() (training, validation *Dataset) {
	training, validation = new(Dataset), new(Dataset)
	for k, file := range d.files {
		if k%5 == 1 {
			validation.files = append(validation.files, file)
		} else {
			training.files = append(training.files, file)
		}
	}
	return training, validation
}

// fingerprint identifies the samples, wherever they lie.
func (d *Dataset) fingerprint() string {
	hash := sha256.New()
	for _, file := range d.files {
		fmt.Fprintf(hash, "{%s %d %d %s %d %d}\n", file.Plan, file.Index, file.Count, file.Name, file.Samples, file.Lessons)
		if file.HasSource { // Without one, it is as checkpoints have always had it.
			fmt.Fprintln(hash, file.Traces)
		}
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

func (d *Dataset) withSources() []sampleFile {
	return slices.DeleteFunc(slices.Clone(d.files), func(file sampleFile) bool { return !file.HasSource })
}

// sampleRef says where a sample is.
type sampleRef struct {
	path  string
	index int
}

// samples lists those that train a model.
func (d *Dataset) samples(m policyModel) []sampleRef {
	var refs []sampleRef
	for _, file := range d.files {
		for index := range m.examples(file.sampleHeader) {
			refs = append(refs, sampleRef{file.path, index})
		}
	}
	return refs
}
