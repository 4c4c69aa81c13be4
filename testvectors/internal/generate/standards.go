package main

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"

	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// formats writes a table for each standard.
func (m *maker) formats() {
	tables := map[string][]byte{}
	for _, name := range standard.Names() {
		format, err := standard.Lookup(name)
		check(err)
		family := regexp.MustCompile(`^(amr-.b|g729|evs|evrc-b)`).FindString(name)
		if tables[family] == nil {
			tables[family] = []byte("code\tindex\tvector\tcanonical\n")
		}
		for _, row := range m.formatRows(format) {
			tables[family] = fmt.Appendf(tables[family], "%s\t%s\n", name, row)
		}
	}
	for family, table := range tables {
		m.write("standards/"+family+".tsv", table)
	}
}

// formatRows returns the lowest and the highest parameters, the tallest vectors, and a few
// of each kind: canonical, another spelling, cancelled, and invalid.
func (m *maker) formatRows(format *standard.Format) (rows []string) {
	widths, vector := format.Widths(), make([]int, format.Len())
	parameters, ranked := make([]int, len(widths)), make([]int, len(widths))
	wanted := map[string]int{"canonical": 6, "spelling": 3, "cancelled": 3, "invalid": 2}
	add := func(always bool) {
		kind, text, canonical := "invalid", "error", 0
		if format.Unrank(vector, parameters) == nil {
			text = textio.FormatSparse(vector)
			err := format.Rank(ranked, vector)
			switch {
			case err != nil:
				kind = "cancelled"
			case slices.Equal(ranked, parameters):
				kind, canonical = "canonical", 1
			default:
				kind = "spelling"
			}
		}
		if row := fmt.Sprint(textio.Format(parameters), "\t", text, "\t", canonical); (always || wanted[kind] > 0) && !slices.Contains(rows, row) {
			rows = append(rows, row)
			if !always {
				wanted[kind]--
			}
		}
	}
	add(true)
	for _, book := range format.Codebooks() {
		check(book.UnrankBig(vector, new(big.Int).Sub(book.Size(), big.NewInt(1))))
		check(format.Rank(parameters, vector))
		add(true)
	}
	for round := range 5000 {
		for i, width := range widths {
			parameters[i] = 1<<width - 1
			if round > 0 {
				parameters[i] = m.rng.Intn(1 << width)
			}
		}
		add(round == 0)
	}
	return append(rows, fmt.Sprintf("error\t0:%d\t0", format.Pulses()+1))
}
