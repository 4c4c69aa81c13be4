package codec

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/rand"
	"reflect"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

func dtxEncoder(t testing.TB) *Encoder {
	e := newEncoder(t, 6400, EffortDefault)
	e.SetDTX(true)
	return e
}

// call returns speech from 4 s to 6 s, in 9 s of noise with some tilt.
func call(t testing.TB, tilt float64) testsignal.Signal {
	x := make(testsignal.Signal, 9*SampleRate)
	copy(x[4*SampleRate:6*SampleRate], testsignal.FromPCM(sample(t)))
	noise := testsignal.Noise(len(x), rand.New(rand.NewSource(1))).Gain(-30).Tilt(tilt)
	return x.Plus(noise.Gain(45 - noise.Level()))
}

func isSpeech(frame []byte) bool { return len(frame) > bitstream.DescriptorBytes }

func TestComfortNoiseMatchesTheBackground(t *testing.T) {
	for _, tilt := range []float64{0, -0.7, -0.97, 0.9} {
		x := call(t, tilt)
		frames := encodeFrames(t, dtxEncoder(t), x.PCM())
		y := testsignal.FromPCM(decodeFrames(t, NewDecoder(), frames))
		noise, comfort := x[SampleRate:4*SampleRate], y[SampleRate:4*SampleRate]
		if change := comfort.Level() - noise.Level(); math.Abs(change) > 2 || slices.ContainsFunc(frames[50:199], isSpeech) {
			t.Errorf("tilt %g: the level changes by %.1f dB, or there is no pause", tilt, change)
		}
		for low := 125.0; low < 4000; low *= 2 {
			if change := comfort.Band(low, 1.99*low).Level() - noise.Band(low, 1.99*low).Level(); math.Abs(change) > 3 {
				t.Errorf("tilt %g: the octave from %g Hz changes by %.1f dB", tilt, low, change)
			}
		}
		// The first and the last 60 ms of each pause, beside those outside it.
		for i := 4; i+3 < len(frames); i++ {
			jump := span(y, i, 3).Level() - span(y, i-3, 3).Level() - (span(x[Delay:], i-1, 3).Level() - span(x[Delay:], i-4, 3).Level())
			if isSpeech(frames[i]) != isSpeech(frames[i-1]) && (math.Abs(jump) > 4 || peak(span(y, i-1, 2)) > 2*peak(span(x, i-2, 3))) {
				t.Errorf("tilt %g: a jump of %.1f dB or a click at frame %d", tilt, jump, i)
			}
		}
	}
}

func TestDigitalSilenceStaysSilentInAPause(t *testing.T) {
	frames := encodeFrames(t, dtxEncoder(t), append(sample(t)[:8000], make([]int16, 8000)...))
	if y := testsignal.FromPCM(decodeFrames(t, NewDecoder(), frames)); slices.ContainsFunc(frames[70:], isSpeech) || peak(y[12000:]) != 0 {
		t.Errorf("it peaks at %g", peak(y[12000:]))
	}
}

func TestLossesAroundAPauseDoLittleHarm(t *testing.T) {
	frames := encodeFrames(t, dtxEncoder(t), call(t, -0.7).PCM())
	clean := testsignal.FromPCM(decodeFrames(t, NewDecoder(), frames))
	for i := 1; i+20 < len(frames); i++ {
		if len(frames[i]) == 0 || isSpeech(frames[i]) && isSpeech(frames[i-1]) {
			continue
		}
		lossy := testsignal.FromPCM(decodeFrames(t, NewDecoder(), slices.Concat(frames[:i], [][]byte{nil}, frames[i+1:])))
		burst, change := testsignal.Burst(clean.Levels(), lossy.Levels(), i), span(lossy, i+1, 10).Level()-span(clean, i+1, 10).Level()
		if speech := span(clean, 240, 50); burst > 6 || math.Abs(change) > 3 || speech.SNR(span(lossy, 240, 50)) < 40 {
			t.Errorf("losing frame %d: a burst of %.0f dB, and a change of %.1f dB", i, burst, change)
		}
	}
}

