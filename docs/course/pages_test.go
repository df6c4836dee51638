package course_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// manual returns the path of every page of the documentation.
func manual() []string {
	return slices.Concat(must(filepath.Glob("*.md")), must(filepath.Glob("../*.md")), must(filepath.Glob("../../*.md")))
}

// prose returns a page without its listings.
func prose(path string) string {
	return regexp.MustCompile("(?s)```.*?```").ReplaceAllString(unixLines(must(os.ReadFile(path))), "")
}

// A link must lead to a file, and to a heading if it names one. If its text is `name` and the file is Go, that file
// must declare the name.
func TestLinksLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\[([^\[\]]*)\]\(([^):#]*)#?([^):]*)\)`)
	for _, path := range manual() {
		for _, match := range link.FindAllStringSubmatch(prose(path), -1) {
			text, target, anchor := match[1], filepath.Join(filepath.Dir(path), match[2]), match[3]
			if match[2] == "" {
				target = path
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			} else if anchor != "" && !slices.Contains(anchors(target), anchor) {
				t.Errorf("%s: %s has no heading #%s", path, target, anchor)
			} else if name, isCode := strings.CutPrefix(text, "`"); isCode && strings.HasSuffix(target, ".go") {
				declaration := regexp.MustCompile(`(?m)^(func|type) (\([^)]*\) )?` + strings.TrimSuffix(name, "`") + `\b`)
				if !declaration.Match(must(os.ReadFile(target))) {
					t.Errorf("%s: %s does not declare %s", path, target, text)
				}
			}
		}
	}
}

func anchors(path string) (all []string) {
	punctuation := regexp.MustCompile(`[^\pL\d -]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(prose(path), -1) {
		all = append(all, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return all
}

// A renderer drops the cells beyond a table's headings without a word.
func TestTablesAreRectangular(t *testing.T) {
	for _, path := range manual() {
		above := 0
		for line := range strings.Lines(prose(path)) {
			bars := 0
			if strings.HasPrefix(strings.TrimSpace(line), "|") {
				bars = strings.Count(line, "|") - strings.Count(line, `\|`)
			}
			if bars > 0 && above > 0 && bars != above {
				t.Errorf("%s: this row has %d cells, and the one above %d: %s", path, bars-1, above-1, line)
			}
			above = bars
		}
	}
}
