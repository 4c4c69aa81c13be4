package pulsepos

import (
	"math/big"
	"math/rand"
	"slices"
	"testing"
)

func must(c *Code, err error) *Code {
	if err != nil {
		panic(err)
	}
	return c
}

func mustBook(b *Codebook, err error) *Code {
	if err != nil {
		panic(err)
	}
	return &b.Code
}

func number(decimal string) *big.Int {
	z, ok := new(big.Int).SetString(decimal, 10)
	if !ok {
		panic(decimal)
	}
	return z
}

// every lists the vectors of length values from low to high that keep accepts.
func every(length, low, high int, keep func([]int) bool) [][]int {
	var list [][]int
	var extend func(v []int)
	extend = func(v []int) {
		if len(v) == length {
			if keep(v) {
				list = append(list, slices.Clone(v))
			}
			return
		}
		for value := low; value <= high; value++ {
			extend(append(v, value))
		}
	}
	extend(nil)
	return list
}

func reversed(v []int) []int {
	v = slices.Clone(v)
	slices.Reverse(v)
	return v
}

// sortedBy sorts the vectors by a key that is compared as in a dictionary.
func sortedBy(list [][]int, key func([]int) []int) [][]int {
	slices.SortFunc(list, func(a, b []int) int { return slices.Compare(key(a), key(b)) })
	return list
}

func inOrder(list [][]int, order Order) [][]int {
	if order == Colex {
		return sortedBy(list, reversed)
	}
	slices.SortFunc(list, slices.Compare)
	if order == RevLex {
		slices.Reverse(list)
	}
	return list
}

// checkPair checks that vector and index belong together, by every call that serves c.
func checkPair(t *testing.T, c *Code, vector []int, index *big.Int) {
	t.Helper()
	got, dst := new(big.Int), make([]int, c.Len())
	if err := c.RankBig(got, vector); err != nil || got.Cmp(index) != 0 {
		t.Fatalf("RankBig(%v) = %v, %v; want %v", vector, got, err, index)
	}
	if err := c.UnrankBig(dst, index); err != nil || !slices.Equal(dst, vector) {
		t.Fatalf("UnrankBig(%v) = %v, %v; want %v", index, dst, err, vector)
	}
	if c.Bits() > 64 {
		return
	}
	if x, err := c.Rank(vector); err != nil || x != index.Uint64() {
		t.Fatalf("Rank(%v) = %v, %v; want %v", vector, x, err, index)
	}
	for i := range dst {
		dst[i] = -99
	}
	if err := c.Unrank(dst, index.Uint64()); err != nil || !slices.Equal(dst, vector) {
		t.Fatalf("Unrank(%v) = %v, %v; want %v", index, dst, err, vector)
	}
}

// checkList checks that c numbers exactly the listed vectors, in that order: with its fast
// paths, and then without them.
func checkList(t *testing.T, c *Code, list [][]int) {
	t.Helper()
	checkListOnce(t, c, list)
	checkListOnce(t, stripped(c), list)
}

func checkListOnce(t *testing.T, c *Code, list [][]int) {
	t.Helper()
	if c.Size().Cmp(big.NewInt(int64(len(list)))) != 0 {
		t.Fatalf("Size = %v, want %d", c.Size(), len(list))
	}
	if bits := c.Bits(); len(list) > 1<<bits || bits > 0 && len(list) <= 1<<(bits-1) {
		t.Fatalf("Bits = %d for %d vectors", bits, len(list))
	}
	for i, vector := range list {
		checkPair(t, c, vector, big.NewInt(int64(i)))
	}
	next := len(list) / 3
	rest, err := c.Vectors(big.NewInt(int64(next)))
	if err != nil {
		t.Fatal(err)
	}
	for vector := range rest {
		if !slices.Equal(vector, list[next]) {
			t.Fatalf("Vectors yields %v at %d, want %v", vector, next, list[next])
		}
		clear(vector)
		next++
	}
	if next != len(list) {
		t.Fatalf("Vectors ends at %d of %d", next, len(list))
	}
}

// sampleIndices returns both ends of c, and random indices of every magnitude.
func sampleIndices(c *Code, count int) []*big.Int {
	rng := rand.New(rand.NewSource(int64(c.Bits())))
	last := new(big.Int).Sub(c.Size(), big.NewInt(1))
	indices := []*big.Int{new(big.Int), last}
	for range count {
		x := new(big.Int).Rand(rng, c.Size())
		small := new(big.Int).Rsh(x, uint(rng.Intn(c.Bits()+1)))
		indices = append(indices, x, small, new(big.Int).Sub(last, small))
	}
	return indices
}

func checkRoundTrips(t *testing.T, c *Code, count int) {
	t.Helper()
	vector := make([]int, c.Len())
	for _, index := range sampleIndices(c, count) {
		if err := c.UnrankBig(vector, index); err != nil {
			t.Fatal(err)
		}
		checkPair(t, c, vector, index)
	}
}
