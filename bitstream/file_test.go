package bitstream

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

// makeFile returns a file of random frames whose rates pick gives, and the frames.
func makeFile(t testing.TB, count int, pick func(i int, rng *rand.Rand) int) (file []byte, frames [][]byte) {
	var out bytes.Buffer
	w, rng := NewWriter(&out), rand.New(rand.NewSource(int64(count)))
	for i := range count {
		frame := make([]byte, kindBytes(pick(i, rng)))
		rng.Read(frame)
		frames = append(frames, frame)
		if w.WritePacket(frame) != nil {
			t.Fatal("WritePacket failed")
		}
	}
	if err := w.Finish(int64(max(0, count*FrameSamples-Delay-7))); err != nil {
		t.Fatal(err)
	}
	return out.Bytes(), frames
}

func steady(place int) func(int, *rand.Rand) int { return func(int, *rand.Rand) int { return place } }

// readAll returns the frames of a file, with nil for the lost ones.
func readAll(file io.Reader) (frames [][]byte, damages []*DamageError, r *Reader, err error) {
	if r, err = NewReader(file); err == nil {
		frames, damages, err = readFrames(r)
	}
	return frames, damages, r, err
}

// readFrames gives nil for a frame that is lost.
func readFrames(r *Reader) (frames [][]byte, damages []*DamageError, err error) {
	for err == nil {
		var frame []byte
		var damage *DamageError
		frame, err = r.ReadPacket()
		switch {
		case errors.As(err, &damage):
			damages, frames, err = append(damages, damage), append(frames, make([][]byte, damage.Lost)...), nil
		case errors.Is(err, io.EOF):
			return frames, damages, nil
		case err == nil:
			frames = append(frames, bytes.Clone(frame))
		}
	}
	return frames, damages, err
}

func TestAFailureToReadIsNeitherDamageNorTheEnd(t *testing.T) {
	file, want := makeFile(t, 60, steady(1))
	for at := range len(file) + 1 {
		got, damages, r, err := readAll(testenv.FailingAt(file, at))
		if r != nil {
			_, err = r.ReadPacket()
		}
		if !errors.Is(err, io.ErrUnexpectedEOF) || len(damages) > 0 || countLost(t, got, want[:len(got)]) > 0 {
			t.Errorf("at byte %d: %v, %v", at, damages, err)
		}
	}
}

// halfWriter takes half of each write, and says nothing.
type halfWriter struct{}

func (halfWriter) Write(data []byte) (int, error) { return len(data) / 2, nil }

func TestAShortWriteIsAFailure(t *testing.T) {
	if err := NewWriter(halfWriter{}).Finish(0); !errors.Is(err, io.ErrShortWrite) {
		t.Error(err)
	}
}

// countLost checks that each frame that came is the right one in the right place.
func countLost(t *testing.T, got, want [][]byte) (lost int) {
	t.Helper()
	for i, frame := range got {
		if frame == nil {
			lost++
		} else if i >= len(want) || !bytes.Equal(frame, want[i]) {
			t.Fatalf("frame %d is misread", i)
		}
	}
	return lost + len(want) - len(got)
}

func TestRoundTripWithinTwoPercent(t *testing.T) {
	for name, pick := range map[string]func(int, *rand.Rand) int{
		"5200": steady(0), "6400": steady(1), "8000": steady(2), "12000": steady(3),
		"alternating": func(i int, _ *rand.Rand) int { return i % 2 },
		"rare change": func(i int, _ *rand.Rand) int { return i % 30 / 29 },
		"random":      func(_ int, rng *rand.Rand) int { return rng.Intn(4) },
		// This mix has the most to say about its rates for the bytes in its frames.
		"costliest": func(_ int, rng *rand.Rand) int {
			return []int{0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 3}[rng.Intn(16)]
		},
	} {
		for _, count := range []int{0, 1, 2, 31, 32, 100, 20000} {
			file, want := makeFile(t, count, pick)
			got, damages, r, err := readAll(iotest.HalfReader(bytes.NewReader(file)))
			if err != nil || damages != nil || countLost(t, got, want) != 0 {
				t.Fatalf("%s, %d frames: %v, %v", name, count, damages, err)
			}
			if samples, known := r.Samples(); !known || samples != int64(max(0, count*FrameSamples-Delay-7)) {
				t.Errorf("%s, %d frames: %d samples", name, count, samples)
			}
			if payload := len(slices.Concat(want...)); len(file) > payload+payload/50+64 {
				t.Errorf("%s, %d frames: %d bytes for %d", name, count, len(file), payload)
			}
		}
	}
}

func TestDamageAtEveryByte(t *testing.T) {
	for name, c := range map[string]struct {
		pick func(int, *rand.Rand) int
		most int // frames in a block
	}{"steady": {steady(0), 31}, "changing": {func(i int, _ *rand.Rand) int { return i / 10 % 4 }, 75}} {
		file, want := makeFile(t, 130, c.pick)
		for at := range file {
			flipped := bytes.Clone(file)
			flipped[at] ^= 1 << (at % 8)
			for kind, damaged := range map[string][]byte{
				"flipped": flipped, "missing": slices.Delete(bytes.Clone(file), at, at+1), "extra": slices.Insert(bytes.Clone(file), at, 0xA5),
			} {
				got, damages, _, err := readAll(bytes.NewReader(damaged))
				if lost := countLost(t, got, want); err != nil || len(damages) == 0 || lost > c.most || len(got) != len(want) {
					t.Fatalf("%s, byte %d %s: %d of %d frames lost, %v, %v", name, at, kind, lost, len(got), damages, err)
				}
			}
		}
	}
}

