package g729

import (
	"bytes"
	"errors"
	"io"
	"math/rand"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

// readAll returns the frames, and the errors on the way to the end.
func readAll(file io.Reader, container Container) (frames []Frame, faults []error) {
	r, err := NewReader(file, container)
	for err == nil || errors.As(err, new(*FrameError)) {
		var f Frame
		err = r.ReadFrame(&f)
		if errors.As(err, new(*FrameError)) {
			faults = append(faults, err)
		}
		if err == nil || errors.Is(err, ErrInvalid) {
			frames = append(frames, f)
		}
	}
	if !errors.Is(err, io.EOF) {
		faults = append(faults, err)
	}
	return frames, faults
}

func fileOf(t testing.TB, container Container, frames ...Frame) []byte {
	var file bytes.Buffer
	w, err := NewWriter(&file, container)
	for i := 0; i < len(frames) && err == nil; i++ {
		err = w.WriteFrame(&frames[i])
	}
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// serial returns a frame of a serial file, whose bit words are the given ones and then zero bits.
func serial(sync, count uint16, first ...uint16) []byte {
	words := slices.Repeat([]uint16{wordZero}, int(count))
	copy(words, first)
	return appendWords(appendWords(nil, sync, count), words...)
}

func TestFilesBothWays(t *testing.T) {
	rng := rand.New(rand.NewSource(4))
	for container, types := range map[Container][]Type{Raw: {Rate8000, Rate8000}, Serial: {Rate11800, Lost, SID, Untransmitted, Rate6400, Rate8000}} {
		var frames []Frame
		for _, kind := range types {
			frames = append(frames, randomFrame(rng, kind))
		}
		file := fileOf(t, container, frames...)
		if detected, ok := Detect(file, "a.G729"); !ok || detected != container {
			t.Errorf("%v is taken for %v, %v", container, detected, ok)
		}
		if got, faults := readAll(iotest.OneByteReader(bytes.NewReader(file)), container); faults != nil || !slices.Equal(got, frames) {
			t.Errorf("%v: %d frames, %v", container, len(got), faults)
		}
		for at := range len(file) {
			got, faults := readAll(bytes.NewReader(file[:at]), container)
			whole := bytes.Equal(fileOf(t, container, got...), file[:at])
			if !slices.Equal(got, frames[:len(got)]) || whole != (faults == nil) || !whole && !errors.Is(faults[0], ErrLength) {
				t.Fatalf("%v, cut at %d: %d frames, %v", container, at, len(got), faults)
			}
			if _, faults := readAll(testenv.FailingAt(file, at), container); len(faults) != 1 || !errors.Is(faults[0], io.ErrUnexpectedEOF) {
				t.Fatalf("%v, a failure at %d: %v", container, at, faults)
			}
		}
		r, _ := NewReader(bytes.NewReader(bytes.Repeat(file, 30)), container)
		w, _ := NewWriter(io.Discard, container)
		testenv.NoAllocs(t, container.String(), func() {
			for i := range frames {
				if err := errors.Join(r.ReadFrame(&frames[i]), w.WriteFrame(&frames[i])); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

func TestEverySpellingOfASerialFrameIsKept(t *testing.T) {
	for want, spellings := range map[Type][][]byte{
		SID:  {serial(syncGood, 15, wordOne), serial(syncGood, 16, wordOne)},
		Lost: {serial(syncLost, 0), serial(syncLost, 80, wordOne), serial(syncGood, 118, wordOne, wordErased), serial(syncGood, 16, make([]uint16, 16)...)},
	} {
		for _, file := range spellings {
			frames, faults := readAll(bytes.NewReader(file), Serial)
			if len(frames) != 1 || frames[0].Type != want || faults != nil || !bytes.Equal(fileOf(t, Serial, frames...), file) {
				t.Fatalf("%x: %+v, %v", file, frames, faults)
			}
			checkRecordBuildsBack(t, frames[0])
		}
	}
}

func TestFaultsOfASerialFile(t *testing.T) {
	good := serial(syncGood, 0)
	for want, bad := range map[string][]byte{
		"the sync word is 0x6B22":     serial(0x6B22, 0),
		"big-endian":                  serial(0x216B, 0),
		"the count of bits is 79":     serial(syncGood, 79),
		"the word of bit 1 is 0x0181": serial(syncLost, 64, wordErased, 0x0181),
		"the last bit of a SID":       serial(syncGood, 16, slices.Repeat([]uint16{wordOne}, 16)...),
	} {
		frames, faults := readAll(bytes.NewReader(slices.Concat(good, bad, good)), Serial)
		if len(frames) != 1 || len(faults) != 1 || !errors.Is(faults[0], ErrFormat) || !strings.Contains(faults[0].Error(), want) || !strings.HasPrefix(faults[0].Error(), "frame 1 at byte 4") {
			t.Errorf("%d frames, %v; want %q", len(frames), faults, want)
		}
	}
	if _, err := NewReader(bytes.NewReader(good), Raw); !errors.Is(err, ErrFormat) {
		t.Errorf("as a raw file: %v", err)
	}
}

func TestARawFileThatIsOutOfStepSaysSo(t *testing.T) {
	rng := rand.New(rand.NewSource(5))
	frames := make([]Frame, 200)
	for i := range frames {
		frames[i] = randomFrame(rng, Rate8000)
		frames[i].BadParity = i%(closeFrames+1) == 0 && i < 80 // real damage, too rare to be suspect
	}
	file := slices.Insert(fileOf(t, Raw, frames...), 1000, 0xAB, 0xCC)
	_, faults := readAll(bytes.NewReader(file), Raw)
	report := errors.Join(faults...).Error()
	if strings.Count(report, "out of step") != 1 || !strings.Contains(report, "out of step since byte 10") || !strings.HasSuffix(report, "which a raw file cannot show") {
		t.Error(report)
	}
}

func TestWhatAFileCannotHold(t *testing.T) {
	for container, c := range map[Container]struct {
		frame Frame
		want  error
	}{Raw: {Frame{Type: SID}, ErrType}, Serial: {Frame{Type: SID, Padding: 1}, ErrField}} {
		w, _ := NewWriter(io.Discard, container)
		if err := w.WriteFrame(&c.frame); !errors.Is(err, c.want) {
			t.Errorf("%v: %v", container, err)
		}
	}
}

func FuzzReader(f *testing.F) {
	f.Add(slices.Concat(serial(syncGood, 15), serial(syncLost, 0), serial(syncGood, 64, 0), serial(syncGood, 80)))
	f.Add(make([]byte, 42))
	f.Fuzz(func(t *testing.T, file []byte) {
		container, _ := Detect(file, "")
		frames, faults := readAll(bytes.NewReader(file), container)
		built := fileOf(t, container, frames...)
		if !bytes.HasPrefix(file, built) || len(built) < len(file) && faults == nil {
			t.Fatalf("it builds to %x: %v", built, faults)
		}
		for _, frame := range frames {
			checkRecordBuildsBack(t, frame)
		}
	})
}
