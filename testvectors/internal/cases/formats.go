package cases

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// A Class says what a standard's decoder and encoder make of some parameters.
type Class int

// The classes of parameters.
const (
	Canonical Class = iota // the encoder writes them
	Respelled              // the encoder writes others for the same vector
	Cancelled              // their pulses cancel, and no encoder sends what is left
	Invalid                // the decoder refuses them
)

// Classify returns the class of some parameters, and their vector unless they are invalid.
func Classify(format *standard.Format, parameters []int) (Class, []int) {
	vector, ranked := make([]int, format.Len()), make([]int, len(parameters))
	switch {
	case format.Unrank(vector, parameters) != nil:
		return Invalid, nil
	case format.Rank(ranked, vector) != nil:
		return Cancelled, vector
	case !slices.Equal(ranked, parameters):
		return Respelled, vector
	}
	return Canonical, vector
}

// maxWholeBits is the width up to which every index of a format is a case.
const maxWholeBits = 11

// Parameters returns the chosen parameters of a format, ascending, and says what they cover. Invalid
// ones are among them.
func Parameters(format *standard.Format) (all [][]int, covers []string) {
	rng, widths := NewRandom(0), format.Widths()
	if format.Bits() <= maxWholeBits {
		for index := range int64(1) << format.Bits() {
			all = append(all, anatomy.Cut(big.NewInt(index), widths, false))
		}
		covers = []string{"every index"}
	} else {
		for _, book := range format.Codebooks() {
			all = append(all, ofLayout(format, book.Tracks(), rng)...)
		}
		all = slices.Concat(all, ofEachParameter(widths, rng), unwritten(format, rng))
		covers = []string{
			"each slot and sign of each track, in each layout",
			"each way to spread a track's pulses over its quarters, and to stack them",
			"both ends of each parameter, and both sides of its powers of two",
			"indices that no encoder writes, if there are any, and the borders of their ranges",
		}
	}
	// Each parameter is too low and too high, and there is one too few and one too many.
	zeros := make([]int, len(widths))
	for i, width := range widths {
		all = append(all, replaced(zeros, i, -1), replaced(zeros, i, 1<<width))
	}
	if len(zeros) > 1 {
		all = append(all, zeros[1:])
	}
	all = append(all, append(slices.Clone(zeros), 0))
	slices.SortFunc(all, slices.Compare)
	return slices.CompactFunc(all, slices.Equal), covers
}

func replaced(values []int, place, value int) []int {
	values = slices.Clone(values)
	values[place] = value
	return values
}

// RandomParameters returns random parameters that fit the widths.
func RandomParameters(rng *rand.Rand, widths []int) []int {
	parameters := make([]int, len(widths))
	for i, width := range widths {
		parameters[i] = int(rng.Uint64N(1 << width))
	}
	return parameters
}

// ofLayout returns the canonical parameters of vectors in which each track has all its cases.
func ofLayout(format *standard.Format, tracks []pulsepos.Track, rng *rand.Rand) (all [][]int) {
	lists, longest := make([][][]int, len(tracks)), 0
	for t, track := range tracks {
		list := ofTrack(track, 512/len(format.Codebooks()), rng)
		rng.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
		lists[t], longest = list, max(longest, len(list))
	}
	for i := range longest {
		vector, parameters := make([]int, format.Len()), make([]int, len(format.Widths()))
		for t, track := range tracks {
			for position, value := range lists[t][i%len(lists[t])] {
				vector[track.Slots[position]] = value
			}
		}
		_ = format.Rank(parameters, vector) // it is in one of the format's codebooks
		all = append(all, parameters)
	}
	return all
}

