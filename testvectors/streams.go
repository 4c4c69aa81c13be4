package testvectors

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// isStream reports whether a file is a real stream. The codecs' packages know their own
// extensions. Under any other, such as those of serial G.729, it must start as a stream does.
func isStream(files fs.FS, file string) bool {
	if _, isG7231 := g7231.Detect(nil, file); isG7231 {
		return true
	}
	start := startOf(files, file)
	_, isG729 := g729.Detect(start, file)
	return isG729 || amr.Detect(start, file)
}

// startOf returns the first bytes of a regular file, or nothing if it cannot be read.
func startOf(files fs.FS, file string) []byte {
	if info, err := fs.Stat(files, file); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	opened, err := files.Open(file)
	if err != nil {
		return nil
	}
	start, _ := io.ReadAll(io.LimitReader(opened, 16))
	_ = opened.Close() // nothing was written
	return start
}

// hasStream reports whether a file of records has a stream beside it.
func hasStream(files fs.FS, records string) bool {
	entries, _ := fs.ReadDir(files, path.Dir(records))
	return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool {
		file := path.Join(path.Dir(records), entry.Name())
		return stem(file) == stem(records) && isStream(files, file)
	})
}

func isFrameRecord(line string) bool {
	return strings.Contains(line, `"frame"`) && strings.Contains(line, `"offset"`)
}

// noFrame stands for a frame that one side has and the other lacks.
const noFrame = "no frame"

// checkStream compares each frame with its record, and builds it back to its bytes.
func checkStream(r *Result, name string, data, records []byte) error {
	s, err := openStream(data, name)
	if err != nil {
		return err
	}
	next := func(want string) {
		label := fmt.Sprintf("frame %d", r.Cases)
		switch ours, err := s.read(); {
		case errors.Is(err, io.EOF):
			r.expect(label, want, noFrame)
		case err != nil && !errors.Is(err, g7231.ErrInvalid):
			r.expect(label, want, err.Error())
		default:
			ours.Frame = int64(r.Cases)
			r.expect(label, want, ours.Plain().String())
			checkBuilding(r, label, s, &ours, data[ours.Offset:])
		}
	}
	err = textio.Lines(bytes.NewReader(records), func(_ int, line string) error {
		want, err := framejson.Parse([]byte(line))
		if err != nil && !errors.Is(err, framejson.ErrKey) {
			return err
		}
		next(want.Plain().String())
		r.Cases++
		return nil
	})
	if err != nil {
		return fmt.Errorf("%s.jsonl: %w", stem(name), err)
	}
	next(noFrame)
	return nil
}

// checkBuilding checks that a record gives the bytes that the rest of the stream starts with.
func checkBuilding(r *Result, label string, s stream, record *framejson.Record, rest []byte) {
	built, err := s.build(record)
	want, got := hex.EncodeToString(rest[:min(max(len(built), 1), len(rest))]), hex.EncodeToString(built)
	if err != nil {
		got = err.Error()
	}
	r.expect(label+", built from its record", want, got)
}
