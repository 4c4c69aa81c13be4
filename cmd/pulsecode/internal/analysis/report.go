package analysis

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/mpexc"
)

type blockRecord struct {
	// File is there with several inputs.
	File      string    `json:"file,omitempty"`
	Block     int64     `json:"block"`
	Start     int64     `json:"start"`
	LPC       []float32 `json:"lpc"`
	Positions []int     `json:"positions"`
	Values    []int     `json:"values"`
	Gain      float32   `json:"gain"`
	// Grid is there with several grids. The positions are always samples.
	Grid *int `json:"grid,omitempty"`
	// Lag and PitchGain are there with the pitch predictor.
	Lag       int      `json:"lag,omitempty"`
	PitchGain *float32 `json:"pitch_gain,omitempty"`
	// Index is a string because it exceeds what many readers of JSON keep exact.
	Index string `json:"index"`
	// Parameters are those of a standard's format.
	Parameters []int   `json:"parameters,omitempty"`
	SNR        float64 `json:"snr"`
}

func (f *file) record(b *mpexc.Block) blockRecord {
	positions, values := textio.Sparse(b.Pulses)
	r := blockRecord{
		Block: b.Start / int64(len(b.Pulses)), Start: b.Start, LPC: b.LPC, Positions: positions, Values: values,
		Gain: float32(b.Gain), Index: b.Index.String(), SNR: math.Round(100*b.SNR) / 100,
	}
	if f.many {
		r.File = f.path
	}
	if pitchGain := float32(b.PitchGain); f.Pitch {
		r.Lag, r.PitchGain = b.Lag, &pitchGain
	}
	if f.Grids > 1 {
		r.Grid = &b.Grid
	}
	if f.Code.Format != nil {
		r.Parameters = anatomy.Cut(b.Index, f.Code.Format.Widths(), false)
	}
	return r
}

func (t tally) snr() string {
	if t.signal == 0 {
		return "none, as there is no sound"
	}
	return fmt.Sprintf("%.2f dB", 10*math.Log10(t.signal/(t.noise+1e-12*t.signal)))
}

// report gives a line for each of several files, and then the summary of all their blocks together.
func (a *analysis) report(files []*file) string {
	var total tally
	width := 0
	for _, f := range files {
		total = tally{total.blocks + f.blocks, total.signal + f.signal, total.noise + f.noise}
		width = max(width, len([]rune(console.Printable(f.path))))
	}
	if !a.many {
		return a.summary(total)
	}
	var lines strings.Builder
	for _, f := range files {
		fmt.Fprintf(&lines, "%-*s  %13s  %8s\n", width, console.Printable(f.path), console.Plural(f.blocks, "block"), f.snr())
	}
	return fmt.Sprintf("%s\nTotal of %s: %s", &lines, console.Plural(len(files), "file"), a.summary(total))
}

// summary gives the SNR, and the bits of a block as an index and as a plain list.
func (a *analysis) summary(t tally) string {
	const row = "\n%-30s  %11.0f  %15.0f"
	n, count, sizes := a.Code.Len(), a.Code.Pulses(), a.Code.MaxAmplitude
	pulses, positions := console.Plural(count, "pulse"), ""
	slotBits, gridBits := bits.Len(uint(n-1)), bits.Len(uint(a.Grids-1))
	if sizes > 0 {
		selections := new(big.Int).Binomial(int64(n), int64(count))
		positions = fmt.Sprintf(row, "bits for the positions", float64(selections.Sub(selections, big.NewInt(1)).BitLen()), float64(count*slotBits))
		pulses += " of " + console.Plural(sizes, "size")
	} else if a.Code.Book != nil && a.Code.Book.Profile().Histograms != nil {
		pulses, sizes = "up to "+pulses, a.Code.Book.Profile().MaxAmplitude
	}
	if a.Grids > 1 {
		pulses += fmt.Sprintf(" on one of %d grids", a.Grids)
	}
	if a.Pitch {
		pulses += ", after a pitch predictor whose bits are not counted"
	}
	whole, listed := float64(a.Code.Bits()), float64(count*(slotBits+1+bits.Len(uint(max(sizes, 1)-1))))
	rows := positions + fmt.Sprintf(row, "bits with signs and amplitudes", whole, listed)
	if a.Grids > 1 {
		whole, listed = whole+float64(gridBits), listed+float64(gridBits)
		rows += fmt.Sprintf(row, "bits with the grid too", whole, listed)
	}
	perSecond := float64(a.Audio.Rate) / float64(n*a.Grids)
	rows += fmt.Sprintf(row, "bit/s", perSecond*whole, perSecond*listed)
	return fmt.Sprintf("%s of %d slots, each with %s\nSNR: %s\n\n%43s  as a plain list%s", console.Plural(t.blocks, "block"), n, pulses, t.snr(), "as an index", rows)
}
