package g7231

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math/rand"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

// mixed returns frames of every type, the fourth of them invalid, and their bytes.
func mixed() (frames []Frame, data [][]byte) {
	rng := rand.New(rand.NewSource(3))
	for i, t := range []Type{MPMLQ, SID, Untransmitted, ACELP, ACELP, MPMLQ} {
		f, _ := validFrame(rng, t)
		if i == 3 {
			f.Subframes[0].LagCode = 127
		}
		built, _ := f.Append(nil)
		frames, data = append(frames, f), append(data, built)
	}
	return frames, data
}

func asterisk(payloads ...[]byte) (file []byte) {
	for _, payload := range payloads {
		file = append(binary.BigEndian.AppendUint16(append(file, 0, 0, 0, 30), uint16(len(payload))), payload...)
	}
	return file
}

func wav(tag uint16, data []byte) []byte {
	format := append(binary.LittleEndian.AppendUint16(nil, tag), 1, 0, 0x40, 0x1F, 0, 0, 0x20, 3, 0, 0, 24, 0, 0, 0)
	head := slices.Concat([]byte("RIFF\x00\x00\x00\x00WAVEfmt \x10\x00\x00\x00"), format, []byte("data"))
	return slices.Concat(binary.LittleEndian.AppendUint32(head, uint32(len(data))), data, []byte("\x00LIST\x00\x00\x00\x00")[1-len(data)%2:])
}

