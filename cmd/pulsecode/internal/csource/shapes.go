package csource

import (
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// descriptions lists the codes that there is C for. Each function gives a program its words and its tables.
var descriptions = map[string]func(*program, codespec.Code){
	"combination": (*program).combination,
	"multilevel":  (*program).multilevel,
	"pulses":      (*program).pulses,
	"stacked":     (*program).stacked,
	"codebook":    (*program).codebook,
	"tracks":      (*program).tracks,
	"pvq":         (*program).pyramid,
	"mpvq":        (*program).pyramid,
}

// oneVector is the template of a shape that needs no table. C has no empty arrays.
const oneVector = "one vector"

// entriesOf returns the table of a trellis.
func entriesOf(trellis pulsepos.Trellis) table {
	rows := make([][]uint64, trellis.Rows())
	for row := range rows {
		for column := range trellis.Columns() {
			rows[row] = append(rows[row], trellis.Entry(row, column).Uint64())
		}
	}
	return table{rows: rows}
}

func commas(values []int) string { return textio.Join(values, ", ") }

func (p *program) combination(code codespec.Code) {
	p.Shape = fmt.Sprintf("%d different slots of %d, in %v order", code.K, code.N, code.Order)
	p.Vector = "its slots, which count from 0. They may be given in any order, and come back ascending"
	if code.K == 0 {
		p.body = oneVector
		return
	}
	p.tables["trellis"] = entriesOf(code.Plain.Trellises()[0])
}

func (p *program) multilevel(code codespec.Code) {
	counts := code.Lists[0]
	p.Shape = fmt.Sprintf("words with the counts %s of the symbols from 0 up, in %v order", commas(counts), code.Order)
	p.Vector, p.Symbols = "a word", len(counts)
	if p.Bits == 0 {
		p.body, p.Only = oneVector, max(slices.Index(counts, p.Length), 0)
		return
	}
	var selections []uint64
	left := p.Length
	for _, count := range counts {
		selections = append(selections, anatomy.Binomial(left, count).Uint64())
		left -= count
	}
	p.tables["counts"] = flat(counts)
	if code.Order == pulsepos.Split {
		trellises := table{flat: true}
		for _, t := range code.Plain.Trellises() {
			trellises.rows = append(trellises.rows, entriesOf(t).rows...)
		}
		p.body = "split"
		p.tables["selections"], p.tables["trellises"] = flat(selections), trellises
	}
}
