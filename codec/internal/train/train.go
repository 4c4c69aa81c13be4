package main

import (
	"errors"
	"math/rand"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
)

// Options says how to train.
type Options struct {
	Seed int64
	// Passes is how many times each codebook is refined in closed loop.
	Passes int
	// Log, if set, is told of the progress.
	Log func(message string)
}

// minFrames is ten seconds, a few frames for each entry of the largest codebook.
const minFrames = 500

// ErrTooLittle reports recordings too short to train on.
var ErrTooLittle = errors.New("training needs at least ten seconds of speech")

// A trainer holds the tables as they take shape.
type trainer struct {
	Options
	rng        *rand.Rand
	recordings [][]int16
	tables     synth.Tables
}

// Tables trains on 8 kHz recordings.
func Tables(recordings [][]int16, options Options) (*synth.Tables, error) {
	frames := 0
	for _, pcm := range recordings {
		frames += len(pcm) / bitstream.FrameSamples
	}
	if frames < minFrames {
		return nil, ErrTooLittle
	}
	t := &trainer{Options: options, rng: rand.New(rand.NewSource(options.Seed))}
	if t.Log == nil {
		t.Log = func(string) {}
	}
	t.recordings = widen(recordings, t.rng)
	t.trainLSF()
	t.tables.Gains = map[int][]synth.Gain{}
	for _, rate := range bitstream.Rates() {
		if err := t.trainGains(rate); err != nil {
			return nil, err
		}
	}
	return &t.tables, nil
}

// eachFrame calls f for each whole frame of pcm.
func eachFrame(pcm []int16, f func(*[bitstream.FrameSamples]int16)) {
	for ; len(pcm) >= bitstream.FrameSamples; pcm = pcm[bitstream.FrameSamples:] {
		f((*[bitstream.FrameSamples]int16)(pcm))
	}
}
