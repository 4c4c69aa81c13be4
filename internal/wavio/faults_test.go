package wavio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/zaf/g711"

	"github.com/pulsecode/pulsecode/internal/riff"
	"github.com/pulsecode/pulsecode/internal/testenv"
)

func floats(pcm []int16, scale float32) (data []byte) {
	for _, x := range pcm {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(scale*float32(x)))
	}
	return data
}

func TestAWrongBlockSizeDoesNoHarm(t *testing.T) {
	for _, f := range []form{plain, {riff.TagPCM, 16, 2, 2, 8000, false, false}, {riff.TagPCM, 24, 3, 1, 8000, false, false}} {
		want := ramp()
		want[1] += 77 // so that packed samples cannot pass for padded ones
		for block := range 9 {
			format := f.format()
			format[20] = byte(block)
			checkReads(t, "blocks", f.file(format, f.chunk("data", f.samples(want))), want)
		}
	}
}

func TestCoolEditsFloats(t *testing.T) {
	f := form{riff.TagPCM, 32, 4, 1, 8000, false, false}
	marked := f.chunk("fmt ", append(f.format()[8:], 2, 0, 1, 0))
	checkReads(t, "on a scale of 16 bits", f.file(marked, f.chunk("data", floats(ramp(), 1))), ramp())
	f.bits = 24
	checkReads(t, "on a scale of 24 bits", f.file(f.format(), f.chunk("data", floats(ramp(), 256))), ramp())
}

func TestLostSoundGetsAWarning(t *testing.T) {
	stereo, eight := form{riff.TagPCM, 16, 2, 2, 8000, false, false}, form{riff.TagPCM, 16, 2, 8, 8000, false, false}
	float, wide := form{riff.TagFloat, 32, 4, 1, 8000, false, false}, form{riff.TagPCM, 16, 4, 1, 8000, false, false}
	spread := func(gains ...int16) (pcm []int16) {
		for _, x := range ramp() {
			for _, gain := range gains {
				pcm = append(pcm, gain*x)
			}
		}
		return pcm
	}
	for _, c := range []struct {
		form    form
		data    []byte
		channel int
		want    string
	}{
		{stereo, plain.samples(spread(1, -1)), 0, "loses 100% of the sound, as the 2 channels cancel or most are empty; take one with --channel"},
		{stereo, plain.samples(append(spread(1, 1), spread(1, -1)...)), 0, "loses 4"},
		{eight, plain.samples(spread(1, 0, 0, 0, 0, 0, 0, 0)), 0, "--channel"},
		{stereo, plain.samples(spread(1, 0)), 2, "channel 2 is silent"},
		{stereo, plain.samples(spread(1, 0)), 0, ""},
		{stereo, plain.samples(spread(1, -1)), 1, ""},
		{float, floats([]int16{1, -8, 0, 0}, 0.5), 0, "peak is 4 times full scale, so 25% of the samples clipped"},
		{float, floats([]int16{1, -1}, 1), 0, ""},
		{float, floats(ramp(), 1e-10), 0, "silence in 16 bits"},
		{float, floats([]int16{0, 0}, float32(math.Inf(1))), 0, "2 of 2 samples are not numbers"},
		{wide, plain.samples(ramp()), 0, "blocks of 4 bytes"},
	} {
		file := c.form.file(c.form.format(), c.form.chunk("data", c.data))
		if _, warning, err := read(bytes.NewReader(file), Options{Channel: c.channel}); err != nil || !strings.Contains(warning, c.want) || c.want == "" && warning != "" {
			t.Errorf("%q, %v; want %q", warning, err, c.want)
		}
	}
}

func TestFilesWithoutAHeaderGoByTheirNames(t *testing.T) {
	quiet := slices.Repeat([]int16{8, 8, 24, -8}, 300)
	for name, f := range map[string]form{
		"a.alaw": {riff.TagALaw, 8, 1, 1, 8000, false, false}, "a.ULAW": {riff.TagMuLaw, 8, 1, 1, 8000, false, false},
		"a.sln": plain, "a.sln16": {riff.TagPCM, 16, 2, 1, 16000, false, false},
	} {
		data := f.samples(append(quiet, ramp()...))
		withHeader := f.file(f.format(), f.chunk("data", data))
		want, _, _ := read(bytes.NewReader(withHeader), Options{})
		for _, file := range [][]byte{data, withHeader} {
			if got, warning, err := read(bytes.NewReader(file), Options{Name: name}); err != nil || warning != "" || len(got) == 0 || !slices.Equal(got, want) {
				t.Errorf("%s: %d samples, %q, %v", name, len(got), warning, err)
			}
		}
		if _, warning, _ := read(bytes.NewReader(data[:100]), Options{Name: name, Raw: true}); (warning == "") != (f == plain) {
			t.Errorf("%s as raw PCM: %q", name, warning)
		}
	}
	for _, pause := range [][]byte{{g711.EncodeAlawFrame(8)}, {0xFF, 0xFB, 0x7E, 0xFE}, {0xFF, 0xF1, 0x7E, 0x7C}} {
		if _, _, err := read(bytes.NewReader(bytes.Repeat(pause, 3000)), Options{}); !errors.Is(err, ErrNotWAV) {
			t.Errorf("a pause of % x in G.711: %v", pause, err)
		}
	}
}

func TestOtherPeoplesFaults(t *testing.T) {
	for name, want := range map[string]int{
		"align-1-mono.wav": 4000, "align-4-mono.wav": 4000, "id3-first.wav": 4000, "pad-not-zero.wav": 4000, "two-data.wav": 4000,
		"empty-rf64.wav": 0, "stream-then-list.wav": 4800, "idle-start.alaw": 4800, "gstreamer-pipe.wav": 36803, "float-tagged-pcm.wav": 36803,
	} {
		pcm, warning, err := read(bytes.NewReader(testenv.ReadFile(t, testenv.Shared(t, "faults/"+name)[0])), Options{Name: name})
		if len(pcm) != want || warning != "" || err != nil {
			t.Errorf("%s: %d samples, %q, %v", name, len(pcm), warning, err)
		}
		if speech, _ := ReadFile("../../samples/speech.wav"); want == len(speech) && !slices.Equal(pcm, speech) {
			t.Errorf("%s is not the sample", name)
		}
	}
}
