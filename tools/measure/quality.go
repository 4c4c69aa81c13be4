package main

import (
	"math/rand"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

func (b *bench) quality() error {
	var coders []coder
	for _, rate := range bitstream.Rates() {
		for _, effort := range []codec.Effort{codec.EffortFast, codec.EffortDefault, codec.EffortBest} {
			coders = append(coders, pulsecode(setting{rate: rate, effort: effort}))
		}
	}
	coders = append(coders, pulsecode(setting{rate: 6400, noPostfilter: true}))
	// Opus spends less than it is set to. These settings make it spend about what we do.
	coders = append(coders, installed(g7231, amr(5150), amr(6700), amr(7950), amr(12200), opus(7100), opus(8800), opus(12900))...)

	printHead(slices.Concat([]string{"codec", "bit/s spent"}, b.scoreNames(), []string{"0.1–1 kHz, dB", "1–2", "2–2.7", "2.7–3.4"})...)
	for _, c := range coders {
		all, err := b.run(c, b.recordings, nil)
		if err != nil {
			return err
		}
		row := append([]string{c.name, all.rate()}, b.scores(all)...)
		for _, band := range [][]float64{{100, 1000}, {1000, 2000}, {2000, 2700}, {2700, 3400}} {
			row = append(row, all.mean("%+.1f", func(t trial) float64 { return t.in.BandChanges(t.out, band...)[0] }))
		}
		printRow(row...)
	}
	return nil
}

// conditions scores other kinds of speech, each against the altered input.
func (b *bench) conditions() error {
	rng := rand.New(rand.NewSource(1))
	coders := append([]coder{pulsecode(setting{rate: 5200}), pulsecode(setting{rate: 6400})}, installed(g7231)...)
	printHead(append([]string{"speech", "codec"}, b.scoreNames()...)...)
	for _, condition := range []struct {
		name  string
		alter func(testsignal.Signal) testsignal.Signal
	}{
		{"telephone band, 300 to 3400 Hz", func(x testsignal.Signal) testsignal.Signal { return x.Band(300, 3400) }},
		{"20 dB quieter", func(x testsignal.Signal) testsignal.Signal { return x.Gain(-20) }},
		{"clipped, with the RMS 8 dB below full scale", func(x testsignal.Signal) testsignal.Signal { return x.Gain(82.3 - x.Level()) }},
		{"pitch and formants 1.5 times higher", func(x testsignal.Signal) testsignal.Signal { return x.Faster(1.5) }},
		{"white noise 15 dB down", func(x testsignal.Signal) testsignal.Signal {
			noise := testsignal.Noise(len(x), rng)
			return x.Plus(noise.Gain(x.Level() - noise.Level() - 15))
		}},
	} {
		var altered [][]int16
		for _, pcm := range b.recordings {
			altered = append(altered, condition.alter(testsignal.FromPCM(pcm)).PCM())
		}
		for _, c := range coders {
			all, err := b.run(c, altered, nil)
			if err != nil {
				return err
			}
			printRow(append([]string{condition.name, c.name}, b.scores(all)...)...)
		}
	}
	return nil
}
