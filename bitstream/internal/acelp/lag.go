package acelp

import (
	"fmt"
	"math"

	"github.com/pulsecode/pulsecode/bitstream"
)

// A pitch lag is sent in one of two ways. A long field counts through all lags, in fine
// steps among the short ones and in whole samples among the long ones. A short field counts
// through a window around the lag before. So either is a few runs of codes, each with its own
// step, and the short field also has a rule that places its window.
//
// Take Thirds5 after a lag of 57⅓. The whole part is 57, so the window starts at 57 − 5 = 52,
// and the code 9 means 52 + (9 − 2)/3 = 54⅓.

// A LagField says how a field codes the lag.
type LagField struct {
	Bits int
	// Runs are by ascending code.
	Runs []Run
	// The window of a short field starts Below the whole part of the lag before, but within
	// Lowest to Highest. All three are 0 for a long field.
	Below, Lowest, Highest int
	// Wideband marks AMR-WB's fields. There the whole part is rounded down, not to the nearest,
	// and only that of a long field places the later windows.
	Wideband bool
}

// A Run gives each code from First on the lag (code + Plus)/Per, counted from the start of the window.
type Run struct{ First, Plus, Per int }

// Repeats is the Per of a run whose codes all repeat the whole part of the lag before.
const Repeats = 0

// These fields are the same in AMR and G.729.
var (
	Thirds8 = &LagField{Bits: 8, Runs: []Run{{0, 58, 3}, {197, -112, 1}}}
	Thirds5 = &LagField{Bits: 5, Runs: []Run{{0, -2, 3}}, Below: 5, Lowest: 20, Highest: 134}
	Thirds4 = &LagField{Bits: 4, Runs: []Run{{0, 0, 1}, {4, 6, 3}, {12, -6, 1}}, Below: 5, Lowest: 20, Highest: 134}
)

func (f *LagField) runOf(code int) Run {
	i := len(f.Runs) - 1
	for code < f.Runs[i].First {
		i--
	}
	return f.Runs[i]
}

// A Pitch follows the lags through the subframes of one frame.
type Pitch struct {
	whole int // of the lag that places the next window
}

func (p Pitch) lag(f *LagField, code int) float64 {
	run := f.runOf(code)
	if run.Per == Repeats {
		return float64(p.whole)
	}
	start := min(max(p.whole-f.Below, f.Lowest), f.Highest)
	return float64(start*run.Per+code+run.Plus) / float64(run.Per)
}

// Next returns the lag of the next subframe, in samples.
func (p *Pitch) Next(f *LagField, code int) (float64, error) {
	if code>>f.Bits != 0 {
		return 0, TooWide("the lag code", code, f.Bits)
	}
	lag := p.lag(f, code)
	switch {
	case !f.Wideband:
		p.whole = int(math.Ceil(lag - 0.5)) // a half rounds down
	case f.Below == 0:
		p.whole = int(lag)
	}
	return lag, nil
}

// sameLag lets 33.33 stand for 33⅓. Lags are at least a sixth of a sample apart.
func sameLag(a, b float64) bool { return math.Abs(a-b) < 0.005 }

// SetNext makes code give the lag of the next subframe. A code that already does so stays.
func (p *Pitch) SetNext(f *LagField, code *int, lag float64) error {
	if *code>>f.Bits != 0 || !sameLag(p.lag(f, *code), lag) {
		*code = p.nearestCode(f, lag)
	}
	sent, err := p.Next(f, *code)
	if !sameLag(sent, lag) {
		return fmt.Errorf("%w: the lag %v cannot be sent here; the nearest that can is %v", bitstream.ErrField, lag, rounded(sent))
	}
	return err
}

// nearestCode returns the first of the codes whose lag is nearest.
func (p Pitch) nearestCode(f *LagField, lag float64) (nearest int) {
	least := math.Inf(1)
	for code := 0; code < 1<<f.Bits && !sameLag(least, 0); code++ {
		if distance := math.Abs(p.lag(f, code) - lag); distance < least {
			nearest, least = code, distance
		}
	}
	return nearest
}

// rounded returns a lag to four decimals.
func rounded(lag float64) float64 { return math.Round(1e4*lag) / 1e4 }
