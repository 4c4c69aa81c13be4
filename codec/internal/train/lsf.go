package main

import (
	"fmt"
	"math"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/encoder"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/parallel"
)

// An lsfSample is the spectrum of one frame, and how it was last quantized.
type lsfSample struct {
	lsf, weights encoder.LSF
	choice       encoder.LSFChoice
}

const (
	// loudnessExponent, on a frame's energy, lets loud frames count somewhat more.
	loudnessExponent = 0.12
	// lsfSpread is the size of a stage's random first entries, about 20 Hz.
	lsfSpread = 160
	// lsfRounds is how many rounds of k-means one pass is.
	lsfRounds = 6
)

// trainLSF adds the stages one by one, and then refines them together. Each round
// quantizes the recordings with the decoder's own prediction.
func (t *trainer) trainLSF() {
	samples := make([][]lsfSample, len(t.recordings))
	parallel.Each(len(samples), 0, func(i int) { samples[i] = spectra(t.recordings[i]) })
	var sum [synth.Order]float64
	count := 0.0
	for _, recording := range samples {
		for j := range recording {
			count++
			for k, f := range &recording[j].lsf {
				sum[k] += float64(f)
			}
		}
	}
	for k := range sum {
		t.tables.LSFMean[k] = int32(sum[k] / count)
	}

	stages := &t.tables.LSFStages
	for stage := range stages {
		stages[stage] = make([][synth.Order]int16, 1) // stands for none
	}
	for stage, size := range bitstream.LSFCounts() {
		stages[stage] = make([][synth.Order]int16, size)
		for j := range stages[stage] {
			for k := range synth.Order {
				stages[stage][j][k] = saturate(lsfSpread * t.rng.NormFloat64())
			}
		}
		for range lsfRounds * t.Passes / 2 {
			t.refineLSF(samples, 1, stage+1)
		}
	}
	for pass := range t.Passes {
		var distortion float64
		for range lsfRounds {
			distortion = t.refineLSF(samples, 4, len(stages))
		}
		t.Log(fmt.Sprintf("LSF, pass %d: distortion %.1f", pass+1, distortion/count))
	}
}

func spectra(pcm []int16) (samples []lsfSample) {
	var input encoder.Input
	input.Reset()
	eachFrame(pcm, func(frame *[bitstream.FrameSamples]int16) {
		input.Push(frame, 0)
		energy := 1e3
		for _, x := range frame {
			energy += float64(x) * float64(x)
		}
		s := lsfSample{lsf: input.Spectrum()}
		s.weights = s.lsf.Weights()
		for k := range s.weights {
			s.weights[k] *= float32(math.Pow(energy, loudnessExponent))
		}
		samples = append(samples, s)
	})
	return samples
}

// refineLSF quantizes the samples, moves the entries of the first stages to their
// centroids, and returns the distortion that is left.
func (t *trainer) refineLSF(samples [][]lsfSample, beam, stages int) (distortion float64) {
	codebook := encoder.NewLSFCodebook(&t.tables)
	parallel.Each(len(samples), 0, func(i int) {
		var decoder synth.Synthesizer
		var finder encoder.LSFSearch
		decoder.Reset(&t.tables)
		for j := range samples[i] {
			s := &samples[i][j]
			s.choice = finder.Search(codebook, &s.lsf, decoder.PredictLSF(), beam, 1)[0]
			decoder.DecodeLSF(s.choice.Indices)
		}
	})
	for stage, entries := range t.tables.LSFStages[:stages] {
		moves, weights := make([][synth.Order]float64, len(entries)), make([][synth.Order]float64, len(entries))
		eachValue(samples, func(s *lsfSample, k int) {
			j := s.choice.Indices[stage]
			moves[j][k] += float64(s.weights[k] * s.choice.Rest[k])
			weights[j][k] += float64(s.weights[k])
		})
		for j := range entries {
			for k, old := range entries[j] {
				if weights[j][k] == 0 {
					entries[j][k] /= 2 // an entry that nothing chose tries nearer the middle
					continue
				}
				entries[j][k] = saturate(float64(old) + moves[j][k]/weights[j][k])
				moves[j][k] = float64(entries[j][k]) - float64(old)
			}
		}
		distortion = 0
		eachValue(samples, func(s *lsfSample, k int) {
			s.choice.Rest[k] -= float32(moves[s.choice.Indices[stage]][k])
			distortion += float64(s.weights[k] * s.choice.Rest[k] * s.choice.Rest[k])
		})
	}
	return distortion
}

func eachValue(samples [][]lsfSample, f func(s *lsfSample, k int)) {
	for _, recording := range samples {
		for j := range recording {
			for k := range synth.Order {
				f(&recording[j], k)
			}
		}
	}
}
