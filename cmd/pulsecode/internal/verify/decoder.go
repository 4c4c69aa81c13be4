package verify

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/testvectors"
)

const frameBytes = 2 * codec.FrameSamples

// Decoder runs a program on each of the codec's sets, and prints how each went. It stops at a set
// that the program does not get through.
func Decoder(c *console.Console, program Program) error {
	files := testvectors.Embedded()
	names, _ := fs.Glob(files, "codec/*.frames") // a valid pattern
	var t tally
	for _, name := range names {
		frames, _ := fs.ReadFile(files, name) // they are built in
		want, _ := fs.ReadFile(files, strings.TrimSuffix(name, ".frames")+".pcm")
		got, broken := decode(program, frames, len(want))
		difference := firstDifference(want, got)
		if broken == nil && difference == "" {
			t.passed++
			console.Stdout.Print(fmt.Sprintf("ok    %s: %s", name, console.Plural(int64(len(want)/frameBytes), "frame")))
			continue
		}
		t.failed++
		if broken == nil {
			console.Stdout.Print(fmt.Sprintf("FAIL  %s: %s", name, difference))
			continue
		}
		console.Stdout.Print(strings.TrimSpace(fmt.Sprintf("FAIL  %s: %v\n      %s", name, broken, difference)))
		break
	}
	summary := fmt.Sprintf("%d passed, %d failed", t.passed, t.failed)
	if left := len(names) - t.passed - t.failed; left > 0 {
		summary += fmt.Sprintf(", %d not run", left)
	}
	c.Summary(summary)
	if t.failed > 0 {
		return console.ErrReported
	}
	return nil
}

// decode returns what a program writes for some frames, which should be so many bytes.
func decode(program Program, frames []byte, length int) (pcm []byte, err error) {
	err = program.converse(frames, func(output io.Reader, heard func()) error {
		for piece := make([]byte, 16*frameBytes); len(pcm) <= length; heard() {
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
		err = fmt.Errorf("%w, in frame %d, after %d of %d bytes", err, len(pcm)/frameBytes, len(pcm), length)
	}
	return pcm, err
}

// firstDifference describes the first sample that both have, and that differs.
func firstDifference(want, got []byte) string {
	if bytes.HasPrefix(got, []byte("RIFF")) {
		return "it writes a WAV header, and should write only the samples"
	}
	for at := 0; at+2 <= min(len(want), len(got)); at += 2 {
		if a, b := int16(binary.LittleEndian.Uint16(want[at:])), int16(binary.LittleEndian.Uint16(got[at:])); a != b {
			return fmt.Sprintf("frame %d, sample %d (sample %d of the set): expected %d, got %d", at/frameBytes, at%frameBytes/2, at/2, a, b)
		}
	}
	return ""
}
