package csource

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// descriptions has, for each code that there is C for, what gives a program its words and its tables.
var descriptions = map[string]func(*program, codespec.Code){
	"combination": (*program).combination,
	"multilevel":  (*program).multilevel,
	"pulses":      (*program).pulses,
	"stacked":     (*program).stacked,
	"codebook":    (*program).codebook,
	"tracks":      (*program).tracks,
}

// oneVector is the template of a shape that needs no table. C has no empty arrays.
const oneVector = "one vector"

// merged returns one table for some trellises. An entry does not depend on the shape, so
// each row is as long as the longest that any of them has.
func merged(trellises []pulsepos.Trellis) (t table) {
	for _, trellis := range trellises {
		for row := range trellis.Rows() {
			if row == len(t.rows) {
				t.rows = append(t.rows, nil)
			}
			for column := len(t.rows[row]); column < trellis.Columns(); column++ {
				t.rows[row] = append(t.rows[row], trellis.Entry(row, column).Uint64())
			}
		}
	}
	return t
}

func commas(values []int) string { return textio.Join(values, ", ") }

func (p *program) combination(code codespec.Code) {
	p.Shape = fmt.Sprintf("%d different slots of %d, in %v order", code.K, code.N, code.Order)
	p.Vector = "its slots, which count from 0. They may be given in any order, and come back ascending"
	if code.K == 0 {
		p.body = oneVector
		return
	}
	p.tables["trellis"] = merged(code.Plain.Trellises())
}

func (p *program) multilevel(code codespec.Code) {
	counts := code.Lists[0]
	p.Shape = fmt.Sprintf("words with the counts %s of the symbols from 0 up, in %v order", commas(counts), code.Order)
	p.Vector, p.Symbols = "a word", len(counts)
	if p.Bits == 0 {
		p.body, p.Only = oneVector, max(slices.Index(counts, p.Length), 0)
		return
	}
	var all, selections []uint64
	left := p.Length
	for _, count := range counts {
		all = append(all, uint64(count))
		selections = append(selections, anatomy.Binomial(left, count).Uint64())
		left -= count
	}
	p.tables["counts"] = flat(all...)
	if code.Order == pulsepos.Split {
		trellises := table{flat: true}
		for _, t := range code.Plain.Trellises() {
			trellises.rows = append(trellises.rows, merged([]pulsepos.Trellis{t}).rows...)
		}
		p.body, p.tables["selections"], p.tables["trellises"] = "split", flat(selections...), trellises
	}
}

// signed sets what all signed codes have, and reports whether there is a pulse.
func (p *program) signed(code codespec.Code, shape string) bool {
	p.Shape, p.Vector = shape, "a signed value for each slot"
	trellis := merged(code.Plain.Trellises())
	p.Most, p.Top = len(trellis.rows), code.Book.Profile().MaxAmplitude
	if p.Most == 0 {
		p.body = oneVector
		return false
	}
	p.tables["trellis"] = trellis
	return true
}

func (p *program) pulses(code codespec.Code) {
	p.signed(code, fmt.Sprintf("%d signed pulses of the sizes 1 to %d, in %d slots", code.K, code.MaxAmplitude, code.N))
}

func (p *program) stacked(code codespec.Code) {
	p.Stacked = true
	p.signed(code, fmt.Sprintf("%d signed unit pulses that may stack, in %d slots", code.K, code.N))
}

func (p *program) codebook(code codespec.Code) {
	var lists []string
	for _, list := range code.Lists {
		lists = append(lists, "("+commas(list)+")")
	}
	if !p.signed(code, fmt.Sprintf("signed pulses of the sizes %s, in %d slots", strings.Join(lists, " or "), code.N)) {
		return
	}
	var histograms table
	var offsets []uint64
	for g := range anatomy.Groups(code) {
		row := make([]uint64, p.Most)
		for i, size := range g.Sizes {
			row[len(g.Sizes)-1-i] = uint64(size)
		}
		histograms.rows = append(histograms.rows, row)
		offsets = append(offsets, g.Offset.Uint64())
	}
	p.Histograms, p.tables["histograms"], p.tables["offsets"] = len(offsets), histograms, flat(offsets...)
}

func (p *program) tracks(code codespec.Code) {
	p.Stacked, p.Tracks = true, len(code.Lists[0])
	if !p.signed(code, fmt.Sprintf("%s signed unit pulses on interleaved tracks, in %d slots", commas(code.Lists[0]), code.N)) {
		return
	}
	var slots, pulses, vectors []uint64
	for _, track := range code.Book.Tracks() {
		slots = append(slots, uint64(len(track.Slots)))
		pulses = append(pulses, uint64(track.Pulses))
		vectors = append(vectors, anatomy.TrackCode(track).Plain.Size().Uint64())
	}
	p.tables["track_slots"], p.tables["track_pulses"], p.tables["track_vectors"] = flat(slots...), flat(pulses...), flat(vectors...)
}
