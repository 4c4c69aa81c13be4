package pulsepos

import (
	"fmt"
	"math/big"
	"slices"
	"testing"
)

func TestInterleavedTracksTakeTheSlotsInTurn(t *testing.T) {
	book, err := NewInterleaved(7, 2, 0, 1)
	mustBook(book, err)
	if got := fmt.Sprint(book.Tracks()); got != "[{[0 3 6] 2} {[1 4] 0} {[2 5] 1}]" {
		t.Errorf("2, 0 and 1 pulses on 7 slots have the tracks %s", got)
	}
}

func TestTracksAreStackedCodesInMixedRadix(t *testing.T) {
	first, second := mustBook(NewStacked(3, 2)), mustBook(NewStacked(2, 3))
	firsts, _ := first.Vectors(new(big.Int))
	seconds, _ := second.Vectors(new(big.Int))
	var list [][]int
	for a := range firsts {
		for b := range seconds {
			list = append(list, []int{b[0], a[0], 0, a[1], b[1], a[2]})
		}
	}
	book, err := NewTracks(6, Track{[]int{5, 1, 3}, 2}, Track{[]int{0, 4}, 3})
	checkList(t, mustBook(book, err), list)
	book.Tracks()[0].Slots[0] = 9
	if got := fmt.Sprint(book.Profile(), book.Tracks()); got != "{4 3 false []} [{[1 3 5] 2} {[0 4] 3}]" {
		t.Error(got)
	}
}

func TestTracksWasteNoBit(t *testing.T) {
	c := mustBook(NewInterleaved(64, 6, 6, 6, 6))
	checkSize(t, c, "5769385088485239948312576")
	if c.Bits() != 83 {
		t.Errorf("%d bits", c.Bits())
	}
}

// mpvqIndex goes backward through the slots, as LC3 states it.
func mpvqIndex(vector []int) int {
	var count func(n, k int) int
	count = func(n, k int) int {
		if k == 0 || n == 0 {
			return 1 - min(k, 1)
		}
		return count(n-1, k) + count(n, k-1) + count(n-1, k-1)
	}
	index, k, minus := 0, 0, 0
	for i, value := range slices.Backward(vector) {
		if value != 0 {
			index, minus = 2*index+minus, min(max(-value, 0), 1)
		}
		for j := range k {
			index += count(len(vector)-i-1, j)
		}
		k += max(value, -value)
	}
	return 2*index + minus
}

func TestMPVQOrder(t *testing.T) {
	for _, shape := range [][2]int{{1, 3}, {3, 0}, {2, 5}, {4, 4}, {6, 2}} {
		n, k := shape[0], shape[1]
		list := sortedBy(every(n, -k, k, func(v []int) bool { return checkStacked(v, k) == nil }), func(v []int) []int { return []int{mpvqIndex(v)} })
		checkList(t, mustBook(NewMPVQ(n, k)), list)
	}
}
