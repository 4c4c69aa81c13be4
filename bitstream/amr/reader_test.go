package amr

import (
	"bytes"
	"errors"
	"io"
	"math/rand"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

// readAll returns the frames, and the errors on the way to the end.
func readAll(r *Reader, err error) (frames []Frame, all error) {
	for err == nil {
		var f Frame
		err = r.ReadFrame(&f)
		if err == nil || errors.Is(err, ErrInvalid) {
			frames = append(frames, f)
		}
		if errors.As(err, new(*FrameError)) {
			all, err = errors.Join(all, err), nil
		}
	}
	if errors.Is(err, io.EOF) {
		return frames, all
	}
	return frames, errors.Join(all, err)
}

func fileOf(t testing.TB, header Header, frames []Frame) []byte {
	var file bytes.Buffer
	w, err := NewWriter(&file, header)
	for i := 0; i < len(frames) && err == nil; i++ {
		err = w.WriteFrame(&frames[i])
	}
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestFilesBothWays(t *testing.T) {
	rng := rand.New(rand.NewSource(5))
	for magic, header := range map[string]Header{
		"#!AMR\n": {Narrowband, 0}, "#!AMR-WB\n": {Wideband, 0},
		"#!AMR_MC1.0\n\x00\x00\x00\x01": {Narrowband, 1}, "#!AMR-WB_MC1.0\n\x00\x00\x00\x03": {Wideband, 3},
	} {
		var frames []Frame
		for _, kind := range allTypes() {
			if kind.Codec() == header.Codec {
				frames = append(frames, randomFrame(rng, kind))
			}
		}
		file := fileOf(t, header, frames)
		if string(file) != magic+string(bytesOf(frames...)) {
			t.Errorf("%v: %q", header, file)
		}
		joined := slices.Concat(file, []byte(magic), file, []byte(magic))
		r, err := NewReader(iotest.OneByteReader(bytes.NewReader(joined)))
		if got, err := readAll(r, err); err != nil || !slices.Equal(got, slices.Concat(frames, frames)) || r.Header() != header {
			t.Fatalf("%v joined: %d frames, %v", header, len(got), err)
		}
		if last := len(joined) - len(magic) - 1; r.Offset() != int64(last) || r.Channel() != max(header.Channels-1, 0) {
			t.Errorf("%v: the last frame is at %d in channel %d", header, r.Offset(), r.Channel())
		}
		if got, err := readAll(NewRawReader(bytes.NewReader(file[len(magic):]), header.Codec)); err != nil || !slices.Equal(got, frames) {
			t.Errorf("%v without its header: %d frames, %v", header, len(got), err)
		}
		for at := range len(file) {
			if got, err := readAll(NewReader(testenv.FailingAt(file, at))); !errors.Is(err, io.ErrUnexpectedEOF) || !slices.Equal(got, frames[:len(got)]) {
				t.Fatalf("%v, a failure at %d: %d frames, %v", header, at, len(got), err)
			}
		}
	}
}

func TestFaultsHaveTheirCauseAndPlace(t *testing.T) {
	const sid = "\x44\x00\x00\x00\x00\x00"
	for _, c := range []struct {
		file   string
		frames int
		kind   error
		want   string
	}{
		{"", 0, ErrFormat, "it is empty"},
		{"#!SILK_V3", 0, ErrFormat, "SILK"},
		{"\x02#!SILK_V3", 0, ErrFormat, "SILK"},
		{"\x00\x00\x00\x18ftyp3gp4", 0, ErrFormat, "3GP"},
		{sid, 0, ErrNoHeader, "no header"},
		{"#!AMR\r\n|", 0, ErrFormat, "damaged or cut short"},
		{"#!AMR_MC1.0\n\x00\x00", 0, ErrFormat, "word at byte 12 is cut short"},
		{"#!AMR_MC1.0\n\x00\x00\x00\xf0", 0, ErrFormat, "gives 0 channels"},
		{"#!AMR-WB_MC1.0\n\x02\x00\x00\x00", 0, ErrFormat, "at byte 15 gives 0 channels; it would give 2 if it were little-endian"},
		{"#!AMR_MC1.0\n\xff\xff\xff\xf2|||", 3, ErrLength, "frame 3 at byte 19: wrong frame length: the file is cut short, after 1 of its 2 channels"},
		{"#!AMR\n|" + sid[:5], 1, ErrLength, "frame 1 at byte 7: wrong frame length: the file is cut short, and has 5 of"},
		{"#!AMR\n|\x4c|", 1, ErrType, "at byte 7: wrong frame type: 9 is reserved in AMR, for the SID of an older codec"},
		{"#!AMR\n|\x74|", 1, ErrType, "14 is reserved in AMR, though"},
		{"#!AMR-WB\n\x74\x54|", 1, ErrType, "10 is reserved in AMR-WB"},
		{"#!AMR\n|#!AMR-WB\n" + strings.Repeat("|", 30), 1, ErrType, "at byte 7: wrong frame type: a header unlike the first"},
		{"#!AMR\n" + strings.Repeat("\x00", 13) + "|", 2, ErrInvalid, "frame 0 at byte 6: invalid frame"},
	} {
		frames, err := readAll(NewReader(strings.NewReader(c.file)))
		if len(frames) != c.frames || !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%q: %d frames, %v", c.file, len(frames), err)
		}
	}
}

func TestWhatAFileCannotHold(t *testing.T) {
	for header, want := range map[Header]error{{Channels: 16}: ErrField, {Channels: -1}: ErrField, {Codec: 2}: ErrType} {
		if _, err := NewWriter(io.Discard, header); !errors.Is(err, want) {
			t.Errorf("%v: %v", header, err)
		}
	}
	w, _ := NewWriter(io.Discard, Header{Codec: Wideband})
	if err := w.WriteFrame(&Frame{Type: NBSID}); !errors.Is(err, ErrType) {
		t.Errorf("a frame of the other codec: %v", err)
	}
}

// endless repeats its bytes.
type endless struct {
	data []byte
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.data[e.at:])
	e.at = (e.at + n) % len(e.data)
	return n, nil
}

