package csource

import (
	"math"

	"github.com/pulsecode/pulsecode/internal/anatomy"
)

// This file works out the counts that a signed code would otherwise compute at run time. Where a
// table would be too large for a small processor, it leaves some of them to the C.
const (
	// If a table's rows have over longRow entries, and it takes all tables past longBytes, it loses its
	// rows for k = 2 and 3. The C gets those by a few multiplications.
	longBytes, longRow = 1536, 80
	// longRow64 is longRow for an index of over 32 bits, whose multiplications are slow.
	longRow64 = 320
	// Large amplitudes do not widen the binomials beyond wideBytes. The C divides to get the rest.
	wideBytes = 8192
	// powerBytes is the most for the powers. It holds those of 4 pulses of up to 128, which fill 32 bits.
	powerBytes = 1600
)

// A reach says which entries of a table are needed: for each k, those up to some n.
type reach []int

// with returns r, extended to the entries up to k and n.
func (r reach) with(k, n int) reach {
	extended := make(reach, max(len(r), k+1))
	copy(extended, r)
	for row := range k + 1 {
		extended[row] = max(extended[row], n)
	}
	return extended
}

// table returns the rows from k = first on.
func (r reach) table(first int, entry func(n, k int) uint64) (t table) {
	for k := first; k < len(r); k++ {
		row := make([]uint64, r[k]+1)
		for n := range row {
			row[n] = entry(n, k)
		}
		t.rows = append(t.rows, row)
	}
	return t
}

// addRows adds a table of the entries in r. It starts at k = 2, or at 4 if it would be long.
func (p *program) addRows(name string, r reach, entry func(n, k int) uint64) {
	p.FirstRow, p.lastRow = 2, len(r)-1
	t := r.table(p.FirstRow, entry)
	long := longRow
	if p.Width == 64 {
		long = longRow64
	}
	if t.columns() > long && p.TableBytes()+t.bytes() > longBytes {
		p.FirstRow = 4
		t = r.table(p.FirstRow, entry)
	}
	if t.rows != nil {
		p.tables[name] = t
	}
}

// Computes reports whether the C needs the row for k, which is 2 or 3, and has no table of it.
func (p *program) Computes(k int) bool { return k < p.FirstRow && k <= p.lastRow }

// addBinomials adds the binomials that the positions and the signs need, and those that the amplitudes need.
func (p *program) addBinomials(positions, amplitudes reach) {
	binomial := func(n, k int) uint64 { return anatomy.Binomial(n, k).Uint64() }
	// upTo returns what both need, but of the amplitudes only the columns up to limit.
	upTo := func(limit int) reach {
		both := positions
		for k, n := range amplitudes {
			both = both.with(k, min(n, limit))
		}
		return both
	}
	all := upTo(math.MaxInt)
	largest := uint64(math.MaxUint64) >> (64 - p.Most) // the last index of the signs
	for k, n := range all {
		largest = max(largest, binomial(n, k))
	}
	p.Choice = typeOf(largest)
	p.addRows("binomials", all, binomial)
	wide := p.tables["binomials"]
	if wide.rows == nil || wide.bytes() <= wideBytes || wide.columns() == positions[p.FirstRow]+1 {
		return
	}
	p.tables["binomials"] = upTo(positions[p.FirstRow]).table(p.FirstRow, binomial)
	p.PastTable, p.Scales = true, true
}

// addFactorials lets the multilevel coder do without division, if the factorial of the most pulses fits an index.
func (p *program) addFactorials() {
	const mostIn32Bits, mostIn64Bits = 12, 20
	if p.Most > mostIn64Bits || p.Most > mostIn32Bits && p.Width == 32 {
		p.Scales = true
		return
	}
	factorials := []uint64{1}
	for n := range uint64(p.Most) {
		factorials = append(factorials, factorials[n]*(n+1))
	}
	p.Orders, p.tables["factorials"] = typeOf(factorials[p.Most]), flat(factorials[:p.Most])
}

func (p *program) addPowers() {
	powers := reach{}.with(p.Most, p.Top).table(2, func(base, exponent int) uint64 {
		power := uint64(1)
		for range exponent {
			power *= uint64(base)
		}
		return power
	})
	if powers.rows != nil && powers.bytes() <= powerBytes {
		p.tables["powers"] = powers
	}
}

// addHalves adds half the sizes of the pyramids of up to slots values and up to units units.
func (p *program) addHalves(slots, units int) {
	// The sizes have V(n,k) = V(n−1,k) + V(n,k−1) + V(n−1,k−1), and so have their halves.
	halves := make([][]uint64, units+1)
	for k := 1; k <= units; k++ {
		halves[k] = make([]uint64, slots+1)
		for n := 1; n <= slots; n++ {
			if k == 1 {
				halves[k][n] = uint64(n)
			} else {
				halves[k][n] = halves[k][n-1] + halves[k-1][n] + halves[k-1][n-1]
			}
		}
	}
	p.addRows("halves", reach{}.with(units, slots), func(n, k int) uint64 { return halves[k][n] })
}
