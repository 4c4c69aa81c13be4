package main

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/parallel"
	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/internal/wavio"
	"github.com/pulsecode/pulsecode/tools/estoi"
)

// A trial is one recording through a coder.
type trial struct {
	in, out testsignal.Signal // lined up, at 8 kHz
	high    float64           // for a wide coder, the change of level from 4 to 7 kHz, in dB
	rate    float64           // what it really spent, in bit/s
	estoi   float64
	pesq    float64 // 0 without a scorer
}

type trials []trial

// run codes each recording. If lost is not nil, it tells the packets that the channel loses.
func (b *bench) run(c coder, recordings [][]int16, lost func(frame int64) bool) (trials, error) {
	all, errs := make(trials, len(recordings)), make([]error, len(recordings))
	parallel.Each(len(all), 0, func(i int) { all[i], errs[i] = b.try(c, recordings[i], lost) })
	return all, errors.Join(errs...)
}

func (b *bench) try(c coder, pcm []int16, lost func(frame int64) bool) (t trial, err error) {
	times := 1 // 8 kHz
	if c.wide {
		times = 2
	}
	// Silence pushes the look-ahead out.
	frame := times * codec.FrameSamples
	padded := slices.Concat(pcm, make([]int16, 2*frame-len(pcm)%frame))
	packets, err := c.encode(padded)
	if err != nil {
		return t, err
	}
	for i, packet := range packets {
		t.rate += float64(8*len(packet)*times*wavio.Rate) / float64(len(padded))
		if lost != nil && lost(int64(i)) {
			packets[i] = nil
		}
	}
	decoded, err := c.decode(packets)
	if err != nil {
		return t, err
	}
	t.in = testsignal.FromPCM(pcm)
	t.out = aligned(t.in, testsignal.FromPCM(decoded))[:len(pcm)]
	if c.wide {
		t.high = t.in.BandChanges(t.out, 4000/2, 7000/2)[0] // a Signal takes its rate for 8 kHz
		t.in, t.out = t.in.Faster(2), t.out.Faster(2)
	}
	t.estoi = estoi.Score(t.in, t.out)
	if len(b.scorer) > 0 {
		t.pesq, err = b.pesq(t.in.PCM(), t.out.PCM())
	}
	return t, err
}

// aligned returns y without the delay at which it best matches x.
func aligned(x, y testsignal.Signal) testsignal.Signal {
	const longest = 240
	best, most := 0, math.Inf(-1)
	for delay := range min(longest, len(y)) {
		var sum float64
		for i := range min(len(x), len(y)-delay) {
			sum += float64(x[i] * y[i+delay])
		}
		if sum > most {
			best, most = delay, sum
		}
	}
	return y[best:]
}

// mean formats the mean of a measure.
func (all trials) mean(format string, measure func(trial) float64) string {
	var sum float64
	for _, t := range all {
		sum += measure(t)
	}
	return fmt.Sprintf(format, sum/float64(len(all)))
}

// least formats the lowest value of a measure.
func (all trials) least(format string, measure func(trial) float64) string {
	least := math.Inf(1)
	for _, t := range all {
		least = min(least, measure(t))
	}
	return fmt.Sprintf(format, least)
}

func (all trials) rate() string { return all.mean("%.0f", func(t trial) float64 { return t.rate }) }

// scoreNames heads the columns of scores.
func (b *bench) scoreNames() []string {
	names := []string{"ESTOI", "of the worst file", "segmental SNR, dB"}
	if len(b.scorer) > 0 {
		names = append(names, "PESQ", "of the worst file")
	}
	return names
}

// scores returns the cells under scoreNames.
func (b *bench) scores(all trials) []string {
	intelligibility := func(t trial) float64 { return t.estoi }
	snr := func(t trial) float64 { return t.in.SegmentalSNR(t.out) }
	cells := []string{all.mean("%.3f", intelligibility), all.least("%.3f", intelligibility), all.mean("%.1f", snr)}
	if len(b.scorer) > 0 {
		pesq := func(t trial) float64 { return t.pesq }
		cells = append(cells, all.mean("%.2f", pesq), all.least("%.2f", pesq))
	}
	return cells
}
