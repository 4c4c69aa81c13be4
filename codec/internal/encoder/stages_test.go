package encoder

import (
	"math"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/kernel"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

// listen returns an Input that has taken x.
func listen(x testsignal.Signal) *Input {
	in := new(Input)
	in.Reset()
	for pcm := range slices.Chunk(x.PCM(), frame) {
		in.Push((*[frame]int16)(pcm), 0)
	}
	return in
}

func TestInputDropsDCAndFindsAResonance(t *testing.T) {
	offset := testsignal.Make(25*frame, func(int) float64 { return 3000 })
	in := listen(testsignal.Tone(len(offset), 1000).Gain(-20).Plus(offset))
	var mean float32
	for _, sample := range in.subframe(1, 0) {
		mean += sample / subframe
	}
	lsf := in.Spectrum()
	near := slices.IndexFunc(lsf[:], func(f float32) bool { return kernel.Abs(f-synth.Nyquist/4) < 400 })
	if kernel.Abs(mean) > 30 || !slices.IsSorted(lsf[:]) || near < 0 {
		t.Errorf("a mean of %.0f, and the LSFs %.0f", mean, lsf)
	}
}

func TestLSFSearchKnowsItsErrorAndGainsByItsBeam(t *testing.T) {
	book, rng := NewLSFCodebook(&synth.Trained), rand.New(rand.NewSource(1))
	var search LSFSearch
	var totals [2]float32
	for range 50 {
		lsf := listen(testsignal.Noise(2*frame, rng).Tilt(2*rng.Float64() - 1).Gain(-20)).Spectrum()
		for i, beam := range []int{1, maxLSFBeam} {
			choice, weights := search.Search(book, &lsf, synth.Trained.LSFMean, beam, 1)[0], lsf.Weights()
			var want float32
			for k, f := range lsf {
				f -= float32(synth.Trained.LSFMean[k])
				for stage, index := range choice.Indices {
					f -= float32(book.stages[stage][index][k])
				}
				want += weights[k] * f * f
			}
			totals[i] += want
			if kernel.Abs(choice.error-want) > 0.01*want {
				t.Fatalf("it claims an error of %g, and has %g", choice.error, want)
			}
		}
	}
	if totals[1] >= totals[0] {
		t.Errorf("the errors without and with a beam are %v", totals)
	}
}

func TestGainSearchFindsEveryEntry(t *testing.T) {
	for rate, entries := range synth.Trained.Gains {
		book := NewGainCodebook(entries)
		for i, entry := range entries {
			// The target is p·y + q·z, with y and z at right angles and each as strong as its part.
			p, q := Factors(entry)
			g := GainProblem{XX: p*p + 1, XY: p, YY: 1, XZ: 1 / q, ZZ: 1 / (q * q)}
			if index, err := book.Search(&g); index != i || err > 1e-4 {
				t.Errorf("%d: entry %d is found as %d, with the error %g", rate, i, index, err)
			}
		}
	}
}

func TestPitchSearchFindsEveryLag(t *testing.T) {
	aim := target{response: kernel.NewResponse(subframe)}
	aim.response.Set([]float32{1, 0.5})
	var excitation recent
	copy(excitation[:], testsignal.Noise(len(excitation), rand.New(rand.NewSource(1))).Gain(-30))
	for lag := range bitstream.LagCount {
		repeat(&excitation, lag)
		copy(aim.residual[:], excitation.now())
		aim.response.Convolve(aim.signal[:], excitation.now())
		if found := new(pitchSearch).search(&excitation, &aim, Best)[0]; found.lag != lag {
			t.Errorf("lag %d is found as %d", lag, found.lag)
		}
	}
}

func TestWeightingEasesUnderFormantsAndHarmonics(t *testing.T) {
	const period = 50
	in := listen(testsignal.Make(5*frame, func(i int) float64 {
		return 8000 * math.Exp(-float64(i%period)/15) * math.Sin(2*math.Pi*1000*float64(i%period)/sampleRate)
	}))
	var w weighting
	for i := range 2 {
		w.update(in, i, Best)
	}
	gain := func(frequency float64) float64 {
		out := make(testsignal.Signal, subframe)
		w.filter(out, testsignal.Tone(weightTaps+subframe, frequency))
		return out.Level()
	}
	if w.lag != period || w.harmonic < weightHarmonic/2 || gain(1000) > gain(2000)-6 {
		t.Errorf("lag %d, harmonic %.2f; %.0f dB at the formant and %.0f dB away from it", w.lag, w.harmonic, gain(1000), gain(2000))
	}
}

func TestThePathStaysInStepWithADecoder(t *testing.T) {
	layout, _ := bitstream.LayoutOf(6400)
	for _, effort := range []Effort{Fast, Default, Best} {
		e, decoder := New(NewCodebooks(&synth.Trained), effort), new(synth.Decoder)
		decoder.Reset(&synth.Trained)
		for pcm := range slices.Chunk(testsignal.Key(10*frame, 5).Gain(-20).PCM(), frame) {
			coded, err := e.Encode((*[frame]int16)(pcm), layout)
			if err != nil {
				t.Fatal(err)
			}
			decoder.Decode((*[frame]int16)(pcm), coded)
			if ours := float64(e.paths[0].decoder.Memory()[order-1]) / (1 << synth.SignalBits); math.Abs(ours-float64(pcm[frame-1])) > 0.5 {
				t.Fatalf("the encoder ends on %.1f, and the decoder on %d", ours, pcm[frame-1])
			}
		}
	}
}
