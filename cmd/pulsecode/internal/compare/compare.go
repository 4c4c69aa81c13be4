// Package compare codes a stretch of speech at every rate, and writes a page to hear and see them on.
package compare

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/parallel"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// maxDuration, in seconds, keeps a page at a size that a browser opens: about 50 MB.
const maxDuration = 300

// Settings says what to compare.
type Settings struct {
	Console *console.Console
	Audio   wavio.Options
	Effort  codec.Effort
	DTX     bool
	// Lost, if set, tells the frames to conceal. They count from the start of the recording.
	Lost func(frame int64) bool
	// Start and Duration choose the stretch, in seconds.
	Start, Duration float64
}

// Check returns an error for a stretch that no recording has.
func (s *Settings) Check() error {
	if !(s.Start >= 0 && s.Start < math.MaxInt32) || !(s.Duration >= 0.02 && s.Duration <= maxDuration) {
		return fmt.Errorf("--start %g --duration %g: give a start of 0 or more, and a duration of 0.02 to %d seconds", s.Start, s.Duration, maxDuration)
	}
	return nil
}

// Run writes the page of one file.
func (s *Settings) Run(in *input.File, out output.Target) (summary string, err error) {
	source, err := in.Speech(s.Audio)
	if err != nil {
		return "", err
	}
	// The stretch starts with a frame, so that the frames have the numbers that they have in the whole recording.
	p := page{Name: console.Printable(filepath.Base(source.Name)), FirstFrame: int64(math.Round(s.Start*codec.SampleRate)) / codec.FrameSamples}
	err = out.Write(func(file *os.File) error {
		pcm, err := s.read(source, &p)
		if err == nil {
			err = s.code(pcm, &p)
		}
		if err != nil {
			return err
		}
		return p.write(file)
	})
	return p.Stretch, err
}

// read returns the stretch, and says on the page which it is.
func (s *Settings) read(source *input.Speech, p *page) (pcm []int16, err error) {
	start, length := p.FirstFrame*codec.FrameSamples, int(math.Round(s.Duration*codec.SampleRate))
	skip := start
	samples, err := source.Each(s.Console, func(more []int16) error {
		skipped := min(skip, int64(len(more)))
		if skip, pcm = skip-skipped, append(pcm, more[skipped:]...); len(pcm) > length {
			return input.ErrEnough
		}
		return nil
	})
	goesOn := len(pcm) > length
	pcm = pcm[:min(len(pcm), length)]
	from, to := console.Seconds(start), console.Seconds(start+int64(len(pcm)))
	switch {
	case err != nil:
		return nil, err
	case len(pcm) == 0:
		return nil, fmt.Errorf("there is nothing to compare from %.2f s on: the recording has %.2f s", from, console.Seconds(samples))
	case start > 0:
		p.Stretch = fmt.Sprintf("the stretch from %.2f s to %.2f s", from, to)
	case goesOn:
		p.Stretch = fmt.Sprintf("only the first %g s; --start and --duration choose another stretch", to)
	default:
		p.Stretch = fmt.Sprintf("all %.2f s", to)
	}
	return pcm, nil
}

// code puts the input and each rate on the page.
func (s *Settings) code(pcm []int16, p *page) error {
	p.Options = s.Effort.String() + " effort"
	if s.DTX {
		p.Options += ", with silence compression"
	}
	if s.Lost != nil {
		for frame := range (len(pcm) + codec.Delay + codec.FrameSamples - 1) / codec.FrameSamples {
			if s.Lost(p.FirstFrame + int64(frame)) {
				p.Lost = append(p.Lost, frame)
			}
		}
		p.Options += ", " + console.Plural(int64(len(p.Lost)), "frame") + " lost"
	}
	rates := bitstream.Rates()
	coded, errs := make([]version, len(rates)), make([]error, len(rates))
	parallel.Each(len(rates), 0, func(i int) { coded[i], errs[i] = s.versionAt(rates[i], pcm, p.FirstFrame) })
	p.Versions = append([]version{newVersion("Input", pcm, 2*len(pcm))}, coded...)
	return errors.Join(errs...)
}