func TestCallsNeedHalfTheBits(t *testing.T) {
	var bytes, frames int
	for _, file := range testenv.Shared(t, "speech/calls/*.wav") {
		coded := encodeFrames(t, dtxEncoder(t), readSpeech(t, file))
		bytes, frames = bytes+len(slices.Concat(coded...)), frames+len(coded)
	}
	if share := float64(bytes) / float64(16*frames); share > 0.55 {
		t.Errorf("%.1f%% of the bits", 100*share)
	}
}

func TestDTXSwitchesResetsAndDoesNotAllocate(t *testing.T) {
	e, d, pcm := dtxEncoder(t), NewDecoder(), call(t, 0).PCM()
	first := encodeFrames(t, e, pcm)
	e.Reset()
	if !reflect.DeepEqual(encodeFrames(t, e, pcm), first) {
		t.Error("after Reset it gives other frames")
	}
	e.SetDTX(false)
	if !isSpeech(encodeFrames(t, e, pcm[:FrameSamples])[0]) {
		t.Error("it stays in the pause")
	}
	e.SetDTX(true)
	packet, out, at := make([]byte, MaxFrameBytes), make([]int16, FrameSamples), 0
	testenv.NoAllocs(t, "a second with DTX", func() {
		for range 50 {
			packet, _ = e.AppendFrame(packet[:0], pcm[at:][:FrameSamples])
			if err := d.Decode(out, packet); err != nil {
				t.Fatal(err)
			}
			at = (at + FrameSamples) % len(pcm)
		}
	})
	d.Reset()
	if !errors.Is(d.Decode(out, nil), ErrRate) {
		t.Error("no bytes are a frame before any descriptor")
	}
}

func TestOnlyAFileWithPausesHasTheNewVersion(t *testing.T) {
	store := func(e *Encoder, pcm []int16) []byte {
		var file bytes.Buffer
		w := NewWriter(&file, e)
		if err := errors.Join(w.Write(pcm), w.Close()); err != nil {
			t.Fatal(err)
		}
		return file.Bytes()
	}
	tone := testsignal.Tone(3*SampleRate, 440).Gain(-20).PCM()
	if !bytes.Equal(store(dtxEncoder(t), tone), store(newEncoder(t, 6400, EffortDefault), tone)) {
		t.Error("DTX changes a file without pauses")
	}
	pcm := slices.Concat(tone, call(t, -0.5).PCM()[:70001])
	frames := encodeFrames(t, dtxEncoder(t), append(slices.Clone(pcm), make([]int16, 2*FrameSamples)...))
	file := store(dtxEncoder(t), pcm)
	got, damages := readFile(t, file, 1000, nil)
	if want := decodeFrames(t, NewDecoder(), frames)[Delay:][:len(pcm)]; file[len(bitstream.Magic)] != 2 || damages != 0 || !slices.Equal(got, want) {
		t.Errorf("version %d, %d damages, %d samples of %d", file[len(bitstream.Magic)], damages, len(got), len(want))
	}
	if sent := len(slices.Concat(frames...)); len(file) > sent+sent/20+64 {
		t.Errorf("%d bytes of frames take %d", sent, len(file))
	}
}

// Whatever descriptors came before, a silent one must end in silence.
func FuzzDescriptor(f *testing.F) {
	f.Add(uint64(math.MaxUint64), uint64(0))
	f.Add(uint64(127), uint64(0x1234567890ABCDEF))
	f.Fuzz(func(t *testing.T, first, second uint64) {
		silent, _ := (&bitstream.Descriptor{LSF: [12]int{20, 35, 48, 60, 72, 82, 92, 102, 112, 121, 130, 138}}).Append(nil)
		frames := [][]byte{binary.LittleEndian.AppendUint64(nil, first), nil, make([]byte, 16), binary.LittleEndian.AppendUint64(nil, second), nil, silent}
		var parsed bitstream.Descriptor
		if err := parsed.Parse(frames[0]); err != nil {
			t.Fatal(err)
		}
		pcm := decodeFrames(t, NewDecoder(), append(frames, make([][]byte, 60)...))
		if last := peak(testsignal.FromPCM(pcm[len(pcm)-FrameSamples:])); last > 0 {
			t.Fatalf("a peak of %g after 1.2 s of silence", last)
		}
	})
}
