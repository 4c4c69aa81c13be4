package testvectors

import (
	"bufio"
	"bytes"
	"cmp"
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
	"github.com/pulsecode/pulsecode/internal/streams"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// isStream reports whether a file is the input of a set of frames.
func isStream(files fs.FS, file string) bool {
	return isPlainStream(files, file) || isContainer(files, file)
}

// isPlainStream reports whether a file has the extension or the start of a file of frames. Such
// a file is a set even without its records, and then fails.
func isPlainStream(files fs.FS, file string) bool {
	if _, isG7231 := g7231.Detect(nil, file); isG7231 {
		return true
	}
	start := startOf(files, file, 16)
	_, isG729 := g729.Detect(start, file)
	return isG729 || amr.Detect(start, file)
}

// isContainer reports whether a file is any other that package streams reads, such as a WAV file or a capture.
// A folder may have those for other reasons, so one counts only beside records that no plain stream claims.
func isContainer(files fs.FS, file string) bool {
	records := stem(file) + ".jsonl"
	if _, err := fs.Stat(files, records); err != nil || file == records {
		return false
	}
	const wavHeaderBytes = 1 << 16
	start := startOf(files, file, wavHeaderBytes)
	format := inputOf(start, file).Format()
	if format == "" || format == streams.FormatWAV && streams.WAVCodec(start) == nil {
		return false
	}
	return looksLike(files, records, isFrameRecord) && !hasSibling(files, records, isPlainStream)
}

func inputOf(data []byte, name string) *streams.Input {
	whole := io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
	return &streams.Input{Reader: bufio.NewReaderSize(bytes.NewReader(data), 1<<16), Whole: whole, Name: name}
}

// startOf returns the first n bytes of a regular file, or nothing if it cannot be read.
func startOf(files fs.FS, file string, n int64) []byte {
	if info, err := fs.Stat(files, file); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	opened, err := files.Open(file)
	if err != nil {
		return nil
	}
	start, _ := io.ReadAll(io.LimitReader(opened, n))
	_ = opened.Close() // nothing was written
	return start
}

// hasStream reports whether a file of records has a stream beside it.
func hasStream(files fs.FS, records string) bool { return hasSibling(files, records, isStream) }

// hasSibling reports whether a file with the same stem as records passes a test.
func hasSibling(files fs.FS, records string, test func(fs.FS, string) bool) bool {
	entries, _ := fs.ReadDir(files, path.Dir(records))
	return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool {
		file := path.Join(path.Dir(records), entry.Name())
		return stem(file) == stem(records) && test(files, file)
	})
}

func isFrameRecord(line string) bool {
	return strings.Contains(line, `"frame"`) && strings.Contains(line, `"offset"`)
}

// noFrame stands for a frame that one side has and the other lacks.
const noFrame = "no frame"

// checkStream compares each frame with its record, and builds it back to its bytes.
func checkStream(r *Result, name string, data, records []byte) error {
	file, err := streams.Open(inputOf(data, name))
	if err != nil {
		return err
	}
	defer file.Close()
	c := &streamCheck{result: r}
	number, err := c.readRecords(records)
	if err != nil {
		return fmt.Errorf("%s.jsonl: %w", stem(name), err)
	}
	parts, err := file.Parts(number)
	for i := 0; i < len(parts) && err == nil; i++ {
		c.info = parts[i].Info
		err = parts[i].Read(c)
	}
	for len(c.wanted) > 0 && err == nil {
		c.compare(noFrame)
	}
	if errors.Is(err, errSurplus) {
		err = nil
	}
	return cmp.Or(err, file.Fault)
}

// A streamCheck is the streams.Listener that compares frames with their records.
type streamCheck struct {
	result *Result
	info   streams.Info
	// wanted holds the plain records that no frame has met yet.
	wanted []string
}

// errSurplus ends the reading at the first frame that has no record.
var errSurplus = errors.New("a frame has no record")

// readRecords sets the wanted records. If they are all of one stream of a capture, it returns its number, and otherwise 0.
func (c *streamCheck) readRecords(records []byte) (stream int, err error) {
	err = textio.Lines(bytes.NewReader(records), func(_ int, line string) error {
		want, err := framejson.Parse([]byte(line))
		if err != nil && !errors.Is(err, framejson.ErrKey) {
			return err
		}
		if len(c.wanted) == 0 {
			stream = max(want.Stream, 0)
		} else if want.Stream != stream {
			stream = 0
		}
		c.wanted = append(c.wanted, want.Plain().String())
		return nil
	})
	return stream, err
}

func (c *streamCheck) label() string { return fmt.Sprintf("frame %d", c.result.Cases) }

// compare compares what was read with the next record.
func (c *streamCheck) compare(got string) {
	if len(c.wanted) == 0 {
		c.result.expect(c.label(), noFrame, got)
		return
	}
	c.result.expect(c.label(), c.wanted[0], got)
	c.wanted = c.wanted[1:]
	c.result.Cases++
}

func (c *streamCheck) Frame(f *streams.Frame) error {
	label, isSurplus := c.label(), len(c.wanted) == 0
	c.compare(f.Record(false).Plain().String())
	if isSurplus {
		return errSurplus
	}
	original, rebuilt, err := c.info.Rebuild(f)
	got := hex.EncodeToString(rebuilt)
	if err != nil {
		got = err.Error()
	}
	c.result.expect(label+", built from its record", hex.EncodeToString(original), got)
	return nil
}

// Warn has nothing to do, since the records say which frames are invalid or lost.
func (*streamCheck) Warn(error) {}

func (c *streamCheck) Fault(err error) { c.compare(err.Error()) }
