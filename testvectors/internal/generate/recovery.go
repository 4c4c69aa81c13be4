package main

import (
	"encoding/hex"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/testvectors/internal/codecvector"
)

// longRecovery writes a set whose output is turned down for all 20 frames after a gap, and no
// longer. Its frames keep repeating the past excitation, of which the shadow decoder has only an
// eighth. Of all gains, it takes that with which the output rises most when the 20 frames end.
func (m *maker) longRecovery() {
	const before, gap, watched, after = 8, 3, 20, 3
	speech := frozenLines("speech-6400")[30:][:before]
	data, err := hex.DecodeString(speech[before-1])
	check(err)
	var frame bitstream.Frame
	check(frame.Parse(data))
	layout, err := bitstream.LayoutOf(frame.Rate)
	check(err)

	var best []string
	most := 0.0
	for gain := range layout.GainCount() {
		frame.Subframes[0].GainIndex, frame.Subframes[1].GainIndex = gain, gain
		data, err := frame.Append(nil)
		check(err)
		lines := slices.Concat(speech, slices.Repeat([]string{codecvector.Lost}, gap), slices.Repeat([]string{hex.EncodeToString(data)}, watched+after))
		pcm, err := codecvector.Decode(strings.NewReader(strings.Join(lines, "\n")))
		check(err)
		end := testsignal.FromPCM(pcm[(before+gap+watched-1)*codec.FrameSamples:])
		if rise := end[codec.FrameSamples:][:codec.FrameSamples].Level() - end[:codec.FrameSamples].Level(); rise > most {
			best, most = lines, rise
		}
	}
	m.writeFrames("long-recovery", best)
}
