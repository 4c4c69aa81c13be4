package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/mpexc"
)

// A design holds the flags by which analyze, encode and compare take a user's own pulse code.
type design struct {
	command           *cobra.Command
	spec              func() codespec.Spec
	grids, sampleRate int
}

func designFlags(command *cobra.Command) *design {
	d := &design{command: command, grids: 1, sampleRate: 8000}
	d.spec = specFlags(command, "pulses",
		shapeFlag{"n", "slots", "n", "the `number` of slots (default 80)"},
		shapeFlag{"k", "pulses", "k", "the `number` of pulses (default: one for every 8 slots)"},
		shapeFlag{"max-amplitude", "max-amplitude", "", "the `number` of sizes that a pulse can have (default 4)"},
		amplitudesFlag, tracksFlag, trackSlotsFlag)
	command.Flags().Var((*decimal)(&d.grids), "grids", "put the slots on one of `G` grids, so that they span G times as many samples")
	command.Flags().Var((*decimal)(&d.sampleRate), "sample-rate", "work at this rate, from 8000 to 48000 `Hz`")
	return d
}

// givenFlag returns the name of one of the design's flags that the user gave, or "".
func (d *design) givenFlag() string {
	return firstGiven(d.command, "code", "slots", "pulses", "max-amplitude", "amplitudes", "tracks", "track-slots", "grids", "sample-rate")
}

// code builds the code, with defaults for what the flags leave out.
func (d *design) code() (codespec.Code, error) {
	if d.sampleRate < 8000 || d.sampleRate > 48000 {
		return codespec.Code{}, fmt.Errorf("--sample-rate %d: give 8000 to 48000, in Hz", d.sampleRate)
	}
	if d.grids < 1 {
		return codespec.Code{}, fmt.Errorf("--grids %d: give 1 or more", d.grids)
	}
	spec, changed := d.spec(), d.command.Flags().Changed
	switch {
	case changed("code"):
	case changed("tracks"), changed("track-slots"):
		spec.Code = "tracks"
	case changed("amplitudes"):
		spec.Code = "codebook"
	}
	var n int
	if !changed("track-slots") { // those tell the number of slots
		n = withDefault(spec, "n", 80)
	}
	k := withDefault(spec, "k", max(1, n/8))
	withDefault(spec, "max-amplitude", 4)
	if spec.Takes("max-amplitude") && !changed("track-slots") && (n < 1 || n > mpexc.MaxSlots || k < 1 || k > n) {
		return codespec.Code{}, fmt.Errorf("-n %s -k %s: give 1 to %d slots, and from 1 to as many pulses", spec.Shape["n"], spec.Shape["k"], mpexc.MaxSlots)
	}
	code, err := spec.Build()
	if err == nil && !code.Signed() {
		err = fmt.Errorf("the code %s has no signed pulses; use pulses, stacked, pvq, mpvq, codebook, tracks or a format", spec.Code)
	}
	return code, err
}

// withDefault returns one number of a shape, after giving it a default if the code needs it.
// What is no number is 0 here, and an error when the code is built.
func withDefault(spec codespec.Spec, key string, otherwise int) int {
	if _, given := spec.Shape[key]; !given && spec.Takes(key) {
		spec.Shape[key] = strconv.Itoa(otherwise)
	}
	if values, err := textio.Ints(spec.Shape[key]); err == nil && len(values) == 1 {
		return values[0]
	}
	return 0
}

// layout returns the frame of a codec around the code, or nil if the user gave none of the design's flags.
func (d *design) layout() (*bitstream.CustomLayout, error) {
	if d.givenFlag() == "" {
		return nil, nil
	}
	code, err := d.code()
	switch {
	case err != nil:
		return nil, err
	case code.Format != nil:
		return bitstream.NewFormatLayout(code.Format, d.grids, d.sampleRate)
	}
	return bitstream.NewCustomLayout(code.Book, d.grids, d.sampleRate)
}

// refuseTunedFlags returns an error if a code of the user's own comes with a flag of the four tuned rates.
func (d *design) refuseTunedFlags() error {
	given := d.givenFlag()
	switch flags := d.command.Flags(); {
	case given == "":
		return nil
	case flags.Changed("rate"):
		return fmt.Errorf("--rate picks one of our four tuned rates, and --%s asks for a code of your own, whose bit rate follows from its shape; give only one of them", given)
	case flags.Changed("dtx"):
		return errors.New("--dtx is only for our four tuned rates: with a code of your own, every frame has the same width")
	}
	return nil
}
