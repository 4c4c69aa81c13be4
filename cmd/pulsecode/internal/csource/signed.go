package csource

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
)

// A signedProgram is what the templates know of a signed code.
type signedProgram struct {
	Most, Top              int // the most pulses in a vector or a track, and the largest amplitude
	Histograms             int
	Tracks, AllPulses      int    // the tracks that have pulses, and the most pulses in all of them
	Unlisted               bool   // some slots are in none of those tracks
	Number, Choice, Orders string // the C types of those names

	Stacked  bool // the amplitudes have a fixed sum
	Mixed    bool // the amplitudes can stand in more than one way, so they need a coder
	LongSums bool // Most times Top may not fit an int
	Scales   bool // some count is worked out by division

	// FirstRow is the k of the first row in the table of binomials or of halves, and lastRow the highest k that is needed.
	FirstRow, lastRow int
	PastTable         bool // some binomials lie to the right of their table
}

// signed sets what all signed codes have, and reports whether there is a pulse. If so, the shape
// has up to most pulses in a vector, or in a track, and up to size such vectors.
func (p *program) signed(code codespec.Code, shape string, most int, size *big.Int) bool {
	p.Shape, p.Vector = shape, "a signed value for each slot"
	if most == 0 {
		p.body = oneVector
		return false
	}
	p.Most, p.Top = most, code.Book.Profile().MaxAmplitude
	p.Number = "unsigned"
	if size.BitLen() > 16 {
		p.Number = typeOf(anatomy.Plus(size, -1).Uint64() | 1<<16)
	}
	return true
}

// typeOf returns the narrowest type for arithmetic that holds largest. An unsigned has at least 16
// bits, and unlike a uint16_t is never promoted to an int.
func typeOf(largest uint64) string {
	switch {
	case largest <= math.MaxUint16:
		return "unsigned"
	case largest <= math.MaxUint32:
		return "uint32_t"
	}
	return "uint64_t"
}

func (p *program) pulses(code codespec.Code) {
	shape := fmt.Sprintf("%d signed pulses of the sizes 1 to %d, in %d slots", code.K, code.MaxAmplitude, code.N)
	if !p.signed(code, shape, code.K, code.Plain.Size()) {
		return
	}
	p.addBinomials(reach{}.with(code.K, code.N), nil)
	p.Mixed = p.Top > 1
	if p.Mixed {
		p.addFactorials()
		p.addPowers()
	}
}

func (p *program) codebook(code codespec.Code) {
	var lists []string
	for _, list := range code.Lists {
		lists = append(lists, "("+commas(list)+")")
	}
	shape := fmt.Sprintf("signed pulses of the sizes %s, in %d slots", strings.Join(lists, " or "), code.N)
	if !p.signed(code, shape, code.Book.Profile().MaxPulses, code.Plain.Size()) {
		return
	}
	var histograms [][]int
	var offsets []uint64
	for g := range anatomy.Groups(code) {
		histograms = append(histograms, append(g.Sizes, make([]int, p.Most-len(g.Sizes))...))
		offsets = append(offsets, g.Offset.Uint64())
	}
	p.Histograms = len(offsets)
	p.tables["histograms"], p.tables["offsets"] = table{rows: flat(histograms...).rows}, flat(offsets)
	p.addBinomials(reach{}.with(p.Most, code.N), nil)
	p.addFactorials()
}

func (p *program) pyramid(code codespec.Code) {
	shape := fmt.Sprintf("%d signed unit pulses that may stack, in %d slots, in %s order", code.K, code.N, code.Name)
	if p.signed(code, shape, code.K, code.Plain.Size()) {
		p.addHalves(code.N, code.K)
	}
}

// A stack is a stacked code of k units on n slots.
type stack struct{ n, k int }

// most returns the most slots that its pulses can take.
func (s stack) most() int { return min(s.n, s.k) }

// starts returns the first index of the vectors with 1, 2, 3 ... pulses, and the number of all vectors.
func (s stack) starts() (starts []uint64, size *big.Int) {
	starts, size = make([]uint64, s.most()), new(big.Int)
	for d := s.most(); d > 0; d-- {
		starts[d-1] = size.Uint64()
		vectors := new(big.Int).Mul(anatomy.Binomial(s.n, d), anatomy.Binomial(s.k-1, d-1))
		size.Add(size, vectors.Lsh(vectors, uint(d)))
	}
	return starts, size
}

// stacking sets what the stacked code and the tracks share.
func (p *program) stacking(code codespec.Code, shape string, stacks []stack) {
	var starts table
	var positions, amplitudes reach
	most, largest := 0, new(big.Int)
	for _, s := range stacks {
		row, size := s.starts()
		starts.rows = append(starts.rows, row)
		most = max(most, s.most())
		if size.Cmp(largest) > 0 {
			largest = size
		}
		positions = positions.with(s.most(), s.n)
		// With two units or on one slot, the number of pulses gives their amplitudes.
		if s.n > 1 && s.k > 2 {
			p.Mixed = true
			amplitudes = amplitudes.with(s.most()-1, s.k-1)
		}
	}
	if !p.signed(code, shape, most, largest) {
		return
	}
	starts.flat = p.Tracks == 0
	p.tables["starts"] = starts
	p.Stacked, p.LongSums = true, p.Most*p.Top > maxInt
	p.addBinomials(positions, amplitudes)
	if p.Mixed {
		p.addFactorials()
	}
}

func (p *program) stacked(code codespec.Code) {
	p.stacking(code, fmt.Sprintf("%d signed unit pulses that may stack, in %d slots", code.K, code.N), []stack{{code.N, code.K}})
}
