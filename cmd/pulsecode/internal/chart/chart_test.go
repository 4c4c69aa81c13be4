package chart

import (
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/mpexc"
)

// swell feeds s ten blocks of ten samples, of which the seventh is the loudest.
func swell(s *Stretch) *Stretch {
	for block := range 10 {
		speech := slices.Repeat([]float32{1 / float32(1+(block-6)*(block-6))}, 10)
		s.Add(&mpexc.Block{Speech: speech, Synthesis: speech, Pulses: make([]int, 10)})
	}
	return s
}

func TestAStretchKeepsItsPart(t *testing.T) {
	for _, c := range []struct {
		wanted, start int64
		length        int
	}{{Loudest, 50, 30}, {13, 13, 30}, {95, 95, 5}} {
		if s := swell(NewStretch(c.wanted, 30)); s.start != c.start || len(s.kept) != c.length {
			t.Errorf("from %d it keeps %d samples at %d", c.wanted, len(s.kept), s.start)
		}
	}
	if err := swell(NewStretch(100, 30)).Draw(io.Discard, "svg", ""); err == nil {
		t.Error("it draws a stretch past the end")
	}
}

func TestAWideTrellisIsCutIntoBandsThatHaveEachWeightOnce(t *testing.T) {
	weight := func(row, column int) *big.Int { return big.NewInt(int64(1_000_000_000 + 1000*row + column)) }
	trellis := Trellis{Across: "across", Down: "down", Slots: 80, Pulses: []int{1, 3}, Weight: weight, Path: []int{0, 40, 77}, Marks: []string{"a", "b", "c"}}
	picture, err := NewTrellises([]Trellis{trellis})
	if err != nil {
		t.Fatal(err)
	}
	var svg strings.Builder
	if err := picture.Draw(&svg, "svg"); err != nil || picture.width > pageWidth {
		t.Fatalf("the picture is %v wide: %v", picture.width, err)
	}
	for row, columns := range []int{80, 78, 78, 0} {
		for column := range 81 {
			want := min(max(columns-column, 0), 1)
			if got := strings.Count(svg.String(), ">"+weight(row, column).String()+"<"); got != want {
				t.Errorf("the weight of row %d, column %d is there %d times, want %d", row, column, got, want)
			}
		}
	}
	for _, words := range []string{">across →<", ">down ↓<", ">a<", ">b<", ">c<"} {
		if !strings.Contains(svg.String(), words) {
			t.Errorf("the picture lacks %s", words)
		}
	}
	trellis.Slots = 100_000
	if _, err := NewTrellises([]Trellis{trellis}); err == nil {
		t.Error("it lays out 100,000 columns")
	}
}
