package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/encoder"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/parallel"
)

const (
	// errorExponent, on a subframe's least error, divides its errors. With 1, every
	// subframe would count the same; a little less favours the loud ones.
	errorExponent = 0.8
	// errorFloor, a weighted energy, is below hearing.
	errorFloor = 300
	// maxPitch bounds an entry's pitch gain. More would amplify what a lost frame leaves.
	maxPitch = 1.25
	// minStep and maxStep bound an entry's step, in octaves.
	minStep, maxStep = -5, 9
	// gainRounds is how many rounds of k-means one pass is.
	gainRounds = 20
)

// fixedGains stay as they are, for what speech seldom does: digital silence, and a
// loud sound that starts from it.
var fixedGains = []synth.Gain{{Pitch: 0, Step: minStep << 8}, {Pitch: 0, Step: 7 << 8}}

// trainGains starts from a grid. Each pass encodes the recordings, and fits the
// entries to the gain problems that the encoder met.
func (t *trainer) trainGains(rate int) error {
	layout, err := bitstream.LayoutOf(rate)
	if err != nil {
		return err
	}
	const pitchSteps = 7
	entries := slices.Clone(fixedGains)
	for i, free := 0, layout.GainCount()-len(entries); i < free; i++ {
		entries = append(entries, entryOf(maxPitch*float64(i%pitchSteps)/(pitchSteps-1), math.Exp2(6*float64(i)/float64(free)-2.5)))
	}
	t.tables.Gains[rate] = entries
	for pass := range t.Passes {
		problems, err := t.gainProblems(layout)
		if err != nil {
			return err
		}
		var distortion float64
		for range gainRounds {
			distortion = t.refineGains(entries, problems)
		}
		t.Log(fmt.Sprintf("gains at %d, pass %d: distortion %.4f", rate, pass+1, distortion))
	}
	slices.SortFunc(entries, func(a, b synth.Gain) int { return cmp.Or(cmp.Compare(a.Step, b.Step), cmp.Compare(a.Pitch, b.Pitch)) })
	return nil
}

func entryOf(p, q float64) synth.Gain {
	return synth.Gain{Pitch: saturate(p * (1 << 14)), Step: saturate(256 * math.Log2(q))}
}

// gainProblems returns those of all subframes, each scaled by how much it counts.
func (t *trainer) gainProblems(layout *bitstream.Layout) ([]encoder.GainProblem, error) {
	codebooks := encoder.NewCodebooks(&t.tables)
	problems, failures := make([][]encoder.GainProblem, len(t.recordings)), make([]error, len(t.recordings))
	parallel.Each(len(problems), 0, func(i int) {
		e := encoder.New(codebooks, encoder.Fast)
		eachFrame(t.recordings[i], func(frame *[bitstream.FrameSamples]int16) {
			if _, err := e.Encode(frame, layout); err != nil {
				failures[i] = err
			}
			for _, g := range e.GainProblems() {
				var alone cell
				alone.add(&g)
				p, q := alone.best()
				least := max(g.Error(float32(p), float32(q)), g.XX/300) + errorFloor
				w := float32(math.Pow(float64(least), -errorExponent))
				problems[i] = append(problems[i], encoder.GainProblem{XX: w * g.XX, XY: w * g.XY, XZ: w * g.XZ, YY: w * g.YY, YZ: w * g.YZ, ZZ: w * g.ZZ})
			}
		})
	})
	return slices.Concat(problems...), errors.Join(failures...)
}

// A cell is the sum of the problems that chose one entry.
type cell struct {
	xy, xz, yy, yz, zz float64
	count              int
}

func (c *cell) add(g *encoder.GainProblem) {
	c.xy, c.xz = c.xy+float64(g.XY), c.xz+float64(g.XZ)
	c.yy, c.yz, c.zz = c.yy+float64(g.YY), c.yz+float64(g.YZ), c.zz+float64(g.ZZ)
	c.count++
}

// best returns the gains with the least error, within their bounds.
func (c *cell) best() (p, q float64) {
	const tiny = 1e-30
	p = min(max((c.xy*c.zz-c.xz*c.yz)/(max(c.yy*c.zz-c.yz*c.yz, 0)+tiny), 0), maxPitch)
	return p, min(max((c.xz-p*c.yz)/(c.zz+tiny), math.Exp2(minStep)), math.Exp2(maxStep))
}

// refineGains does one round of k-means, and returns the mean error before it.
func (t *trainer) refineGains(entries []synth.Gain, problems []encoder.GainProblem) (distortion float64) {
	const fewest = 4
	codebook, cells := encoder.NewGainCodebook(entries), make([]cell, len(entries))
	for i := range problems {
		index, err := codebook.Search(&problems[i])
		cells[index].add(&problems[i])
		distortion += float64(err)
	}
	for i := len(fixedGains); i < len(entries); i++ {
		if cells[i].count < fewest {
			cells[i] = cell{}
			cells[i].add(&problems[t.rng.Intn(len(problems))])
		}
		entries[i] = entryOf(cells[i].best())
	}
	return distortion / float64(len(problems))
}
