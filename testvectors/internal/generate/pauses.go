package main

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"io/fs"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/testvectors"
	"github.com/pulsecode/pulsecode/testvectors/internal/codecvector"
)

// pauses writes the sets with silence descriptors.
func (m *maker) pauses(speech []int16) {
	x := make(testsignal.Signal, 2*second)
	copy(x[second:second*5/4], testsignal.FromPCM(speech[second/2:]))
	pcm := x.Plus(testsignal.Noise(len(x), m.rng).Gain(-44).Tilt(-0.8)).PCM()

	encoder, err := codec.NewEncoder(6400, codec.EffortDefault)
	check(err)
	encoder.SetDTX(true)
	var frames [][]byte
	var lines []string
	for piece := range slices.Chunk(pcm, codec.FrameSamples) {
		frame, err := encoder.AppendFrame(nil, piece)
		check(err)
		frames, lines = append(frames, frame), append(lines, cmp.Or(hex.EncodeToString(frame), codecvector.Nothing))
	}
	m.writeFrames("pauses", lines)

	// Any descriptors, the lowest and the highest too, between speech and losses.
	random := []string{strings.Repeat("00", bitstream.DescriptorBytes), strings.Repeat("ff", bitstream.DescriptorBytes)}
	for i := range 14 {
		descriptor := make([]byte, bitstream.DescriptorBytes)
		m.rng.Read(descriptor)
		descriptor[0] = byte(6 * i)
		random = append(random, hex.EncodeToString(descriptor))
		random = append(random, [][]string{{codecvector.Nothing}, lines[52:54], {lines[55], codecvector.Lost}, {lines[55], codecvector.Lost, lines[56]}}[i%4]...)
	}
	m.writeFrames("random-descriptors", random)

	store := func(frames [][]byte) []byte {
		var file bytes.Buffer
		w := bitstream.NewWriter(&file)
		for _, frame := range frames {
			check(w.WritePacket(frame))
		}
		check(w.Finish(int64(len(frames)*codec.FrameSamples - codec.Delay - 11)))
		return file.Bytes()
	}
	file := store(frames[18:])
	m.writeFile("pauses", file)
	m.writeFile("pauses-damaged", slices.Delete(file, 100, 103))
	m.writeFile("pause-in-version-1", store(slices.Concat(frames[:10], frames[:40])))
}

// frozenLines returns the lines of a set that is there already.
func frozenLines(name string) []string {
	text, err := fs.ReadFile(testvectors.Embedded(), "codec/"+name+".frames")
	check(err)
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

// pausesWithoutPostfilter writes a set that enters and leaves a pause with the postfilter off. It is
// then switched on in the middle of another.
func (m *maker) pausesWithoutPostfilter() {
	lines := frozenLines("pauses")
	start := slices.IndexFunc(lines, func(line string) bool { return len(line) == 2*bitstream.DescriptorBytes })
	speech, pause := lines[52:58], lines[start:start+5]
	m.writeFrames("pauses-no-postfilter", slices.Concat([]string{codecvector.PostfilterOff},
		speech, pause, speech, pause[:3], []string{codecvector.PostfilterOn}, pause[3:], speech))
}