func TestEveryTruncation(t *testing.T) {
	file, want := makeFile(t, 70, steady(1))
	for length := range file {
		got, damages, r, err := readAll(bytes.NewReader(file[:length]))
		if length < headerBytes {
			if !errors.Is(err, ErrFormat) {
				t.Fatalf("%d bytes: %v", length, err)
			}
			continue
		}
		countLost(t, got, want)
		if _, known := r.Samples(); err != nil || len(damages) != 1 || known || len(got) < min(70, (length-headerBytes)/408*25) {
			t.Fatalf("%d bytes: %d frames, %v, %v", length, len(got), damages, err)
		}
	}
}

func TestBlocksOutOfPlace(t *testing.T) {
	const blockBytes = 25*16 + 8
	file, want := makeFile(t, 250, steady(1))
	second, fifth := headerBytes+blockBytes, headerBytes+4*blockBytes
	for name, c := range map[string]struct {
		file    []byte
		lost    int
		message string
	}{
		"removed":  {slices.Concat(file[:second], file[fifth:]), 75, "at byte 416: frames 25 to 99 are lost, from 0.49 s to 1.99 s"},
		"repeated": {slices.Concat(file[:fifth], file[second:]), 0, "damage at byte 1640"},
		"joined":   {slices.Concat(file, file), 0, "after the end"},
	} {
		got, damages, _, err := readAll(bytes.NewReader(c.file))
		if err != nil || len(damages) != 1 || countLost(t, got, want) != c.lost || !strings.Contains(damages[0].Error(), c.message) {
			t.Errorf("%s: %v, %v", name, damages, err)
		}
	}
}

func seal(file, block []byte) []byte {
	return binary.LittleEndian.AppendUint32(append(file, block...), checksum(uint32(file[len(Magic)]), block))
}

func TestAbsurdClaims(t *testing.T) {
	header := append([]byte(Magic), firstVersion)
	far := seal(bytes.Clone(header), append(appendBlockHead(nil, 0, 8_000_000), make([]byte, 13)...))
	if got, damages, _, err := readAll(bytes.NewReader(far)); err != nil || len(got) != 1 || !strings.Contains(damages[0].Cause, "absurd gap") {
		t.Errorf("a gap of two days: %d frames, %v, %v", len(got), damages, err)
	}
	const most = gapAllowance + framesPerByte*(headerBytes+21)
	for gap, want := range map[int]int{most: most + 1, most + 1: 1} {
		file := seal(bytes.Clone(header), append(appendBlockHead(nil, 0, int64(gap)), make([]byte, 13)...))
		if got, _, _, _ := readAll(bytes.NewReader(file)); len(got) != want {
			t.Errorf("a gap of %d gives %d frames, want %d", gap, len(got), want)
		}
	}
	long := seal(bytes.Clone(header), binary.LittleEndian.AppendUint64(appendBlockHead(nil, endTag, 0), 1<<60))
	_, damages, r, _ := readAll(bytes.NewReader(long))
	if _, known := r.Samples(); known || len(damages) != 1 {
		t.Errorf("2^60 samples in no frames: %v", damages)
	}
}

func TestOtherFilesAreRefused(t *testing.T) {
	noise := make([]byte, 100000)
	rand.New(rand.NewSource(1)).Read(noise)
	if _, err := NewReader(bytes.NewReader(noise)); !errors.Is(err, ErrFormat) {
		t.Errorf("noise: %v", err)
	}
	if _, err := NewReader(bytes.NewReader(slices.Concat([]byte(Magic), []byte{3}, noise))); !errors.Is(err, ErrVersion) {
		t.Errorf("version 3: %v", err)
	}
	file, _ := makeFile(t, 100, steady(1))
	if _, _, _, err := readAll(io.MultiReader(bytes.NewReader(file[:900]), iotest.ErrReader(io.ErrClosedPipe))); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failure to read: %v", err)
	}
}

func TestWriterMisuse(t *testing.T) {
	w := NewWriter(io.Discard)
	if err := w.WritePacket(make([]byte, 24)); !errors.Is(err, ErrRate) {
		t.Errorf("24 bytes: %v", err)
	}
	if err := errors.Join(w.WritePacket(make([]byte, 16)), w.Finish(81)); !errors.Is(err, ErrField) {
		t.Errorf("81 samples in one frame: %v", err)
	}
	if err := w.Finish(80); err != nil || !errors.Is(w.WritePacket(make([]byte, 16)), ErrClosed) {
		t.Errorf("a write after Finish passes, or Finish fails: %v", err)
	}
}

func FuzzReader(f *testing.F) {
	for place := range 3 {
		file, _ := makeFile(f, 6, func(i int, _ *rand.Rand) int {
			return [][]int{{0}, {0, 1, 2, 3}, {1, 4, 5}}[place][i%[]int{1, 4, 3}[place]]
		})
		f.Add(file, false)
		f.Add(file[headerBytes:len(file)-20], true)
	}
	f.Fuzz(func(t *testing.T, file []byte, sealed bool) {
		if sealed { // a fuzzer cannot guess a checksum
			file = seal(append([]byte(Magic), byte(firstVersion+len(file)%2)), file)
		}
		frames, _, _, err := readAll(bytes.NewReader(file))
		if err != nil && !errors.Is(err, ErrFormat) && !errors.Is(err, ErrVersion) || len(frames) > gapAllowance+framesPerByte*len(file)+maxMixedFrames {
			t.Fatalf("%d frames, %v", len(frames), err)
		}
		for _, frame := range frames {
			if _, err := rateOfLength(len(frame)); len(frame) != 0 && len(frame) != DescriptorBytes && err != nil {
				t.Fatal(err)
			}
		}
	})
}