// ofTrack returns vectors of one track. If it has at most few, it returns them all. The standards' rules
// branch on the halves and quarters that the pulses are in, on their signs, and on whether they stack.
func ofTrack(track pulsepos.Track, few int, rng *rand.Rand) (vectors [][]int) {
	code, n := anatomy.TrackCode(track), len(track.Slots)
	if size := code.Plain.Size(); size.Cmp(big.NewInt(int64(few))) <= 0 {
		for index := range size.Int64() {
			vectors = append(vectors, anatomy.Unrank(code.Plain, big.NewInt(index)))
		}
		return vectors
	}
	// scatter adds a vector with a unit at each position that next gives. Each slot has a random sign.
	scatter := func(next func(unit int) int) []int {
		vector, signs := make([]int, n), rng.Uint64()
		for unit := range track.Pulses {
			position := next(unit)
			vector[position] += 1 - 2*int(signs>>position&1)
		}
		vectors = append(vectors, vector)
		return vector
	}
	anywhere := func(from, to int) int { return from + int(rng.Uint64N(uint64(to-from))) }
	for position := range n {
		for _, stack := range []int{1, track.Pulses} {
			vector := scatter(func(unit int) int {
				if unit < stack {
					return position
				}
				return anywhere(0, n)
			})
			vectors = append(vectors, replaced(vector, position, -vector[position]))
		}
	}
	quarters, _ := pulsepos.NewMultiset(4, track.Pulses) // a valid shape
	spreads, _ := quarters.Vectors(new(big.Int))
	for spread := range spreads {
		for range 4 {
			scatter(func(unit int) int { return anywhere(spread[unit]*n/4, (spread[unit]+1)*n/4) })
		}
	}
	for g := range anatomy.Groups(code) {
		for range 4 {
			within := Below(rng, g.Vectors)
			vectors = append(vectors, anatomy.Unrank(code.Plain, within.Add(within, g.Offset)))
		}
	}
	return vectors
}

// ofEachParameter returns lists in which one parameter is at a power of two, just below one, or among its
// highest values. A short parameter takes each of its values.
func ofEachParameter(widths []int, rng *rand.Rand) (all [][]int) {
	highest := make([]int, len(widths))
	for i, width := range widths {
		highest[i] = 1<<width - 1
		values, top := []int{0}, 32
		for bit := range width {
			values = append(values, 1<<bit-1, 1<<bit)
		}
		if width <= 7 {
			top = 1 << width
		}
		for below := range top {
			values = append(values, highest[i]-below)
		}
		slices.Sort(values)
		for _, value := range slices.Compact(values) {
			all = append(all, replaced(RandomParameters(rng, widths), i, value))
		}
	}
	return append(all, make([]int, len(widths)), highest)
}

// unwritten returns parameters of each class that no encoder writes. It also returns neighbours that are
// in different classes, which it finds by halving the distance between two lists of different classes.
func unwritten(format *standard.Format, rng *rand.Rand) (all [][]int) {
	const tries, ofEachClass, borders = 2000, 48, 24
	widths, size := format.Widths(), new(big.Int).Lsh(big.NewInt(1), uint(format.Bits()))
	wanted := map[Class]int{Respelled: ofEachClass, Cancelled: ofEachClass, Invalid: ofEachClass / 4}
	found := 0
	for try := range tries {
		// Some standards put the most significant parameter first, and some last.
		lowestFirst := try%2 == 1
		classOf := func(number *big.Int) Class {
			class, _ := Classify(format, anatomy.Cut(number, widths, lowestFirst))
			return class
		}
		a, b := Below(rng, size), Below(rng, size)
		class := classOf(a)
		if wanted[class] > 0 {
			wanted[class]--
			all = append(all, anatomy.Cut(a, widths, lowestFirst))
		}
		if found == borders || classOf(b) == class {
			continue
		}
		for new(big.Int).Sub(a, b).BitLen() > 1 {
			middle := new(big.Int).Add(a, b)
			if classOf(middle.Rsh(middle, 1)) == class {
				a = middle
			} else {
				b = middle
			}
		}
		all = append(all, anatomy.Cut(a, widths, lowestFirst), anatomy.Cut(b, widths, lowestFirst))
		found++
	}
	return all
}
