package codec

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"math"
	"math/rand"
	"slices"
	"testing"
	"time"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/mpexc"
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

var shapeCount = flag.Int("shapes", 8, "how many random shapes must be stable")

func customLayout(t testing.TB, name, shape string, grids, sampleRate int) *bitstream.CustomLayout {
	t.Helper()
	code, err := codespec.Parse(name, "", shape).Build()
	if err != nil {
		t.Fatal(err)
	}
	layout, err := bitstream.NewCustomLayout(code.Book, grids, sampleRate)
	if code.Format != nil {
		layout, err = bitstream.NewFormatLayout(code.Format, grids, sampleRate)
	}
	if err != nil {
		t.Fatal(err)
	}
	return layout
}

func g7231Shape(t testing.TB) *bitstream.CustomLayout {
	return customLayout(t, "pulses", "n=30 k=6 max-amplitude=1", 2, 8000)
}

func bufferOf(pcm []int16, sampleRate int) *audio.IntBuffer {
	buffer := &audio.IntBuffer{Format: &audio.Format{NumChannels: 1, SampleRate: sampleRate}}
	for _, sample := range pcm {
		buffer.Data = append(buffer.Data, int(sample))
	}
	return buffer
}

// encodeCustom hands pcm to a new encoder, in pieces of chunk samples.
func encodeCustom(t testing.TB, layout *bitstream.CustomLayout, effort Effort, pcm []int16, chunk int) (frames [][]byte) {
	t.Helper()
	e, err := NewCustomEncoder(layout, effort)
	if err != nil {
		t.Fatal(err)
	}
	for piece := range slices.Chunk(pcm, chunk) {
		more, err := e.Encode(bufferOf(piece, layout.Dimensions().SampleRate))
		if err != nil {
			t.Fatal(err)
		}
		frames = append(frames, more...)
	}
	last, err := e.Flush()
	if err != nil {
		t.Fatal(err)
	}
	return append(frames, last...)
}

func decodeCustom(t testing.TB, layout *bitstream.CustomLayout, frames [][]byte) testsignal.Signal {
	t.Helper()
	var heard audio.IntBuffer
	if err := NewCustomDecoder(layout).Decode(&heard, frames...); err != nil {
		t.Fatal(err)
	}
	return testsignal.Make(len(heard.Data), func(i int) float64 { return float64(heard.Data[i]) })
}

func TestMorePulsesAndMoreEffortSoundBetter(t *testing.T) {
	t.Parallel()
	pcm, last := sample(t)[:12000], 0.0
	for _, step := range []struct {
		name, shape string
		grids       int
		effort      Effort
		least       float64 // segmental SNR, dB
	}{
		{"pulses", "n=30 k=6 max-amplitude=1", 2, EffortFast, 8.5}, {"pulses", "n=30 k=6 max-amplitude=1", 2, EffortDefault, 9},
		{"amr-nb-35", "", 1, EffortDefault, 12.5}, {"pvq", "n=40 k=40", 1, EffortDefault, 19},
	} {
		layout := customLayout(t, step.name, step.shape, step.grids, 8000)
		snr := testsignal.FromPCM(pcm).SegmentalSNR(decodeCustom(t, layout, encodeCustom(t, layout, step.effort, pcm, len(pcm))))
		if snr < step.least || snr <= last {
			t.Errorf("%+v has a segmental SNR of %.1f dB, after %.1f dB", step, snr, last)
		}
		last = snr
	}
}

