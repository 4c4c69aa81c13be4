package analysis

import (
	"fmt"
	"strconv"

	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/internal/wavio"
	"github.com/pulsecode/pulsecode/mpexc"
)

// number returns one number of the shape, after giving it a default where the code needs it.
// What is no number is 0 here, and an error when the code is built.
func (a *analysis) number(key string, otherwise int) int {
	if _, given := a.Spec.Shape[key]; !given && a.Spec.Takes(key) {
		a.Spec.Shape[key] = strconv.Itoa(otherwise)
	}
	if values, err := textio.Ints(a.Spec.Shape[key]); err == nil && len(values) == 1 {
		return values[0]
	}
	return 0
}

func (a *analysis) prepareCode() (err error) {
	n := a.number("n", 80)
	k := a.number("k", max(1, n/8))
	a.sizes = a.number("max-amplitude", 4)
	if a.Spec.Takes("max-amplitude") && (n < 1 || n > mpexc.MaxSlots || k < 1 || k > n) {
		return fmt.Errorf("-n %s -k %s: give 1 to %d slots, and from 1 to as many pulses", a.Spec.Shape["n"], a.Spec.Shape["k"], mpexc.MaxSlots)
	}
	if a.code, err = a.Spec.Build(); err != nil {
		return err
	}
	if a.code.Format == nil && a.code.Book == nil {
		return fmt.Errorf("the code %s has no signed pulses; use pulses, stacked, pvq, mpvq, codebook, tracks or a format", a.Spec.Code)
	}
	a.pulses = a.code.Pulses()
	_, err = a.newAnalyzer() // a shape that it refuses is no fault of a file
	return err
}

func (a *analysis) newAnalyzer() (analyzer *mpexc.Analyzer, err error) {
	if a.code.Format != nil {
		analyzer, err = mpexc.NewFormatAnalyzer(a.code.Format, wavio.Rate)
	} else {
		analyzer, err = mpexc.NewAnalyzer(a.code.Book, wavio.Rate)
	}
	if err == nil {
		analyzer.SetPitch(a.Pitch)
	}
	return analyzer, err
}
