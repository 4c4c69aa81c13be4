package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/parallel"
	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// lossPattern reads the file of the frames to lose.
func (b *bench) lossPattern() (func(frame int64) bool, error) {
	text, err := os.ReadFile(b.loss)
	if err != nil {
		return nil, err
	}
	return textio.Losses(bytes.NewReader(text))
}

// losses scores the loss pattern, and counts the losses that set off a burst.
func (b *bench) losses() error {
	lost, err := b.lossPattern()
	if err != nil {
		return err
	}
	prompts, err := wavio.ReadFolder(b.prompts)
	if err != nil {
		return err
	}
	// Take evenly spaced prompts, about two minutes in all.
	mix, every := slices.Clone(b.recordings), max(len(slices.Concat(prompts...))/(120*wavio.Rate), 1)
	for i := 0; i < len(prompts); i += every {
		mix = append(mix, prompts[i])
	}

	var coders []coder
	for _, rate := range bitstream.Rates() {
		coders = append(coders, pulsecode(setting{rate: rate}))
	}
	printHead(slices.Concat([]string{"codec, with 5% loss"}, b.scoreNames(), []string{"bursts in 10,000 losses of 20 ms", "the worst, dB", "of 60 ms", "the worst, dB"})...)
	for _, c := range append(coders, installed(amr(6700), opus(8800), opus(12900))...) {
		all, err := b.run(c, b.recordings, lost)
		if err != nil {
			return err
		}
		row := append([]string{c.name}, b.scores(all)...)
		for _, gap := range []int{1, 3} {
			each, errs := make([][]float64, len(mix)), make([]error, len(mix))
			parallel.Each(len(mix), 0, func(i int) { each[i], errs[i] = bursts(c, mix[i], gap) })
			if err := errors.Join(errs...); err != nil {
				return err
			}
			excesses := slices.Sorted(slices.Values(slices.Concat(each...)))
			harmless, _ := slices.BinarySearch(excesses, 10)
			row = append(row, fmt.Sprintf("%.1f", 1e4*(1-float64(harmless)/float64(len(excesses)))), fmt.Sprintf("%.0f", excesses[len(excesses)-1]))
		}
		printRow(row...)
	}
	return nil
}

// bursts loses gap frames in a row at every position, and returns how much too loud each loss
// makes the output. Not every decoder can be copied, so a pass has a loss in every second.
func bursts(c coder, pcm []int16, gap int) (excesses []float64, err error) {
	const apart = 50
	packets, err := c.encode(pcm)
	if err != nil {
		return nil, err
	}
	decoded, err := c.decode(packets)
	clean := testsignal.FromPCM(decoded).Levels()
	for first := 0; first < apart && err == nil; first++ {
		holed := slices.Clone(packets)
		for at := first; at+gap < len(packets); at += apart {
			clear(holed[at : at+gap])
		}
		decoded, err = c.decode(holed)
		lossy := testsignal.FromPCM(decoded).Levels()
		for at := first; at+gap < len(packets); at += apart {
			excesses = append(excesses, testsignal.Burst(clean, lossy, at+gap))
		}
	}
	return excesses, err
}