func randomShape(rng *rand.Rand) (name, shape string, grids, sampleRate int) {
	n := 1 + rng.Intn([]int{8, 64, 64, 200}[rng.Intn(4)])
	k := 1 + rng.Intn(min(n, 12))
	choice := [][2]string{
		{"pulses", fmt.Sprintf("n=%d k=%d max-amplitude=%d", n, k, []int{1, 3, 32767}[rng.Intn(3)])},
		{[]string{"stacked", "pvq", "mpvq"}[rng.Intn(3)], fmt.Sprintf("n=%d k=%d", n, rng.Intn(40))},
		{"tracks", fmt.Sprintf("n=%d tracks=%d,%d", n+1, k, rng.Intn(3))},
		{"codebook", fmt.Sprintf("n=%d amplitudes=%d,1/2", n+1, k)},
		{standard.Names()[rng.Intn(len(standard.Names()))], ""},
	}[rng.Intn(5)]
	return choice[0], choice[1], []int{1, 1, 2, 3, 5}[rng.Intn(5)], []int{8000, 8000, 11025, 16000, 22050, 48000}[rng.Intn(6)]
}

// A hard signal lasts 0.3 s, and silence follows. The output must never be much louder than the input, and must end in silence too.
func TestHardSignalsAreStableAtAnyShape(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewSource(1))
	for range *shapeCount {
		name, shape, grids, rate := randomShape(rng)
		layout, n := customLayout(t, name, shape, grids, rate), 3*rate/10
		frequency := 20 * math.Pow(200, rng.Float64()) // a Signal takes its rate for 8 kHz, so this reaches half of any rate
		for what, x := range map[string]testsignal.Signal{
			"silence":                                make(testsignal.Signal, n),
			"DC":                                     slices.Repeat(testsignal.Signal{-32768}, n),
			fmt.Sprintf("a tone of %.0f", frequency): testsignal.Tone(n, frequency),
			"a square wave":                          testsignal.Tone(n, frequency).Gain(60),
		} {
			pcm := append(x.PCM(), make([]int16, 3*rate/10)...)
			y := decodeCustom(t, layout, encodeCustom(t, layout, EffortFast, pcm, len(pcm)))
			x = testsignal.FromPCM(pcm[:n])
			// After DC, the input's high-pass still rings, 40 dB down.
			switch tail := y[len(pcm)-rate/50 : len(pcm)]; {
			case what == "silence" && peak(y) > 0:
				t.Errorf("%s %s on %d grids at %d Hz: silence gives a peak of %g", name, shape, grids, rate, peak(y))
			case what != "silence" && (y[:n].Level() > x.Level()+2 || x.SNR(y[:n]) < -1 || tail.Level() > x.Level()-30):
				t.Errorf("%s %s on %d grids at %d Hz: %s of %.0f dB gives %.0f dB at an SNR of %.1f dB, and %.0f dB at the end",
					name, shape, grids, rate, what, x.Level(), y[:n].Level(), x.SNR(y[:n]), tail.Level())
			}
		}
	}
}

func TestCustomFramesDoNotDependOnThePieces(t *testing.T) {
	layout, pcm := g7231Shape(t), sample(t)[2000:3201]
	whole := encodeCustom(t, layout, EffortDefault, pcm, len(pcm))
	if pieces := encodeCustom(t, layout, EffortDefault, pcm, 7); len(whole) != 6 || !slices.EqualFunc(whole, pieces, bytes.Equal) {
		t.Errorf("1201 samples give %d frames at once, and %d other ones in pieces; want the same 6", len(whole), len(pieces))
	}
}

