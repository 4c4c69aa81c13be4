package main

import (
	"errors"
	"fmt"
	"math"
	"math/rand"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/parallel"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

// A score holds the PESQ, the segmental SNR and the change of level, the last two in dB.
type score struct {
	pesq, snr, level float64
}

// score returns the mean over the recordings, and the largest change of level.
func (b *bench) score(c coder, recordings [][]int16) (mean score, worstLevel float64, err error) {
	scores, errs := make([]score, len(recordings)), make([]error, len(recordings))
	parallel.Each(len(scores), 0, func(i int) { scores[i], errs[i] = b.scoreOne(c, recordings[i]) })
	n := float64(len(scores))
	for _, s := range scores {
		mean = score{mean.pesq + s.pesq/n, mean.snr + s.snr/n, mean.level + s.level/n}
		if math.Abs(s.level) > math.Abs(worstLevel) {
			worstLevel = s.level
		}
	}
	return mean, worstLevel, errors.Join(errs...)
}

func (b *bench) scoreOne(c coder, pcm []int16) (s score, err error) {
	folder, err := os.MkdirTemp(b.folder, "")
	if err != nil {
		return s, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	decoded, err := c.roundTrip(folder, pcm)
	if err != nil {
		return s, err
	}
	output, err := execute(slices.Concat(b.scorer, []string{filepath.Join(folder, "in.wav"), filepath.Join(folder, "out.wav")})...)
	if err != nil {
		return s, err
	}
	words := append([]string{""}, strings.Fields(output)...)
	if s.pesq, err = strconv.ParseFloat(words[len(words)-1], 64); err != nil {
		return s, fmt.Errorf("the scorer's output does not end in a number: %q", output)
	}
	x, y := testsignal.FromPCM(pcm), testsignal.FromPCM(decoded)
	s.snr, s.level = x.SegmentalSNR(aligned(x, y)), y.Level()-x.Level()
	return s, nil
}

// aligned returns y without the delay at which it best matches x. Some peers leave theirs in.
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

func (b *bench) quality() error {
	var coders []coder
	for _, rate := range bitstream.Rates() {
		for _, effort := range []string{"fast", "default", "best"} {
			coders = append(coders, b.pulsecode(fmt.Sprint("pulsecode ", rate, " ", effort), fmt.Sprint("--rate ", rate, " --effort ", effort)))
		}
	}
	coders = append(coders, b.pulsecode("pulsecode 6400 default, no postfilter", "", "--no-postfilter"))
	coders = append(coders, b.installed(b.pulsecode("pulsecode 6400 default, 5% loss", "", "--loss", b.loss))...)

	printHead("codec", "PESQ", "segmental SNR, dB", "level, dB", "level of the worst file, dB")
	for _, c := range append(coders, b.installed(peers()...)...) {
		mean, worst, err := b.score(c, b.recordings)
		if err != nil {
			return err
		}
		printRow(c.name, fmt.Sprintf("%.2f", mean.pesq), fmt.Sprintf("%.1f", mean.snr), fmt.Sprintf("%+.1f", mean.level), fmt.Sprintf("%+.1f", worst))
	}
	return nil
}

// conditions scores other kinds of speech, each against the altered input.
func (b *bench) conditions() error {
	rng := rand.New(rand.NewSource(1))
	coders := append([]coder{b.pulsecode("pulsecode 5200", "--rate 5200"), b.pulsecode("pulsecode 6400", "")}, b.installed(g7231)...)
	head := []string{"PESQ of"}
	for _, c := range coders {
		head = append(head, c.name)
	}
	printHead(head...)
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
		row := []string{condition.name}
		for _, c := range coders {
			mean, _, err := b.score(c, altered)
			if err != nil {
				return err
			}
			row = append(row, fmt.Sprintf("%.2f", mean.pesq))
		}
		printRow(row...)
	}
	return nil
}
