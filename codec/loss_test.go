package codec

import (
	"errors"
	"math"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

func span(x testsignal.Signal, frame, frames int) testsignal.Signal {
	return x[frame*FrameSamples:][:frames*FrameSamples]
}

func TestConcealContinuesAndFades(t *testing.T) {
	for _, period := range []int{20, 57, 80, 147} {
		frames := encodeFrames(t, newEncoder(t, 6400, EffortDefault), testsignal.Vowel(70*FrameSamples, period).PCM())
		clean := testsignal.FromPCM(decodeFrames(t, NewDecoder(), frames))
		// How well one frame is continued depends much on the encoder's choices in the frame before.
		var snrs []float64
		for lost := 15; lost < 46; lost++ {
			heard := testsignal.FromPCM(decodeFrames(t, NewDecoder(), append(frames[:lost:lost], nil)))
			snrs = append(snrs, span(clean, lost, 1).SNR(span(heard, lost, 1)))
		}
		slices.Sort(snrs)
		if median := snrs[len(snrs)/2]; median < 9 {
			t.Errorf("period %d: the first lost frame has a median SNR of %.1f dB", period, median)
		}
		clear(frames[20:50])
		lossy := testsignal.FromPCM(decodeFrames(t, NewDecoder(), frames))
		if fall := span(clean, 30, 1).Level() - span(lossy, 30, 1).Level(); fall < 30 || peak(span(lossy, 45, 5)) != 0 {
			t.Errorf("period %d: a gap is %.1f dB down after 200 ms, and peaks at %g after 500 ms", period, fall, peak(span(lossy, 45, 5)))
		}
	}
	if first := decodeFrames(t, NewDecoder(), [][]byte{nil}); peak(testsignal.FromPCM(first)) != 0 {
		t.Error("a loss before any frame is not silent")
	}
}

// backInStep returns the SNR against a decoder that lost nothing, 200 ms after each of many losses.
func backInStep(t *testing.T, pcm []int16) (snrs []float64) {
	const period = 23
	frames := encodeFrames(t, newEncoder(t, 6400, EffortDefault), pcm)
	clean := testsignal.FromPCM(decodeFrames(t, NewDecoder(), frames))
	for i := period; i < len(frames); i += period {
		frames[i] = nil
	}
	lossy := testsignal.FromPCM(decodeFrames(t, NewDecoder(), frames))
	for i := period + 11; i+2 <= len(frames); i += period {
		if span(clean, i, 2).Level() > clean.Level()-15 {
			snrs = append(snrs, span(clean, i, 2).SNR(span(lossy, i, 2)))
		}
	}
	slices.Sort(snrs)
	return snrs
}

func TestBackInStepWithin200ms(t *testing.T) {
	var pcm []int16
	for _, file := range testenv.Shared(t, "speech/dev/*.wav") {
		pcm = append(pcm, readSpeech(t, file)...)
	}
	snrs := backInStep(t, pcm)
	tenth, median := snrs[len(snrs)/10], snrs[len(snrs)/2]
	t.Logf("%d losses: worst %.1f dB, tenth %.1f dB, median %.1f dB", len(snrs), snrs[0], tenth, median)
	if tenth < 18 || median < 35 {
		t.Error("want 18 dB after nine losses in ten, and a median of 35 dB")
	}
}

// A steady sound is the hard case: its pitch gain near 1 would keep an error for ever.
func TestBackInStepOnSteadySounds(t *testing.T) {
	for name, x := range map[string]testsignal.Signal{"vowel": testsignal.Vowel(16000, 57), "tone": testsignal.Tone(16000, 440).Gain(-12)} {
		for _, rate := range bitstream.Rates() {
			frames := encodeFrames(t, newEncoder(t, rate, EffortDefault), x.PCM())
			clean := testsignal.FromPCM(decodeFrames(t, NewDecoder(), frames))
			// One loss is a matter of luck, and of the processor's rounding, so take the median of seven.
			var soons, laters []float64
			for lost := 15; lost < 43; lost += 4 {
				lossy := testsignal.FromPCM(decodeFrames(t, NewDecoder(), slices.Concat(frames[:lost], [][]byte{nil}, frames[lost+1:])))
				soons = append(soons, span(clean, lost+11, 2).SNR(span(lossy, lost+11, 2)))
				laters = append(laters, span(clean, lost+51, 2).SNR(span(lossy, lost+51, 2)))
			}
			soon, later := slices.Sorted(slices.Values(soons))[3], slices.Sorted(slices.Values(laters))[3]
			t.Logf("%s at %d: %.1f dB after 200 ms, %.1f dB after 1 s", name, rate, soon, later)
			if soon < 12 || later < 40 {
				t.Error("want 12 dB, and then 40 dB")
			}
		}
	}
}

// A gap that hides the end of a sound leaves the decoder loud where the stream is quiet.
func TestNoLossSetsOffABlast(t *testing.T) {
	vowel := testsignal.Vowel(10*FrameSamples, 57)
	pauses := slices.Concat(vowel, make(testsignal.Signal, 320), vowel, make(testsignal.Signal, 530), vowel.Gain(-15), vowel)
	for _, rate := range bitstream.Rates() {
		frames := encodeFrames(t, newEncoder(t, rate, EffortDefault), append(sample(t), pauses.PCM()...))
		clean := testsignal.FromPCM(decodeFrames(t, NewDecoder(), frames)).Levels()
		for gap, most := range map[int]float64{1: 12, 3: 15} {
			var shortfalls []float64
			before := NewDecoder()
			for at := 1; at+gap+20 < len(frames); at++ {
				decodeFrames(t, before, frames[at-1:at])
				after := *before
				lossy := testsignal.FromPCM(decodeFrames(t, &after, append(make([][]byte, gap), frames[at+gap:][:20]...))).Levels()
				if excess := testsignal.Burst(clean[at:], lossy, gap); excess > most {
					t.Errorf("%d: losing %d from frame %d is %.0f dB too loud", rate, gap, at, excess)
				}
				shortfalls = append(shortfalls, clean[at+gap+3]-lossy[gap+3])
			}
			// Muting would pass the test above.
			slices.Sort(shortfalls)
			if shortfalls[len(shortfalls)/2] > 3 {
				t.Errorf("%d: 60 ms after losing %d it is still %.1f dB too quiet", rate, gap, shortfalls[len(shortfalls)/2])
			}
		}
	}
}

func TestGoodStreamAfterAnHourOfRandomFrames(t *testing.T) {
	count := 3600 * 50
	if testing.Short() {
		count /= 60
	}
	d, rng := NewDecoder(), rand.New(rand.NewSource(1))
	frame, pcm := make([]byte, MaxFrameBytes), make([]int16, FrameSamples)
	for range count {
		rng.Read(frame)
		if err := d.Decode(pcm, frame[:bitstream.Rates()[rng.Intn(4)]/400]); err != nil {
			t.Fatal(err)
		}
	}
	good := encodeFrames(t, newEncoder(t, 6400, EffortDefault), sample(t))
	want, got := testsignal.FromPCM(decodeFrames(t, NewDecoder(), good)), testsignal.FromPCM(decodeFrames(t, d, good))
	if snr := want[20*FrameSamples:].SNR(got[20*FrameSamples:]); snr < 40 || math.IsNaN(snr) {
		t.Errorf("%.1f dB from a fresh decoder's output", snr)
	}
}

// Whatever came before, a long gap must end in silence: no state may be stuck or unstable.
func FuzzDecoder(f *testing.F) {
	for rate := range uint8(4) {
		f.Add(slices.Repeat([]byte{0xFE}, 600), rate)
		f.Add(slices.Concat(encodeFrames(f, newEncoder(f, bitstream.Rates()[rate], EffortFast), sample(f)[4000:5000])...), rate)
	}
	f.Fuzz(func(t *testing.T, data []byte, rate uint8) {
		var frames [][]byte
		for length := bitstream.Rates()[rate%4] / 400; len(data) >= length && len(frames) < 100; data = data[length:] {
			frames = append(frames, data[:length])
			if data[0] == 0 {
				frames = append(frames, nil)
			}
		}
		pcm := decodeFrames(t, NewDecoder(), append(frames, make([][]byte, 60)...))
		if last := peak(testsignal.FromPCM(pcm[len(pcm)-FrameSamples:])); last > 1 {
			t.Fatalf("a peak of %g after 1.2 s of loss", last)
		}
	})
}

// The lost frames may have been the descriptors that start a pause.
func TestAnEmptyFrameAfterALossIsConcealed(t *testing.T) {
	frames := encodeFrames(t, newEncoder(t, 6400, EffortFast), sample(t)[4000:6000])
	lost := decodeFrames(t, NewDecoder(), slices.Concat(frames, [][]byte{nil, nil, nil}, frames))
	d := NewDecoder()
	if empty := decodeFrames(t, d, slices.Concat(frames, [][]byte{nil, {}, {}}, frames)); !slices.Equal(empty, lost) {
		t.Error("empty frames sound other than lost ones")
	}
	pcm := make([]int16, FrameSamples)
	afterSpeech := d.Decode(pcm, nil)
	_ = d.Conceal(pcm)
	d.Reset()
	if afterReset := d.Decode(pcm, nil); !errors.Is(afterSpeech, ErrRate) || !errors.Is(afterReset, ErrRate) {
		t.Errorf("with no loss before it, an empty frame gives %v and %v", afterSpeech, afterReset)
	}
}
