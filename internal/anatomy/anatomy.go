// Package anatomy takes the indices of pulsepos apart, through its public calls alone. It finds
// a code's groups and the digits within them, for the commands that explain an index, choose test
// cases and write a code in C.
package anatomy

import (
	"iter"
	"math/big"
	"slices"

	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// Binomial returns C(n,k).
func Binomial(n, k int) *big.Int { return new(big.Int).Binomial(int64(n), int64(k)) }

// Plus returns x+n.
func Plus(x *big.Int, n int) *big.Int { return new(big.Int).Add(x, big.NewInt(int64(n))) }

// Join returns high·radix + low.
func Join(high, radix, low *big.Int) *big.Int {
	joined := new(big.Int).Mul(high, radix)
	return joined.Add(joined, low)
}

// TakeDigit divides x by a radix, and returns the remainder.
func TakeDigit(x *big.Int, radix int) int {
	_, digit := x.QuoRem(x, big.NewInt(int64(radix)), new(big.Int))
	return int(digit.Int64())
}

// Cut splits number into parameters of the widths. The first is the most significant, unless lowestFirst is set.
func Cut(number *big.Int, widths []int, lowestFirst bool) []int {
	rest, parameters := new(big.Int).Set(number), make([]int, len(widths))
	for i := range widths {
		if !lowestFirst {
			i = len(widths) - 1 - i
		}
		parameters[i] = TakeDigit(rest, 1<<widths[i])
	}
	return parameters
}

// Rank returns the index of a vector, which must be in the code.
func Rank(code *pulsepos.Code, vector []int) *big.Int {
	index := new(big.Int)
	if err := code.RankBig(index, vector); err != nil {
		panic(err)
	}
	return index
}

// Unrank returns the vector of an index, which must be below the size.
func Unrank(code *pulsepos.Code, index *big.Int) []int {
	vector := make([]int, code.Len())
	if err := code.UnrankBig(vector, index); err != nil {
		panic(err)
	}
	return vector
}

// Levels replaces each symbol of a word by its place among the different ones, and counts those.
func Levels(word []int) (levels, counts []int) {
	symbols := slices.Compact(slices.Sorted(slices.Values(word)))
	counts = make([]int, len(symbols))
	for _, symbol := range word {
		level, _ := slices.BinarySearch(symbols, symbol)
		levels = append(levels, level)
		counts[level]++
	}
	return levels, counts
}

// Words returns the multilevel code in colex order of the counts of a code's vector, or of a part of one.
func Words(counts []int) *pulsepos.Code {
	code, err := pulsepos.NewPlainMultilevel(counts, pulsepos.Colex)
	if err != nil {
		panic(err) // a part of a code is within the limits
	}
	return code
}

// Pulses returns the slots and the sizes of a vector's pulses. Those of a signed code are its
// values that are not zero. Those of repeats and category are its different slots, and how often each occurs.
func Pulses(code codespec.Code, vector []int) (slots, sizes []int) {
	if !code.Signed() {
		_, sizes = Levels(vector)
		return slices.Compact(slices.Sorted(slices.Values(vector))), sizes
	}
	for slot, value := range vector {
		if value != 0 {
			slots = append(slots, slot)
			sizes = append(sizes, max(value, -value))
		}
	}
	return slots, sizes
}

// VectorOf is the reverse of [Pulses], with every sign plus.
func VectorOf(code codespec.Code, slots, sizes []int) (vector []int) {
	if code.Signed() {
		vector = make([]int, code.Len())
	}
	for i, slot := range slots {
		if code.Signed() {
			vector[slot] = sizes[i]
		} else {
			vector = append(vector, slices.Repeat([]int{slot}, sizes[i])...)
		}
	}
	return vector
}

// A Group is the vectors of one histogram or one category, whose indices lie side by side.
// The codes pulses, stacked, codebook, repeats and category have groups.
type Group struct {
	// Sizes has the amplitudes or multiplicities, highest first, and Counts how many there are of each, lowest first.
	Sizes, Counts []int
	// Offset is the first index, and Vectors the number of all.
	Offset, Vectors *big.Int
}

// GroupOf returns the group of a code that has pulses of some sizes.
func GroupOf(code codespec.Code, sizes []int) Group {
	g := Group{Sizes: slices.Sorted(slices.Values(sizes))}
	slices.Reverse(g.Sizes)
	_, g.Counts = Levels(sizes)
	// The first vector has the lowest slots, and its sizes fall.
	slots := make([]int, len(sizes))
	for i := range slots {
		slots[i] = i
	}
	g.Offset = Rank(code.Plain, VectorOf(code, slots, g.Sizes))
	g.Vectors = new(big.Int).Mul(Binomial(code.N, len(sizes)), Words(g.Counts).Size())
	if code.Signed() {
		g.Vectors.Lsh(g.Vectors, uint(len(sizes)))
	}
	return g
}

// GroupAt returns the group of an index.
func GroupAt(code codespec.Code, index *big.Int) Group {
	_, sizes := Pulses(code, Unrank(code.Plain, index))
	return GroupOf(code, sizes)
}

// Groups yields all groups in their order.
func Groups(code codespec.Code) iter.Seq[Group] {
	return func(yield func(Group) bool) {
		for next := new(big.Int); next.Cmp(code.Plain.Size()) < 0; {
			g := GroupAt(code, next)
			if !yield(g) {
				return
			}
			next = new(big.Int).Add(g.Offset, g.Vectors)
		}
	}
}

// TrackCode returns the stacked code of one track of a codebook.
func TrackCode(track pulsepos.Track) codespec.Code {
	book, err := pulsepos.NewStacked(len(track.Slots), track.Pulses)
	if err != nil {
		panic(err) // the codebook has checked it
	}
	return codespec.Code{Name: "stacked", Shape: codespec.Shape{N: book.Len(), K: track.Pulses}, Plain: &book.Code, Book: book}
}