func TestTenHoursTakeNoMemory(t *testing.T) {
	const frames, slack = 10 * 3600 * 50, 100_000 // the slack is for the runtime's own needs
	r, _ := NewRawReader(&endless{data: bytesOf(Frame{Type: NB12200}, Frame{Type: NBSID}, Frame{Type: NBUntransmitted})}, Narrowband)
	w, _ := NewWriter(io.Discard, Header{})
	var before, after runtime.MemStats
	var f Frame
	runtime.ReadMemStats(&before)
	for range frames {
		if err := errors.Join(r.ReadFrame(&f), w.WriteFrame(&f)); err != nil {
			t.Fatal(err)
		}
	}
	runtime.ReadMemStats(&after)
	if grown := after.TotalAlloc - before.TotalAlloc; grown > slack {
		t.Errorf("they allocate %d bytes", grown)
	}
}

func FuzzReader(f *testing.F) {
	f.Add(fileOf(f, Header{}, []Frame{{}, {Type: NBSID}, {Type: NB12200, Damaged: true}}))
	f.Add(fileOf(f, Header{Wideband, 2}, []Frame{{Type: WB6600}, {Type: WBLost}}))
	f.Fuzz(func(t *testing.T, file []byte) {
		r, err := NewRawReader(bytes.NewReader(file), Wideband)
		if err != nil {
			return
		}
		for calls := 0; !errors.Is(err, io.EOF); calls++ {
			var frame Frame
			err = r.ReadFrame(&frame)
			read := err == nil || errors.Is(err, ErrInvalid)
			if calls > len(file)+1 || read && !bytes.HasPrefix(file[r.Offset():], bytesOf(frame)) {
				t.Fatalf("call %d gives %+v, %v", calls, frame, err)
			}
		}
	})
}
