package verify

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/testvectors"
)

// A decoderSet is the lines that a decoder gets, and the bytes that it must write.
type decoderSet struct {
	lines      []string
	pcm        []byte
	frameBytes int // of pcm
	// doubtful says that our own decoder does not give these bytes either.
	doubtful bool
}

var errNoFrame = errors.New("it has no frame")

func extension(name string) string { return strings.ToLower(path.Ext(name)) }
func pcmOf(name string) string     { return strings.TrimSuffix(name, path.Ext(name)) + ".pcm" }

// decoderInputs returns the names of the .frames and .pulse files in s. A .pcm file stands for its input.
func (s source) decoderInputs() (names []string, err error) {
	info, err := fs.Stat(s.files, s.name)
	if err != nil {
		return nil, err
	}
	root := s.name
	if !info.IsDir() {
		root = "."
	}
	err = fs.WalkDir(s.files, root, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != root && !info.IsDir():
			return fs.SkipDir
		case entry.IsDir() || extension(name) != ".frames" && extension(name) != ".pulse":
		case info.IsDir() || name == s.name || pcmOf(name) == s.name:
			names = append(names, name)
		}
		return nil
	})
	if err == nil && names == nil {
		err = fmt.Errorf("%w for a decoder; give NAME.frames with NAME.pcm beside it, or NAME.pulse", testvectors.ErrNoVectors)
	}
	return names, err
}

// decoderSet reads the set of one input.
func (s source) decoderSet(name string) (set decoderSet, err error) {
	input, err := fs.ReadFile(s.files, name)
	if err != nil {
		return set, err
	}
	if extension(name) == ".pulse" {
		if _, err := testvectors.Verify(s.files, name); errors.Is(err, testvectors.ErrMismatch) {
			return set, fmt.Errorf("%s is not what this file decodes to; pulsecode verify shows where", pcmOf(name))
		}
		return unpack(input)
	}
	pcm, err := fs.ReadFile(s.files, pcmOf(name))
	if err != nil {
		return set, err
	}
	set, err = withOurOutput(input)
	set.pcm, set.doubtful = pcm, !bytes.Equal(set.pcm, pcm)
	return set, err
}

// withOurOutput returns the set of a .frames text and of what our decoder gives for it.
func withOurOutput(text []byte) (set decoderSet, err error) {
	samples, err := testvectors.DecodeFrames(text)
	if err != nil {
		return set, err
	}
	set.pcm, _ = binary.Append(nil, binary.LittleEndian, samples) // they have a fixed size
	// The program gets plain lines, however the file was saved.
	frames := 0
	err = textio.Lines(bytes.NewReader(text), func(_ int, line string) error {
		line = textio.Plain(line)
		set.lines = append(set.lines, line)
		if isFrame(line) {
			frames++
		}
		return nil
	})
	if frames == 0 {
		return set, errNoFrame
	}
	set.frameBytes = len(set.pcm) / frames
	return set, err
}

// isFrame reports whether a plain line gives samples. The others name a code or switch the postfilter.
func isFrame(line string) bool { return !strings.Contains(line, " ") }

// maxSamples bounds a set that is made from a .pulse file, since it is held in memory. It is an hour at 8 kHz.
const maxSamples = 3600 * 8000

// unpack makes a set of the frames in a .pulse file, and of what our decoder gives for them. Damage becomes lost frames.
func unpack(file []byte) (decoderSet, error) {
	reader, err := bitstream.NewAnyReader(bytes.NewReader(file))
	if err != nil {
		return decoderSet{}, err
	}
	var text bytes.Buffer
	mostFrames := int64(maxSamples / bitstream.FrameSamples)
	if layout := reader.CustomLayout(); layout != nil {
		text.WriteString(codeLine(layout))
		mostFrames = int64(maxSamples / layout.Dimensions().FrameSamples)
	}
	for frames := int64(0); frames <= mostFrames; {
		var damage *bitstream.DamageError
		frame, err := reader.ReadPacket()
		switch {
		case errors.As(err, &damage):
			text.WriteString(strings.Repeat("lost\n", int(min(damage.Lost, mostFrames))))
			frames += damage.Lost
		case errors.Is(err, io.EOF):
			return withOurOutput(text.Bytes())
		case err != nil:
			return decoderSet{}, err
		default:
			text.WriteString(cmp.Or(hex.EncodeToString(frame), "nothing") + "\n")
			frames++
		}
	}
	return decoderSet{}, fmt.Errorf("it has more than the %d samples that a set may have", maxSamples)
}