func writeCustomFile(t testing.TB, layout *bitstream.CustomLayout, pcm []int16) []byte {
	t.Helper()
	var file bytes.Buffer
	e, err := NewCustomEncoder(layout, EffortFast)
	w := NewCustomWriter(&file, e)
	if err := errors.Join(err, w.Write(pcm), w.Close()); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func readAnyFile(file []byte, limit time.Duration) (pcm []int16, damages int, err error) {
	r, err := NewAnyReader(bytes.NewReader(file), NewDecoder())
	if err != nil {
		return nil, 0, err
	}
	r.SetMaxDuration(limit)
	for piece := make([]int16, 1000); err == nil; {
		var n int
		n, err = r.Read(piece)
		pcm = append(pcm, piece[:n]...)
		if errors.Is(err, bitstream.ErrDamaged) {
			damages, err = damages+1, nil
		}
	}
	return pcm, damages, err
}

func TestCustomFilesKeepLengthAndTiming(t *testing.T) {
	layout := customLayout(t, "amr-wb-36", "", 1, 11025)
	frame := layout.Dimensions().FrameSamples
	for _, length := range []int{0, 1, frame - 1, frame, frame + 1, 15 * frame} {
		pcm := sample(t)[2000:][:length]
		want := decodeCustom(t, layout, encodeCustom(t, layout, EffortFast, pcm, frame)).PCM()[:length]
		if got, damages, err := readAnyFile(writeCustomFile(t, layout, pcm), 0); !slices.Equal(got, want) || damages > 0 || !errors.Is(err, io.EOF) {
			t.Errorf("a file of %d samples gives %d, with %d damages and %v; want what its frames give", length, len(got), damages, err)
		}
	}
	file := writeCustomFile(t, layout, sample(t)[:3000])
	if got, _, err := readAnyFile(file, 200*time.Millisecond); len(got) != 2205 || !errors.Is(err, ErrTooLong) {
		t.Errorf("a limit of 0.2 s at 11025 Hz gives %d samples and %v", len(got), err)
	}
	if _, err := NewReader(bytes.NewReader(file), NewDecoder()); !errors.Is(err, bitstream.ErrVersion) {
		t.Errorf("NewReader, whose callers expect 8 kHz, gives %v", err)
	}
}

func TestACustomDecoderFadesAndGetsBackInStep(t *testing.T) {
	t.Parallel()
	layout := g7231Shape(t)
	const frame, lostFrom, lostTo = 240, 20, 36
	for what, pcm := range map[string][]int16{
		"speech": sample(t)[:16000], "a vowel": testsignal.Vowel(16000, 57).PCM(), "a tone": testsignal.Tone(16000, 440).Gain(-6).PCM(),
	} {
		frames := encodeCustom(t, layout, EffortDefault, pcm, len(pcm))
		clean := decodeCustom(t, layout, frames)
		clear(frames[lostFrom:lostTo])
		lossy := decodeCustom(t, layout, frames)
		if start := lossy[lostFrom*frame:][:frame/3]; start.Level() < clean[lostFrom*frame:][:frame/3].Level()-12 {
			t.Errorf("%s: the gap starts at %.0f dB, and does not continue the sound", what, start.Level())
		}
		if end := lossy[(lostTo-1)*frame:][:frame]; peak(end) > 0 {
			t.Errorf("%s: the gap ends with a peak of %g, want silence", what, peak(end))
		}
		if from := lostTo*frame + 4000; clean[from:].SNR(lossy[from:]) < 25 {
			t.Errorf("%s: from 0.5 s after the gap, the SNR against a clean decode is %.0f dB", what, clean[from:].SNR(lossy[from:]))
		}
	}
}

func TestCustomCodersRefuseBadInput(t *testing.T) {
	layout := g7231Shape(t)
	e, _ := NewCustomEncoder(layout, EffortDefault)
	for buffer, want := range map[audio.Buffer]error{
		bufferOf([]int16{1}, 16000): mpexc.ErrShape, bufferOf([]int16{1000}, 8000).AsFloatBuffer(): mpexc.ErrSignal,
	} {
		if _, err := e.Encode(buffer); !errors.Is(err, want) {
			t.Errorf("%+v gives %v, want %v", buffer, err, want)
		}
	}
	if _, err := NewCustomEncoder(layout, 7); !errors.Is(err, ErrEffort) {
		t.Errorf("the effort 7 gives %v", err)
	}
	frames := encodeCustom(t, layout, EffortFast, sample(t)[2000:2720], 240)
	want := decodeCustom(t, layout, [][]byte{frames[0], nil, frames[2]})
	for bad, cause := range map[string]error{"short": bitstream.ErrRate, string(bytes.Repeat([]byte{255}, 26)): pulsepos.ErrIndex} {
		var got audio.IntBuffer
		err := NewCustomDecoder(layout).Decode(&got, frames[0], []byte(bad), frames[2])
		if !errors.Is(err, cause) || !slices.Equal(got.Data, bufferOf(want.PCM(), 8000).Data) {
			t.Errorf("the frame %x gives %v; want %v, and the sound of a lost frame", bad, err, cause)
		}
	}
}

func TestACustomEncoderTakesFloatsUpToFour(t *testing.T) {
	e, _ := NewCustomEncoder(g7231Shape(t), EffortFast)
	for sample, want := range map[float64]error{-4.001: mpexc.ErrSignal, -4: nil, 4: nil, 4.001: mpexc.ErrSignal} {
		buffer := &audio.FloatBuffer{Format: &audio.Format{NumChannels: 1, SampleRate: 8000}, Data: []float64{sample}}
		if _, err := e.Encode(buffer); !errors.Is(err, want) {
			t.Errorf("the sample %g gives %v, want %v", sample, err, want)
		}
	}
}

func TestCustomCodersNeedALayout(t *testing.T) {
	for _, layout := range []*bitstream.CustomLayout{nil, {}} {
		_, encoderErr := NewCustomEncoder(layout, EffortFast)
		decoderErr := NewCustomDecoder(layout).Decode(new(audio.IntBuffer))
		if !errors.Is(encoderErr, fs.ErrInvalid) || !errors.Is(decoderErr, fs.ErrInvalid) {
			t.Errorf("the layout %v gives %v and %v, want fs.ErrInvalid", layout, encoderErr, decoderErr)
		}
	}
}

// So memory is flat over a recording of any length.
func TestCustomCodersDoNotAllocate(t *testing.T) {
	layout, pcm := g7231Shape(t), sample(t)[:4800]
	e, _ := NewCustomEncoder(layout, EffortDefault)
	w, d, heard := NewCustomWriter(io.Discard, e), NewCustomDecoder(layout), new(audio.IntBuffer)
	frames := encodeCustom(t, layout, EffortFast, pcm, len(pcm))
	testenv.NoAllocs(t, "Write", func() { _ = w.Write(pcm[:960]) })
	testenv.NoAllocs(t, "Decode", func() { _ = d.Decode(heard, frames...) })
}

func FuzzCustomDecoder(f *testing.F) {
	f.Add(int64(1), bytes.Repeat([]byte{0x1f, 0x03, 0x77}, 300))
	f.Add(int64(2), make([]byte, 500))
	f.Fuzz(func(t *testing.T, seed int64, data []byte) {
		name, shape, grids, rate := randomShape(rand.New(rand.NewSource(seed)))
		layout := customLayout(t, name, shape, grids, rate)
		frames := slices.Collect(slices.Chunk(data, layout.Dimensions().FrameBytes))
		var heard audio.IntBuffer
		_ = NewCustomDecoder(layout).Decode(&heard, frames...) // it conceals what it refuses
		if want := len(frames) * layout.Dimensions().FrameSamples; len(heard.Data) != want {
			t.Errorf("%d frames give %d samples, want %d", len(frames), len(heard.Data), want)
		}
	})
}

func BenchmarkCustom(b *testing.B) {
	layout, pcm := g7231Shape(b), sample(b)
	frames := encodeCustom(b, layout, EffortDefault, pcm, len(pcm))
	b.Run("encode", func(b *testing.B) {
		for range b.N {
			encodeCustom(b, layout, EffortDefault, pcm, len(pcm))
		}
	})
	b.Run("decode", func(b *testing.B) {
		d, heard := NewCustomDecoder(layout), new(audio.IntBuffer)
		for range b.N {
			_ = d.Decode(heard, frames...)
		}
	})
}
