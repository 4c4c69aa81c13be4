package analysis

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/internal/wavio"
	"github.com/pulsecode/pulsecode/mpexc"
)

type blockRecord struct {
	Block     int64     `json:"block"`
	Start     int64     `json:"start"`
	LPC       []float32 `json:"lpc"`
	Positions []int     `json:"positions"`
	Values    []int     `json:"values"`
	Gain      float32   `json:"gain"`
	// Index is a string because it exceeds what many readers of JSON keep exact.
	Index string `json:"index"`
	// Parameters are those of a standard's format.
	Parameters []int   `json:"parameters,omitempty"`
	SNR        float64 `json:"snr"`
}

func (a *analysis) record(b *mpexc.Block) blockRecord {
	positions, values := textio.Sparse(b.Pulses)
	r := blockRecord{b.Start / int64(len(b.Pulses)), b.Start, b.LPC, positions, values, float32(b.Gain), b.Index.String(), nil, math.Round(100*b.SNR) / 100}
	if format := a.code.Format; format != nil {
		r.Parameters = make([]int, len(format.Widths()))
		_ = format.Rank(r.Parameters, b.Pulses) // the analyzer has ranked them
	}
	return r
}

// report gives the SNR, and the bits of a block as an index and as a plain list.
func (a *analysis) report() string {
	snr := "none, as there is no sound"
	if a.signal > 0 {
		snr = fmt.Sprintf("%.2f dB", 10*math.Log10(a.signal/(a.noise+1e-12*a.signal)))
	}
	const row = "\n%-30s  %11.0f  %15.0f"
	n, pulses, positions := a.code.Len(), console.Plural(int64(a.pulses), "pulse"), ""
	slotBits, sizes := bits.Len(uint(n-1)), max(a.sizes, 1)
	if a.sizes > 0 {
		selections := new(big.Int).Binomial(int64(n), int64(a.pulses))
		positions = fmt.Sprintf(row, "bits for the positions", float64(selections.Sub(selections, big.NewInt(1)).BitLen()), float64(a.pulses*slotBits))
		pulses += " of " + console.Plural(int64(a.sizes), "size")
	} else if a.Spec.Takes("amplitudes") {
		pulses, sizes = "up to "+pulses, a.code.Book.Profile().MaxAmplitude
	}
	whole, listed := float64(a.code.Bits()), float64(a.pulses*(slotBits+1+bits.Len(uint(max(sizes, 1)-1))))
	perSecond := float64(wavio.Rate) / float64(n)
	return fmt.Sprintf("%s of %d slots, each with %s\nSNR: %s\n\n%43s  as a plain list%s"+row+row,
		console.Plural(a.blocks, "block"), n, pulses, snr, "as an index", positions,
		"bits with signs and amplitudes", whole, listed, "bit/s", perSecond*whole, perSecond*listed)
}
