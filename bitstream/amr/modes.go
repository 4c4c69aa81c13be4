package amr

import (
	"fmt"
	"strings"
	"sync"

	"github.com/pulsecode/pulsecode/bitstream/internal/acelp"
)

// A mode is the layout of one type of frame.
type mode struct {
	name string
	bits int
	// The other fields describe speech, except that a SID has lsp too. The lists hold the widths of fields in bits.
	lsp    []int
	lags   [4]*acelp.LagField
	pulses string // a format of package standard, in which N stands for the subframe
	gains  []int
	traits trait

	// These are worked out from the above.
	subframes [4]acelp.Subframe
	order     bitOrder
}

// A trait is something that only some modes have.
type trait int

const (
	sid            trait = 1 << iota // the frame is a silence descriptor
	sharedGains                      // subframes 1 and 3 use the gains of the one before
	pitchGainFirst                   // the first gain stands before the pulses
	filterBit                        // each subframe says whether its pitch excitation is low-pass filtered
	highBandGain                     // each subframe ends with the gain of the high band
)

var (
	// AMR's lags are in thirds of a sample, and at 12.2 in sixths.
	thirds8444 = [4]*acelp.LagField{acelp.Thirds8, acelp.Thirds4, acelp.Thirds4, acelp.Thirds4}
	thirds8484 = alternate(acelp.Thirds8, acelp.Thirds4)
	thirds8585 = alternate(acelp.Thirds8, acelp.Thirds5)
	thirds8686 = alternate(acelp.Thirds8, &acelp.LagField{Bits: 6, Runs: []acelp.Run{run(0, -2, 3)}, Below: 10, Lowest: 20, Highest: 124})
	sixths9696 = alternate(
		&acelp.LagField{Bits: 9, Runs: []acelp.Run{run(0, 105, 6), run(463, -368, 1)}},
		&acelp.LagField{Bits: 6, Runs: []acelp.Run{run(0, -3, 6), run(61, 0, acelp.Repeats)}, Below: 5, Lowest: 18, Highest: 134})

	// AMR-WB's are in halves or quarters.
	halves8      = &acelp.LagField{Wideband: true, Bits: 8, Runs: []acelp.Run{run(0, 2*34, 2), run(116, -24, 1)}}
	halves5      = &acelp.LagField{Wideband: true, Bits: 5, Runs: []acelp.Run{run(0, 0, 2)}, Below: 8, Lowest: 34, Highest: 216}
	halves8555   = [4]*acelp.LagField{halves8, halves5, halves5, halves5}
	halves8585   = alternate(halves8, halves5)
	quarters9696 = alternate(
		&acelp.LagField{Wideband: true, Bits: 9, Runs: []acelp.Run{run(0, 4*34, 4), run(376, 2*128-376, 2), run(440, -280, 1)}},
		&acelp.LagField{Wideband: true, Bits: 6, Runs: []acelp.Run{run(0, 0, 4)}, Below: 8, Lowest: 34, Highest: 216})

	wideLSP = []int{8, 8, 6, 7, 7, 5, 5}
)

func run(first, plus, per int) acelp.Run { return acelp.Run{First: first, Plus: plus, Per: per} }

func alternate(long, short *acelp.LagField) [4]*acelp.LagField {
	return [4]*acelp.LagField{long, short, long, short}
}

