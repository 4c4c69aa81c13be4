package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/parallel"
	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/internal/wavio"
	"github.com/pulsecode/pulsecode/tools/estoi"
)

// A trial is one recording through a coder.
type trial struct {
	in, out testsignal.Signal // lined up
	rate    float64           // what it really spent, in bit/s
	pesq    float64
}

type trials []trial

// run codes each recording. If lost is not nil, it tells the packets that the channel loses.
func (b *bench) run(c coder, recordings [][]int16, lost func(frame int64) bool) (trials, error) {
	all, errs := make(trials, len(recordings)), make([]error, len(recordings))
	parallel.Each(len(all), 0, func(i int) { all[i], errs[i] = b.try(c, recordings[i], lost) })
	return all, errors.Join(errs...)
}

func (b *bench) try(c coder, pcm []int16, lost func(frame int64) bool) (t trial, err error) {
	// Silence pushes the look-ahead out.
	padded := slices.Concat(pcm, make([]int16, 2*codec.FrameSamples-len(pcm)%codec.FrameSamples))
	packets, err := c.encode(padded)
	if err != nil {
		return t, err
	}
	for i, packet := range packets {
		if t.rate += float64(8*len(packet)*wavio.Rate) / float64(len(padded)); lost != nil && lost(int64(i)) {
			packets[i] = nil
		}
	}
	decoded, err := c.decode(packets)
	if err != nil {
		return t, err
	}
	t.in = testsignal.FromPCM(pcm)
	t.out = aligned(t.in, testsignal.FromPCM(decoded))[:len(pcm)]
	t.pesq, err = b.pesq(pcm, t.out.PCM())
	return t, err
}

func (b *bench) pesq(reference, degraded []int16) (score float64, err error) {
	folder, err := os.MkdirTemp(b.folder, "")
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	files := []string{filepath.Join(folder, "in.wav"), filepath.Join(folder, "out.wav")}
	if err := errors.Join(wavio.WriteFile(files[0], reference), wavio.WriteFile(files[1], degraded)); err != nil {
		return 0, err
	}
	output, err := execute(nil, slices.Concat(b.scorer, files)...)
	if err != nil {
		return 0, err
	}
	words := append([]string{""}, strings.Fields(string(output))...)
	if score, err = strconv.ParseFloat(words[len(words)-1], 64); err != nil {
		return 0, fmt.Errorf("the scorer's output does not end in a number: %q", output)
	}
	return score, nil
}

// aligned returns y without the delay at which it best matches x.
func aligned(x, y testsignal.Signal) testsignal.Signal {
	const longest = 120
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

func (all trials) rate() string { return all.mean("%.0f", func(t trial) float64 { return t.rate }) }
func (all trials) pesq() string { return all.mean("%.2f", func(t trial) float64 { return t.pesq }) }

func (all trials) worstPESQ() string {
	return fmt.Sprintf("%.2f", slices.MinFunc(all, func(a, b trial) int { return cmp.Compare(a.pesq, b.pesq) }).pesq)
}

func (all trials) estoi() string {
	return all.mean("%.3f", func(t trial) float64 { return estoi.Score(t.in, t.out) })
}
