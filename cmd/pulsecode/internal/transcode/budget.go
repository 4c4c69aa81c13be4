package transcode

import (
	"fmt"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
)

// Budget returns a table of where the bits of a layout go.
func Budget(layout *bitstream.CustomLayout) string {
	d := layout.Dimensions()
	var table strings.Builder
	fmt.Fprintf(&table, "A frame of %.4g ms at %d Hz has %s of %s, in %d bytes:\n", 1000*float64(d.FrameSamples)/float64(d.SampleRate), d.SampleRate,
		console.Plural(d.Subframes, "subframe"), console.Plural(d.SubframeSamples, "sample"), d.FrameBytes)
	fmt.Fprintf(&table, "  %-12s %10s %8s", "field", "bits", "bit/s")
	for _, field := range []struct {
		name        string
		count, bits int
	}{
		{"pulses", d.Subframes, d.IndexBits}, {"grid", d.Subframes, d.GridBits}, {"pulse gain", d.Subframes, d.PulseGainBits},
		{"pitch lag", d.Subframes, d.LagBits}, {"pitch gain", d.Subframes, d.PitchGainBits}, {"spectrum", 1, d.LSFBits}, {"total", 1, 8 * d.FrameBytes},
	} {
		bits := fmt.Sprint(field.bits)
		if field.count > 1 {
			bits = fmt.Sprint(field.count, " × ", bits)
		}
		if field.bits > 0 {
			fmt.Fprintf(&table, "\n  %-12s %10s %8.0f", field.name, bits, d.BitRate()*float64(field.count*field.bits)/float64(8*d.FrameBytes))
		}
	}
	return table.String()
}
