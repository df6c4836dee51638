package hubfile

import (
	"regexp"
	"strings"
	"time"
)

// A workbook stores a date as a number of days, and only the cell's style shows that it is one. Excel makes a date
// of what is typed as 1.5 or 3/4, so that such a cell would otherwise be read as some 45,000.

type xlsxStyles struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

// dates returns the styles that show a date. Those that show hours and no year are for durations.
func (s xlsxStyles) dates() map[int]bool {
	isDate := map[int]bool{14: true, 15: true, 16: true, 17: true, 22: true} // the built-in formats
	literal := regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)
	for _, format := range s.Formats {
		code := strings.ToLower(literal.ReplaceAllString(format.Code, ""))
		isDate[format.ID] = strings.Contains(code, "yy") || strings.Contains(code, "d") && strings.Contains(code, "m") && !strings.Contains(code, "h")
	}
	styles := map[int]bool{}
	for k, style := range s.Styles {
		if isDate[style.Format] {
			styles[k] = true
		}
	}
	return styles
}

func spellDate(days float64, from1904 bool) string {
	const lastDay = 3e6 // in the year 9999
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return epoch.AddDate(0, 0, int(max(0, min(days, lastDay)))).Format(time.DateOnly)
}
