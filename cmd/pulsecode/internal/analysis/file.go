package analysis

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/internal/wavio"
	"github.com/pulsecode/pulsecode/mpexc"
)

// A file is the analysis of one input.
type file struct {
	*analysis
	path string
	tally
}

// A tally sums blocks, and the energies of their speech and of its error.
type tally struct {
	blocks        int64
	signal, noise float64
}

func (f *file) run() error {
	protected := output.NewGuard(f.path)
	if err := errors.Join(protected.Check(f.Synthesis), protected.Check(f.Plot)); err != nil {
		return err
	}
	in, err := input.OpenBinary(f.path)
	if err != nil {
		return err
	}
	defer in.Close()
	in.Reader = f.Console.Track(in.Reader)
	source, err := in.Speech(f.Audio)
	if err != nil {
		return err
	}
	// Both files are started before the work, so that neither refuses only after it.
	return f.writeIfNamed(f.Synthesis, func(synthesis io.Writer) error {
		return f.writeIfNamed(f.Plot, func(plot io.Writer) error { return f.analyze(source, synthesis, plot) })
	})
}

func (f *file) writeIfNamed(path string, fill func(io.Writer) error) error {
	if path == "" {
		return fill(io.Discard)
	}
	return output.Target{Path: path, Force: f.Force}.Write(func(file *os.File) error { return fill(file) })
}

func (f *file) analyze(source *input.Speech, synthesis, plot io.Writer) error {
	analyzer, err := f.newAnalyzer()
	if err != nil {
		return err
	}
	w, err := wavio.NewWriter(synthesis, f.Audio.Rate, false)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(os.Stdout)
	take := func(blocks []mpexc.Block, err error) error {
		var pcm []int16
		for i := 0; i < len(blocks) && err == nil; i++ {
			pcm = f.add(pcm, &blocks[i])
			if f.JSON {
				err = json.NewEncoder(out).Encode(f.record(&blocks[i]))
			}
		}
		return errors.Join(err, w.Write(pcm), out.Flush())
	}
	buffer := &audio.IntBuffer{Format: &audio.Format{NumChannels: 1, SampleRate: f.Audio.Rate}, SourceBitDepth: 16}
	_, err = source.Each(f.Console, func(pcm []int16) error {
		buffer.Data = buffer.Data[:0]
		for _, sample := range pcm {
			buffer.Data = append(buffer.Data, int(sample))
		}
		return take(analyzer.Analyze(buffer))
	})
	if err == nil {
		err = errors.Join(take(analyzer.Flush()), w.Finish())
	}
	if err != nil || f.stretch == nil {
		return err
	}
	title := fmt.Sprintf("%s: %s in %d slots", console.Printable(filepath.Base(source.Name)), console.Plural(f.Code.Pulses(), "pulse"), f.Code.Len())
	return f.stretch.Draw(plot, f.plotFormat(), title)
}

// add counts a block, and appends its synthesis to pcm.
func (f *file) add(pcm []int16, b *mpexc.Block) []int16 {
	f.blocks++
	for i, sample := range b.Synthesis {
		f.signal += math.Pow(float64(b.Speech[i]), 2)
		f.noise += math.Pow(float64(b.Speech[i]-sample), 2)
		pcm = append(pcm, wavio.Round(sample*(1<<15)))
	}
	if f.stretch != nil {
		f.stretch.Add(b)
	}
	return pcm
}