func readAll(file []byte, container Container) (frames []Frame, faults []*FrameError, err error) {
	r, err := NewReader(iotest.OneByteReader(bytes.NewReader(file)), container)
	for err == nil {
		var f Frame
		var fault *FrameError
		err = r.ReadFrame(&f)
		if err == nil || errors.Is(err, ErrInvalid) {
			frames = append(frames, f)
		}
		if errors.As(err, &fault) {
			faults, err = append(faults, fault), nil
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return frames, faults, err
}

func TestContainers(t *testing.T) {
	want, data := mixed()
	raw := slices.Concat(data...)
	for _, c := range []struct {
		name      string
		file      []byte
		container Container
		invalidAt int64
	}{
		{"a.RCO", raw, Raw, 29},
		{"a.g723", asterisk(data[0], slices.Concat(data[1:4]...), data[4], data[5]), Asterisk, 41},
		{"a", wav(0x42, raw), WAV, 73},
		{"a.g723", wav(0xA100, raw), WAV, 73},
		{"a.g723_1", raw, Raw, 29},
		{"a.wav", wav(0x111, raw), WAV, 73},
		{"a.wav", wav(0x43, raw), WAV, 73},
	} {
		if container, ok := Detect(c.file, c.name); !ok || container != c.container {
			t.Errorf("%s is container %d, %v; want %d", c.name, container, ok, c.container)
		}
		got, faults, err := readAll(c.file, c.container)
		if err != nil || !slices.Equal(got, want) || len(faults) != 1 || faults[0].Frame != 3 || faults[0].Offset != c.invalidAt {
			t.Errorf("container %d: %d frames, %v, %v", c.container, len(got), faults, err)
		}
		checkFailures(t, c.file, c.container, want)
		// Every cut gives the frames before it and, unless it falls between records, an error.
		for length := 45; length < int(c.invalidAt)+64; length++ {
			got, faults, err := readAll(c.file[:length], c.container)
			cut := len(faults) > 0 && errors.Is(faults[len(faults)-1], ErrLength)
			between := c.container == Raw && (length == 49 || length == 69) || c.container == Asterisk && (length == 61 || length == 87)
			if err != nil || !slices.Equal(got, want[:len(got)]) || cut == between {
				t.Errorf("container %d, %d bytes: %d frames, %v, %v", c.container, length, len(got), faults, err)
			}
		}
	}
	if _, ok := Detect(raw, "notes.txt"); ok {
		t.Error("raw frames are detected without their extension")
	}
}

// checkFailures makes the source fail at each byte. That must show, and no frame after it may be wrong.
func checkFailures(t *testing.T, file []byte, container Container, want []Frame) {
	t.Helper()
	for at := range len(file) + 1 {
		r, err := NewReader(testenv.FailingAt(file, at), container)
		failed := errors.Is(err, io.ErrUnexpectedEOF)
		for next, tries := 0, 0; r != nil && tries < 2*len(want); tries++ {
			var f Frame
			err = r.ReadFrame(&f)
			if err == nil || errors.Is(err, ErrInvalid) {
				next++
				if f != want[next-1] {
					t.Fatalf("container %d, a failure at byte %d: frame %d is misread", container, at, next-1)
				}
			}
			failed = failed || errors.Is(err, io.ErrUnexpectedEOF)
		}
		if !failed {
			t.Errorf("container %d: a failure at byte %d passes", container, at)
		}
	}
}

func TestPaddedFramesAndLongPayloads(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, types := range [][]Type{{ACELP}, {MPMLQ}, {ACELP, ACELP, SID, Untransmitted}, {MPMLQ, SID, SID}, {MPMLQ, ACELP}} {
		var want []Frame
		var packed, zeros, stale []byte
		for i := range 80 {
			f, _ := validFrame(rng, types[i%len(types)])
			built, _ := f.Append(nil)
			pad := make([]byte, 24-len(built))
			want, packed, zeros = append(want, f), append(packed, built...), slices.Concat(zeros, built, pad)
			rng.Read(pad)
			stale = slices.Concat(stale, built, pad)
		}
		files := map[string][]byte{"packed": wav(0x42, packed), "zeros": wav(0x42, zeros)}
		if !slices.Equal(types, []Type{MPMLQ, ACELP}) { // a rate that always changes is as odd as a misreading
			files["stale"], files["Asterisk"] = wav(0x42, stale), asterisk(packed[:lengthOf(want[:40])], packed[lengthOf(want[:40]):])
		}
		for name, file := range files {
			container, _ := Detect(file[:512], "a.g723")
			if got, faults, err := readAll(file, container); err != nil || len(faults) > 0 || !slices.Equal(got, want) {
				t.Errorf("%s, of %v: %d frames in %v, %d faults, %v", name, types, len(got), container, len(faults), err)
			}
		}
	}
}

func lengthOf(frames []Frame) (bytes int) {
	for _, f := range frames {
		bytes += f.Type.FrameBytes()
	}
	return bytes
}

func TestPayloads(t *testing.T) {
	want, data := mixed()
	var fault *FrameError
	got, err := ParsePayload(nil, slices.Concat(data...))
	if !slices.Equal(got, want) || !errors.Is(err, ErrInvalid) || !errors.As(err, &fault) || fault.Offset != 29 {
		t.Errorf("%d frames, %v", len(got), err)
	}
	got, err = ParsePayload(nil, append(data[1], 0, 0))
	if len(got) != 1 || !errors.Is(err, ErrLength) || !errors.As(err, &fault) || fault.Offset != 4 {
		t.Errorf("a frame cut short: %d frames, %v", len(got), err)
	}
	// A payload that is cut short does not take the next one with it.
	got, faults, _ := readAll(asterisk([]byte{0, 0}, data[0]), Asterisk)
	if !slices.Equal(got, want[:1]) || len(faults) != 1 || faults[0].Offset != 6 {
		t.Errorf("Asterisk: %d frames, %v", len(got), faults)
	}
}

func TestOtherCodecsAreNamed(t *testing.T) {
	for _, c := range []struct {
		file      []byte
		container Container
		name      string
	}{
		{wav(0x14, nil), WAV, "G.723 ADPCM"}, {wav(1, nil), WAV, "PCM"}, {[]byte("text"), WAV, "RIFF"},
		{[]byte(".snd\x00\x00\x00\x18\x00\x00\x00\x00\x00\x00\x00\x19"), Raw, "G.723 ADPCM"},
	} {
		if _, _, err := readAll(c.file, c.container); !errors.Is(err, ErrFormat) || !strings.Contains(err.Error(), c.name) {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

func FuzzReader(f *testing.F) {
	_, data := mixed()
	f.Add(slices.Concat(data...))
	f.Add(asterisk(data...))
	f.Add(wav(0x42, slices.Concat(data...)))
	f.Fuzz(func(t *testing.T, file []byte) {
		container, _ := Detect(file, "")
		frames, faults, err := readAll(file, container)
		if err != nil && !errors.Is(err, ErrFormat) || len(frames) > len(file) || len(faults) > len(file) {
			t.Fatalf("%d frames, %d faults, %v", len(frames), len(faults), err)
		}
		if payload, _ := ParsePayload(nil, file); container == Raw && err == nil && !slices.Equal(payload, frames) {
			t.Fatalf("a Reader gives %d frames, and ParsePayload %d others", len(frames), len(payload))
		}
	})
}
