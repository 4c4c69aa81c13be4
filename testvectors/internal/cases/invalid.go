package cases

import (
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

// BadVectors spoils some valid vectors in every way, and returns those that the code refuses.
func BadVectors(code codespec.Code, valid ...[]int) (bad [][]int) {
	// The least slot, symbol or count that is too high.
	past := int64(code.N)
	switch {
	case code.Name == "multilevel":
		past = int64(len(code.Lists[0]))
	case code.Name == "composition":
		past = int64(code.K) + 1
	case code.Book != nil:
		past = int64(code.Book.Profile().MaxAmplitude) + 1
	case code.Format != nil:
		past = int64(code.Format.Pulses()) + 1
	}
	for _, vector := range valid {
		for _, candidate := range spoil(vector, past) {
			// An empty line is no case, so the empty vector cannot be one.
			isNew := !slices.ContainsFunc(bad, func(other []int) bool { return slices.Equal(other, candidate) })
			if len(candidate) > 0 && isNew && isRefused(code, candidate) {
				bad = append(bad, candidate)
			}
		}
	}
	return bad
}

func isRefused(code codespec.Code, vector []int) bool {
	if code.Format != nil {
		return code.Format.Rank(make([]int, len(code.Format.Widths())), vector) != nil
	}
	return code.Plain.RankBig(new(big.Int), vector) != nil
}

// spoil returns a vector with one value too many or too few, and with one or two values changed.
func spoil(vector []int, past int64) (spoiled [][]int) {
	spoiled = append(spoiled, append(slices.Clone(vector), 0))
	if len(vector) == 0 {
		return spoiled
	}
	last := len(vector) - 1
	spoiled = append(spoiled, vector[:last], make([]int, len(vector)))
	// change keeps to 32 bits, so that the cases are the same on every machine.
	change := func(base []int, place int, value int64) []int {
		changed := slices.Clone(base)
		changed[place] = int(min(max(value, math.MinInt32), math.MaxInt32))
		return changed
	}
	places := []int{0, last, max(slices.IndexFunc(vector, func(v int) bool { return v != 0 }), 0), max(slices.Index(vector, 0), 0)}
	slices.Sort(places)
	for _, place := range slices.Compact(places) {
		value, next := int64(vector[place]), (place+1)%len(vector)
		// Out of range; the same in 8 or 16 bits; a little more or less; repeated.
		for _, other := range []int64{-1, past, -past, math.MinInt32, value + 1<<8, value + 1<<16, value + 1, value - 1, 0, int64(vector[next])} {
			spoiled = append(spoiled, change(vector, place, other))
		}
		// These keep the sum: a value moves to the next place, or a count turns negative.
		spoiled = append(spoiled,
			change(change(vector, place, 0), next, int64(vector[next])+value),
			change(change(vector, place, -1), next, int64(vector[next])+value+1),
			change(change(vector, place, int64(vector[next])), next, value))
	}
	return spoiled
}