// modes has a row for each Type, and nil for the reserved ones.
var modes = sync.OnceValue(func() *[2 * typesPerCodec]*mode {
	table := [...]*mode{
		NB4750:          {name: "4.75", bits: 95, lsp: []int{8, 8, 7}, lags: thirds8444, pulses: "amr-nb-9-sfN", gains: []int{8}, traits: sharedGains},
		NB5150:          {name: "5.15", bits: 103, lsp: []int{8, 8, 7}, lags: thirds8444, pulses: "amr-nb-9-sfN", gains: []int{6}},
		NB5900:          {name: "5.9", bits: 118, lsp: []int{8, 9, 9}, lags: thirds8484, pulses: "amr-nb-11", gains: []int{6}},
		NB6700:          {name: "6.7", bits: 134, lsp: []int{8, 9, 9}, lags: thirds8484, pulses: "amr-nb-14", gains: []int{7}},
		NB7400:          {name: "7.4", bits: 148, lsp: []int{8, 9, 9}, lags: thirds8585, pulses: "amr-nb-17", gains: []int{7}},
		NB7950:          {name: "7.95", bits: 159, lsp: []int{9, 9, 9}, lags: thirds8686, pulses: "amr-nb-17", gains: []int{4, 5}},
		NB10200:         {name: "10.2", bits: 204, lsp: []int{8, 9, 9}, lags: thirds8585, pulses: "amr-nb-31", gains: []int{7}},
		NB12200:         {name: "12.2", bits: 244, lsp: []int{7, 8, 9, 8, 6}, lags: sixths9696, pulses: "amr-nb-35", gains: []int{4, 5}, traits: pitchGainFirst},
		NBSID:           {name: "sid", bits: 39, lsp: []int{3, 8, 9, 9}, traits: sid},
		NBUntransmitted: {name: "untransmitted"},

		WB6600:          {name: "6.6", bits: 132, lsp: []int{8, 8, 7, 7, 6}, lags: halves8555, pulses: "amr-wb-12", gains: []int{6}},
		WB8850:          {name: "8.85", bits: 177, lsp: wideLSP, lags: halves8585, pulses: "amr-wb-20", gains: []int{6}},
		WB12650:         {name: "12.65", bits: 253, lsp: wideLSP, lags: quarters9696, pulses: "amr-wb-36", gains: []int{7}, traits: filterBit},
		WB14250:         {name: "14.25", bits: 285, lsp: wideLSP, lags: quarters9696, pulses: "amr-wb-44", gains: []int{7}, traits: filterBit},
		WB15850:         {name: "15.85", bits: 317, lsp: wideLSP, lags: quarters9696, pulses: "amr-wb-52", gains: []int{7}, traits: filterBit},
		WB18250:         {name: "18.25", bits: 365, lsp: wideLSP, lags: quarters9696, pulses: "amr-wb-64", gains: []int{7}, traits: filterBit},
		WB19850:         {name: "19.85", bits: 397, lsp: wideLSP, lags: quarters9696, pulses: "amr-wb-72", gains: []int{7}, traits: filterBit},
		WB23050:         {name: "23.05", bits: 461, lsp: wideLSP, lags: quarters9696, pulses: "amr-wb-88", gains: []int{7}, traits: filterBit},
		WB23850:         {name: "23.85", bits: 477, lsp: wideLSP, lags: quarters9696, pulses: "amr-wb-88", gains: []int{7}, traits: filterBit | highBandGain},
		WBSID:           {name: "sid", bits: 40, lsp: []int{6, 6, 6, 5, 5}, traits: sid},
		WBLost:          {name: "lost"},
		WBUntransmitted: {name: "untransmitted"},
	}
	for t, m := range table {
		if m == nil || !m.isSpeech() {
			continue
		}
		m.order = newBitOrder(bitOrders[Type(t)])
		for i := range m.subframes {
			format := strings.Replace(m.pulses, "N", fmt.Sprint(i), 1)
			m.subframes[i] = acelp.Subframe{Lag: m.lags[i], Codebook: acelp.MustLookUp(format)}
		}
	}
	return &table
})

// mode returns nil if there is no such type.
func (t Type) mode() *mode {
	if t < 0 || t >= 2*typesPerCodec {
		return nil
	}
	return modes()[t]
}

func (m *mode) isSpeech() bool   { return m.pulses != "" }
func (m *mode) has(t trait) bool { return m.traits&t != 0 }

// frameBytes returns the length of a frame in a file, including the first byte, which has the type.
func (m *mode) frameBytes() int { return 1 + (m.bits+7)/8 }

// fillBits returns how many bits fill up the last byte.
func (m *mode) fillBits() int { return -m.bits & 7 }

// gainsOf returns the subframe that sends the gains of subframe i.
func (m *mode) gainsOf(i int) int {
	if m.has(sharedGains) {
		return i &^ 1
	}
	return i
}
