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
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/record"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/transcode"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/parallel"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// maxDuration, in seconds at 8 kHz, keeps a page at a size that a browser opens: about 50 MB.
const maxDuration = 300

// Settings says what to compare.
type Settings struct {
	Console *console.Console
	// Audio has the sample rate of the page.
	Audio wavio.Options
	// Layout, if set, gives one more version.
	Layout *bitstream.CustomLayout
	Effort codec.Effort
	DTX    bool
	// Lost, if set, tells the frames to conceal. They count from the start of the recording.
	Lost func(frame int64) bool
	// Start and Duration choose the stretch, in seconds.
	Start, Duration float64
}

// Check returns an error for a stretch that no recording has.
func (s *Settings) Check() error {
	longest := maxDuration * codec.SampleRate / s.Audio.Rate
	if !(s.Start >= 0 && s.Start < math.MaxInt32) || !(s.Duration >= 0.02 && s.Duration <= float64(longest)) {
		return fmt.Errorf("--start %g --duration %g: give a start of 0 or more, and a duration of 0.02 to %d seconds", s.Start, s.Duration, longest)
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
	firstFrame := int64(math.Round(s.Start*codec.SampleRate)) / codec.FrameSamples
	p := page{Name: console.Printable(filepath.Base(source.Name)), Rate: s.Audio.Rate}
	p.Start = firstFrame * codec.FrameSamples * int64(p.Rate) / codec.SampleRate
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
	start, length := p.Start, int(math.Round(s.Duration*float64(p.Rate)))
	skip := start
	samples, err := source.Each(s.Console, func(more []int16) error {
		skipped := min(skip, int64(len(more)))
		skip -= skipped
		pcm = append(pcm, more[skipped:]...)
		if len(pcm) > length {
			return input.ErrEnough
		}
		return nil
	})
	goesOn := len(pcm) > length
	pcm = pcm[:min(len(pcm), length)]
	from, to := p.seconds(start), p.seconds(start+int64(len(pcm)))
	switch {
	case err != nil:
		return nil, err
	case len(pcm) == 0:
		return nil, fmt.Errorf("there is nothing to compare from %.2f s on: the recording has %.2f s", from, p.seconds(samples))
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
	var encodings []transcode.Encoding
	for _, rate := range bitstream.Rates() {
		encodings = append(encodings, transcode.Encoding{Rate: rate, Effort: s.Effort, DTX: s.DTX})
	}
	if s.Layout != nil {
		encodings = append(encodings, transcode.Encoding{Layout: s.Layout, Effort: s.Effort})
		p.Custom = record.Flags(s.Layout)
	}
	coded, errs := make([]version, len(encodings)), make([]error, len(encodings))
	parallel.Each(len(encodings), 0, func(i int) { coded[i], errs[i] = p.versionOf(pcm, &encodings[i], s.Lost) })
	if s.Lost != nil {
		p.Options += ", " + console.Plural(len(coded[0].Lost), "frame") + " lost"
	}
	p.Versions = append([]version{p.newVersion("Input", pcm, 2*len(pcm), p.timingOf(nil))}, coded...)
	return errors.Join(errs...)
}
