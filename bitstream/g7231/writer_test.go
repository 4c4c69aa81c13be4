package g7231

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"slices"
	"testing"

	"github.com/pion/rtp"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/internal/testenv"
)

// A FrameError is an alias. Programs rely on these fields and methods.
var _ interface {
	error
	Unwrap() error
} = &FrameError{Frame: int64(0), Offset: int64(0), Err: io.EOF}

func TestWriter(t *testing.T) {
	frames, data := mixed()
	for container, want := range map[Container][]byte{Raw: slices.Concat(data...), Asterisk: asterisk(data...)} {
		var file bytes.Buffer
		w, err := NewWriter(&file, container)
		for i := range frames {
			err = errors.Join(err, w.WriteFrame(&frames[i]))
		}
		if err != nil || !bytes.Equal(file.Bytes(), want) {
			t.Errorf("%v: %x, %v", container, file.Bytes(), err)
		}
		if err := w.WriteFrame(&Frame{Type: 4}); !errors.Is(err, ErrType) || !errors.Is(err, ErrField) || file.Len() != len(want) {
			t.Errorf("%v, a type that does not exist: %v", container, err)
		}
		w, _ = NewWriter(io.Discard, container)
		testenv.NoAllocs(t, "WriteFrame", func() { _ = w.WriteFrame(&frames[0]) })
	}
	for _, container := range []Container{WAV, WAV + 1} {
		if _, err := NewWriter(io.Discard, container); !errors.Is(err, ErrFormat) {
			t.Errorf("%v: %v", container, err)
		}
	}
	if w, err := NewWriter(nil, Raw); !errors.Is(err, fs.ErrInvalid) || !errors.Is(w.WriteFrame(&frames[0]), fs.ErrInvalid) {
		t.Errorf("no writer: %v", err)
	}
}

func TestFramesPassThroughPion(t *testing.T) {
	frames, parts := mixed()
	data, err := AppendPayload(nil, frames)
	if err != nil || !bytes.Equal(data, slices.Concat(parts...)) {
		t.Fatalf("%x, %v", data, err)
	}
	if got, err := AppendPayload([]byte{1}, []Frame{{}, {LSP: -1}}); len(got) != 1 || !errors.Is(err, ErrField) {
		t.Errorf("a bad frame gives %x, %v", got, err)
	}
	payloader, ours := new(Payloader), new(Depacketizer)
	packets := rtp.NewPacketizer(1200, 4, 1, payloader, rtp.NewFixedSequencer(1), 8000).Packetize(data, 1440)
	var d rtp.Depacketizer = ours
	got, err := d.Unmarshal(packets[0].Payload)
	if err != nil || !bytes.Equal(got, data) || !slices.Equal(ours.Frames, frames) || !d.IsPartitionHead(got) || !d.IsPartitionTail(false, got) {
		t.Errorf("%x, %v", got, err)
	}
	if _, err := d.Unmarshal(data[:30]); !errors.Is(err, ErrLength) || len(ours.Frames) > 0 {
		t.Errorf("cut short: %v", err)
	}
	for mtu, refused := range map[int][]byte{len(data) - 1: data, 1200: data[:30]} {
		if payloader.Payload(uint16(mtu), refused) != nil || !errors.Is(payloader.Err(), ErrLength) {
			t.Errorf("%d bytes into %d: %v", len(refused), mtu, payloader.Err())
		}
	}
	if payloader.Payload(1200, []byte{3, 3}) != nil || payloader.Err() != nil {
		t.Errorf("in a pause: %v", payloader.Err())
	}
}

func TestDetailedRecord(t *testing.T) {
	f := Frame{Type: ACELP, LSP: 0x010203}
	f.Subframes[0] = Subframe{Index: 0o7102, SignBits: 2, Grid: 1}
	r := f.DetailedRecord()
	want := []framejson.UnitPulse{{Track: 0, Position: 17, Sign: -1}, {Track: 1, Position: 3, Sign: 1}, {Track: 2, Position: 13, Sign: -1}}
	if !slices.Equal(r.LSPParts, []int{1, 2, 3}) || !slices.Equal(r.Subframes[0].UnitPulses, want) {
		t.Error(r)
	}
	var again Frame
	if err := again.SetRecord(&r); err != nil || again != f {
		t.Errorf("it builds to %+v, %v", again, err)
	}
}

func TestOffsetsGoOnInASecondDataChunk(t *testing.T) {
	_, data := mixed()
	first := wav(0x42, data[0])[:44+24]
	file := slices.Concat(first, []byte("data\x18\x00\x00\x00"), data[5])
	r, err := NewReader(bytes.NewReader(file), WAV)
	var f Frame
	if err := errors.Join(err, r.ReadFrame(&f), r.ReadFrame(&f)); err != nil || r.Offset() != int64(len(first)+8) {
		t.Errorf("the second frame is at %d, %v", r.Offset(), err)
	}
}
