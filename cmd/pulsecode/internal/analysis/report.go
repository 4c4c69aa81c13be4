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
	Index string  `json:"index"`
	SNR   float64 `json:"snr"`
}

func (a *analysis) record(b *mpexc.Block) blockRecord {
	positions, values := textio.Sparse(b.Pulses)
	return blockRecord{b.Start / int64(a.Slots), b.Start, b.LPC, positions, values, float32(b.Gain), b.Index.String(), math.Round(100*b.SNR) / 100}
}

// report gives the SNR, and the bits of a block as an index and as a plain list.
func (a *analysis) report() string {
	snr := "none, as there is no sound"
	if a.signal > 0 {
		snr = fmt.Sprintf("%.2f dB", 10*math.Log10(a.signal/(a.noise+1e-12*a.signal)))
	}
	selections := new(big.Int).Binomial(int64(a.Slots), int64(a.Pulses))
	positions := selections.Sub(selections, big.NewInt(1)).BitLen()
	listed := a.Pulses * bits.Len(uint(a.Slots-1))
	whole, wholeListed := a.book.Bits(), listed+a.Pulses*(1+bits.Len(uint(a.MaxAmplitude-1)))
	perSecond := float64(wavio.Rate) / float64(a.Slots)
	return fmt.Sprintf(`%s of %d slots, each with %s of %s
SNR: %s

                                as an index  as a plain list
bits for the positions          %11d  %15d
bits with signs and amplitudes  %11d  %15d
bit/s                           %11.0f  %15.0f`,
		console.Plural(a.blocks, "block"), a.Slots, console.Plural(int64(a.Pulses), "pulse"), console.Plural(int64(a.MaxAmplitude), "size"), snr,
		positions, listed, whole, wholeListed, perSecond*float64(whole), perSecond*float64(wholeListed))
}
