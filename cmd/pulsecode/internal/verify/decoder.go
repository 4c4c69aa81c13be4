package verify

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
)

// A DecoderExam runs a program on set after set. After a set that the program does not get through, it runs no more.
type DecoderExam struct {
	Report  *Report
	Program Program

	broken bool
}

// The folders of the built-in sets. A program gets those of custom codes only on request, since they start with
// a line that a decoder of the tuned rates does not know.
const (
	TunedSets  = "codec"
	CustomSets = "custom"
)

// Paths runs the sets at the paths or, with none, those in the built-in folder.
func (e *DecoderExam) Paths(paths []string, builtIn string) {
	for _, s := range sourcesOf(paths, builtIn) {
		names, err := s.decoderInputs()
		if err != nil {
			e.Report.fail(s.path(s.name), err.Error())
		}
		for _, name := range names {
			set, err := s.decoderSet(name)
			// A folder may have an empty recording, which tests a reader of files and no decoder.
			if !errors.Is(err, errNoFrame) || len(names) == 1 {
				e.put(s.path(name), set, err)
			}
		}
	}
	if len(e.Report.outcomes) == 0 {
		e.Report.fail(strings.Join(paths, " "), "no set has a frame")
	}
	e.Report.summarize()
}

// put runs a set, unless reading it gave the error unread.
func (e *DecoderExam) put(name string, set decoderSet, unread error) {
	switch {
	case unread != nil:
		e.Report.fail(name, unread.Error())
	case e.broken:
		e.Report.skip(name, "the program did not get through an earlier set")
	default:
		e.broken = !set.run(e.Report, name, e.Program)
	}
}

// run reports how the program does on the set, and returns whether it got through.
func (s decoderSet) run(report *Report, name string, program Program) (gotThrough bool) {
	got, broken := s.decode(program)
	lines := s.firstDifference(got)
	if broken != nil {
		lines = slices.Insert(lines, 0, broken.Error())
	}
	switch {
	case lines == nil:
		report.pass(name, console.Plural(len(s.pcm)/s.frameBytes, "frame"))
	case s.doubtful:
		report.fail(name, lines[0], append(lines[1:], "Our own decoder does not match this set either, so check its .pcm file.")...)
	default:
		report.fail(name, lines[0], lines[1:]...)
	}
	return broken == nil || s.doubtful
}

// decode returns what a program writes for the set.
func (s decoderSet) decode(program Program) (pcm []byte, err error) {
	length := len(s.pcm)
	err = program.converse(s.lines, func(output io.Reader, heard func()) error {
		for piece := make([]byte, 4096); len(pcm) <= length; heard() {
			n, err := output.Read(piece)
			pcm = append(pcm, piece[:n]...)
			if err != nil {
				return nil
			}
		}
		return fmt.Errorf("%w: over %d bytes", errTooMuch, length)
	})
	if err == nil && len(pcm) < length {
		err = errors.New("it stops short")
	}
	if err != nil && len(pcm) < length {
		err = fmt.Errorf("%w, in frame %d, after %d of %d bytes", err, len(pcm)/s.frameBytes, len(pcm), length)
	}
	return pcm, err
}

// firstDifference describes the first sample that got and the set both have, and that differs.
func (s decoderSet) firstDifference(got []byte) []string {
	if bytes.HasPrefix(got, []byte("RIFF")) && !bytes.HasPrefix(s.pcm, []byte("RIFF")) {
		return []string{"it writes a WAV header, and should write only the samples"}
	}
	for at := 0; at < min(len(s.pcm), len(got))-1; at += 2 {
		a, b := int16(binary.LittleEndian.Uint16(s.pcm[at:])), int16(binary.LittleEndian.Uint16(got[at:]))
		if a != b {
			where := fmt.Sprintf("frame %d, sample %d (sample %d of the set): expected %d, got %d", at/s.frameBytes, at%s.frameBytes/2, at/2, a, b)
			return append([]string{where}, s.leadUpTo(at/s.frameBytes)...)
		}
	}
	return nil
}

// leadUpTo shows the line of a frame and the line before it, which tell what the decoder was doing.
func (s decoderSet) leadUpTo(frame int) []string {
	for i, line := range s.lines {
		switch {
		case !isFrame(line):
		case frame > 0:
			frame--
		case i == 0:
			return []string{"That frame is the first line: " + abridge(line)}
		default:
			return []string{"That frame is the line: " + abridge(line), "The line before it is:  " + abridge(s.lines[i-1])}
		}
	}
	return nil
}
