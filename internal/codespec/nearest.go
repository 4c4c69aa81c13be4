package codespec

import (
	"fmt"
	"math"
	"strings"

	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// Names returns the names of the codes and of the formats.
func Names() []string { return append(Codes(), standard.Names()...) }

// errUnknown offers the names that start with a mistyped one, or else the nearest.
func errUnknown(name string) error {
	const most = 10
	typed, least := fmt.Sprintf("%.40s", name), math.MaxInt
	var nearest []string
	for _, known := range Names() {
		away := edits(bare(typed), bare(known))
		if strings.HasPrefix(bare(known), bare(typed)) {
			away = min(away, 1)
		}
		if away < least {
			least, nearest = away, nil
		}
		if away == least && len(nearest) < most {
			nearest = append(nearest, known)
		}
	}
	if 2*least > len(typed) {
		return fmt.Errorf("there is no code %q; the codes are %s, and pulsecode codes lists the standards' formats", typed, strings.Join(Codes(), ", "))
	}
	return fmt.Errorf("there is no code %q; did you mean %s? pulsecode codes lists all", typed, strings.Join(nearest, ", "))
}

// bare drops the marks that people spell in different ways.
func bare(name string) string {
	return strings.NewReplacer("-", "", "_", "", ".", "", " ", "").Replace(name)
}

// edits counts the letters to add, drop or change to turn a into b.
func edits(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		corner := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				corner++
			}
			corner, row[j+1] = row[j+1], min(corner, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
