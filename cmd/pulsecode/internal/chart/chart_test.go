package chart

import (
	"io"
	"slices"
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
