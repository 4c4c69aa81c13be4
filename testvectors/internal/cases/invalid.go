package cases

import (
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
)

// BadIndices returns the numbers beside a code's range, the highest that its bits can hold, and
// those that wrap around to 0 in a common type.
func BadIndices(code codespec.Code) []*big.Int {
	size := code.Plain.Size()
	power := func(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }
	indices := []*big.Int{big.NewInt(-1), size, anatomy.Plus(size, 1)}
	for _, bits := range []int{code.Bits(), 16, 32, 64} {
		indices = append(indices, anatomy.Plus(power(bits), -1), power(bits))
	}
	return slices.DeleteFunc(sorted(indices), func(index *big.Int) bool { return index.Sign() >= 0 && index.Cmp(size) < 0 })
}

// BadVectors spoils the valid vectors in every way, and yields the different results that the code refuses.
// It makes them one at a time, since a vector can take many megabytes.
func BadVectors(code codespec.Code, valid ...[]int) iter.Seq[[]int] {
	// The least slot, symbol or count that is too high.
	past := int64(code.N)
	switch {
	case code.Values() == codespec.Symbols:
		past = int64(len(code.Lists[0]))
	case code.Values() == codespec.Counts:
		past = int64(code.K) + 1
	case code.Book != nil:
		past = int64(code.Book.Profile().MaxAmplitude) + 1
	case code.Format != nil:
		past = int64(code.Format.Pulses()) + 1
	}
	return func(yield func([]int) bool) {
		seen := map[string]bool{}
		for i, vector := range valid {
			all := spoilings(vector, past)
			if i == 0 && !code.Interleaved() {
				all = append(all, strayPulses(code)...)
			}
			for _, spoiling := range all {
				candidate := spoiling.of(vector)
				key := differences(candidate, valid[0])
				// An empty line is no case, so the empty vector cannot be one.
				if len(candidate) == 0 || seen[key] || !isRefused(code, candidate) {
					continue
				}
				seen[key] = true
				if !yield(candidate) {
					return
				}
			}
		}
	}
}

// differences describes vector by its length and the values in which it differs from base.
func differences(vector, base []int) string {
	text := fmt.Append(nil, len(vector))
	for place, value := range vector {
		if place >= len(base) || value != base[place] {
			text = fmt.Appendf(text, " %d:%d", place, value)
		}
	}
	return string(text)
}

func isRefused(code codespec.Code, vector []int) bool {
	if code.Format != nil {
		return code.Format.Rank(make([]int, len(code.Format.Widths())), vector) != nil
	}
	return code.Plain.RankBig(new(big.Int), vector) != nil
}

// A spoiling is one way to spoil a vector.
type spoiling struct {
	extra   int  // is added to the length
	cleared bool // all values become 0
	changes []change
}

type change struct {
	place int
	value int64
}

// of returns a spoiled copy of vector.
func (s spoiling) of(vector []int) []int {
	spoiled := make([]int, len(vector)+s.extra)
	if !s.cleared {
		copy(spoiled, vector)
	}
	for _, c := range s.changes {
		// The values keep to 32 bits, so that the cases are the same on every machine.
		spoiled[c.place] = int(min(max(c.value, math.MinInt32), math.MaxInt32))
	}
	return spoiled
}

// spoilings returns the ways to give vector one value too many or too few, and to change one or two
// of its values. past is the least value that is too high.
func spoilings(vector []int, past int64) []spoiling {
	all := []spoiling{{extra: 1}}
	if len(vector) == 0 {
		return all
	}
	all = append(all, spoiling{extra: -1}, spoiling{cleared: true})
	add := func(changes ...change) { all = append(all, spoiling{changes: changes}) }
	firstPulse, firstZero := slices.IndexFunc(vector, func(v int) bool { return v != 0 }), slices.Index(vector, 0)
	places := []int{0, len(vector) - 1, max(firstPulse, 0), max(firstZero, 0)}
	slices.Sort(places)
	for _, place := range slices.Compact(places) {
		next := (place + 1) % len(vector)
		value, following := int64(vector[place]), int64(vector[next])
		// Out of range; the same in 8 or 16 bits; a little more or less; repeated.
		for _, other := range []int64{-1, past, -past, math.MinInt32, value + 1<<8, value + 1<<16, value + 1, value - 1, 0, following} {
			add(change{place, other})
		}
		// These keep the sum: a value moves to the next place, a count turns negative, or two values swap.
		add(change{place, 0}, change{next, following + value})
		add(change{place, -1}, change{next, following + value + 1})
		add(change{place, following}, change{next, value})
	}
	return all
}

// strayPulses returns the ways to put a pulse in a slot that no track with pulses has. Uneven tracks may leave such slots.
func strayPulses(code codespec.Code) (all []spoiling) {
	taken := make([]bool, code.Len())
	for _, track := range code.Tracks {
		for _, slot := range track.Slots {
			taken[slot] = track.Pulses > 0
		}
	}
	for slot := range taken {
		if !taken[slot] && len(all) <= maxWeight/code.Len() {
			all = append(all, spoiling{changes: []change{{slot, 1}}})
		}
	}
	return all
}
