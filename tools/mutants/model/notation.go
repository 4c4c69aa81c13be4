package main

import (
	"math"
	"math/big"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// This file has the manual's notation, and what the manual takes from other pages. It gets no slips.

const fullScale = 1 << 24 // of clip

func round(x, n int) int { return (x + 1<<(n-1)) >> n }
func clip(x int) int     { return min(max(x, -fullScale), fullScale) }

func root(x int) int {
	r := int(math.Sqrt(float64(x))) + 2
	for r*r > x {
		r--
	}
	return r + 1
}

// A signal has a subframe at the places from 0 on, and its past at the negative ones.
type signal [past + subframe + 1]int

const past, subframe = 200, 80

func (x *signal) at(i int) int     { return x[past+i] }
func (x *signal) set(i, value int) { x[past+i] = value }

// advance makes the subframe a part of the past, of which it keeps the last keep values.
func (x *signal) advance(keep int) {
	copy(x[:], x[subframe:past+subframe])
	clear(x[:past-keep])
	clear(x[past:])
}

// sum returns Σ x[i−a]·x[i−b], for i from first to last.
func (x *signal) sum(a, b, first, last int) (sum int) {
	for i := first; i <= last; i++ {
		sum += x.at(i-a) * x.at(i-b)
	}
	return sum
}

// A number is a frame, or what is left of it.
type number struct{ big.Int }

func littleEndian(data []byte) *number {
	data = slices.Clone(data)
	slices.Reverse(data)
	n := new(number)
	n.SetBytes(data)
	return n
}

// takeBig removes the lowest digit of n, and returns it.
func (n *number) takeBig(radix *big.Int) *big.Int {
	_, digit := n.QuoRem(&n.Int, radix, new(big.Int))
	return digit
}

func (n *number) take(radix int) int { return int(n.takeBig(big.NewInt(int64(radix))).Int64()) }

// takeVector removes an index of code from n, and returns its vector.
func (n *number) takeVector(code *pulsepos.Code) []int {
	vector := make([]int, code.Len())
	if err := code.UnrankBig(vector, n.takeBig(code.Size())); err != nil {
		panic(err)
	}
	return vector
}

// These keep the codes that have been made, by N and K.
var stackedCodes, colexCodes = map[[2]int]*pulsepos.Code{}, map[[2]int]*pulsepos.Code{}

func stacked(n, k int) *pulsepos.Code {
	if stackedCodes[[2]int{n, k}] == nil {
		stackedCodes[[2]int{n, k}] = &must(pulsepos.NewStacked(n, k)).Code
	}
	return stackedCodes[[2]int{n, k}]
}

func colex(n, k int) *pulsepos.Code {
	if colexCodes[[2]int{n, k}] == nil {
		colexCodes[[2]int{n, k}] = must(pulsepos.NewCombination(n, k, pulsepos.Colex))
	}
	return colexCodes[[2]int{n, k}]
}

// The trained tables, as the lists of numbers between braces in their source file.
var (
	trained   = readTables("../codec/internal/synth/tables.go")
	lsfMean   = [12]int(trained[0])
	lsfStages = [3][][]int{trained[1:][:256], trained[257:][:128], trained[385:][:128]}
	gains     = map[int][][]int{13: trained[513:][:68], 16: trained[581:][:80], 20: trained[661:][:63], 30: trained[724:][:136]} // by a frame's bytes
)

func readTables(path string) (lists [][]int) {
	for _, match := range regexp.MustCompile(`\{([-\d, ]+)\}`).FindAllStringSubmatch(string(must(os.ReadFile(path))), -1) {
		var list []int
		for _, word := range strings.Split(match[1], ", ") {
			list = append(list, must(strconv.Atoi(word)))
		}
		lists = append(lists, list)
	}
	return lists
}
