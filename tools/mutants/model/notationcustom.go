package main

import (
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/internal/codespec"
)

// This file is to docs/custom.md what notation.go is to docs/format.md.

// mostPoints is more than any layout has.
const mostPoints = 250

var one = big.NewInt(1)

func ceil(x, y int) int  { return (x + y - 1) / y }
func ceilLog2(x int) int { return bits.Len(uint(x - 1)) }

// binomialBits returns the least b with C(m, p) < 2^b.
func binomialBits(m, p int) int {
	if _, known := knownBits[[2]int{m, p}]; !known {
		knownBits[[2]int{m, p}] = new(big.Int).Binomial(int64(m), int64(p)).BitLen()
	}
	return knownBits[[2]int{m, p}]
}

var knownBits = map[[2]int]int{}

func energy(vector []int) (sum int) {
	for _, value := range vector {
		sum += value * value
	}
	return sum
}

// A tape is a signal for subframes of any length. It keeps its whole past, and has zeros before that.
type tape struct {
	values []int
	now    int // where the subframe starts
}

// start begins a subframe of the given length.
func (x *tape) start(length int) {
	x.now = len(x.values)
	x.values = append(x.values, make([]int, length)...)
}

func (x *tape) set(n, value int) { x.values[x.now+n] = value }

func (x *tape) at(n int) int {
	if x.now+n < 0 {
		return 0
	}
	return x.values[x.now+n]
}

// A pulseCode has N slots and an index of B bits.
type pulseCode struct {
	N, B int
	code codespec.Code
}

// unrank returns nil for an index that the code does not have.
func (c pulseCode) unrank(index *big.Int) []int {
	vector, unrank := make([]int, c.N), c.code.Plain.UnrankBig
	if c.code.Format != nil {
		unrank = c.code.Format.UnrankBig
	}
	if unrank(vector, index) != nil {
		return nil
	}
	return vector
}

// pulseCodes keeps the codes that have been made, by their text.
var pulseCodes = map[string]pulseCode{}

// customDecoderOf returns the decoder for a line such as "code 8000 2 pulses n=30 k=6 max-amplitude=1".
func customDecoderOf(line string) *customDecoder {
	words := strings.SplitN(line, " ", 4)
	text := words[3]
	if _, made := pulseCodes[text]; !made {
		name, shape, _ := strings.Cut(text, " ")
		code := must(codespec.Parse(name, "", shape).Build())
		pulseCodes[text] = pulseCode{code.Len(), code.Bits(), code}
	}
	return newCustomDecoder(must(strconv.Atoi(words[1])), must(strconv.Atoi(words[2])), pulseCodes[text])
}
