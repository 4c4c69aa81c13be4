package g729

import (
	"fmt"
	"sync"

	"github.com/pulsecode/pulsecode/bitstream/internal/acelp"
)

// A Type is the kind of a frame. Only a frame's length tells it.
type Type int

const (
	// Rate8000 is speech at 8 kbit/s, in 10 bytes. Annexes A and C have the same frames.
	Rate8000 Type = iota
	// Rate6400 is the speech of Annex D, in 8 bytes.
	Rate6400
	// Rate11800 is the speech of Annex E, in 15 bytes.
	Rate11800
	// SID is the silence descriptor of Annex B, in 2 bytes.
	SID
	// Untransmitted continues the silence. It has no bytes.
	Untransmitted
	// Lost is a frame that a serial file marks as erased. It has no bytes.
	Lost
)

// A mode is the layout of one type of frame.
type mode struct {
	name string
	bits int
	// The other fields describe speech, except that a SID has lsp too. The lists hold the widths of fields in bits.
	lsp       []int
	parity    int // how many of the first lag's highest bits the parity bit covers; 0 if there is none
	secondLag *acelp.LagField
	pulses    string // a format of package standard
	gains     []int

	// subframes is worked out from the above.
	subframes [2]acelp.Subframe
}

// backward is the row of Rate11800's second layout.
const backward = Lost + 1

var modes = sync.OnceValue(func() *[backward + 1]mode {
	lsp := []int{1, 7, 5, 5}
	table := [...]mode{
		Rate8000:      {name: "8", bits: 80, lsp: lsp, parity: 6, secondLag: acelp.Thirds5, pulses: "g729-17", gains: []int{3, 4}},
		Rate6400:      {name: "6.4", bits: 64, lsp: lsp, secondLag: acelp.Thirds4, pulses: "g729d-11", gains: []int{3, 3}},
		Rate11800:     {name: "11.8", bits: 118, lsp: lsp, parity: 7, secondLag: acelp.Thirds5, pulses: "g729e-35", gains: []int{3, 4}},
		backward:      {name: "11.8", bits: 118, parity: 7, secondLag: acelp.Thirds5, pulses: "g729e-44", gains: []int{3, 4}},
		SID:           {name: "sid", bits: 15, lsp: []int{1, 5, 4}},
		Untransmitted: {name: "untransmitted"},
		Lost:          {name: "lost"},
	}
	for i := range table {
		if m := &table[i]; m.isSpeech() {
			codebook := acelp.MustLookUp(m.pulses)
			m.subframes = [2]acelp.Subframe{{Lag: acelp.Thirds8, Codebook: codebook}, {Lag: m.secondLag, Codebook: codebook}}
		}
	}
	return &table
})

func (m *mode) isSpeech() bool { return m.pulses != "" }

// fillBits returns how many bits fill up the last byte.
func (m *mode) fillBits() int { return -m.bits & 7 }

func (t Type) check() error {
	if t < 0 || t > Lost {
		return fmt.Errorf("%w: there is no Type(%d)", ErrType, int(t))
	}
	return nil
}

func (t Type) isSpeech() bool { return t.check() == nil && modes()[t].isSpeech() }

// String returns "8", "6.4", "11.8", "sid", "untransmitted" or "lost".
func (t Type) String() string {
	if t.check() != nil {
		return fmt.Sprintf("Type(%d)", int(t))
	}
	return modes()[t].name
}

// FrameBytes returns the length of a frame of the type, or 0 if there is no such type.
func (t Type) FrameBytes() int {
	if t.check() != nil {
		return 0
	}
	return (modes()[t].bits + 7) / 8
}

// findType returns the first type that passes a test.
func findType(test func(Type) bool) (t Type, ok bool) {
	for t = range Lost + 1 {
		if test(t) {
			return t, true
		}
	}
	return 0, false
}
