package amr

import (
	"bytes"
	"errors"
	"io"
	"math/rand"
	"strings"
	"testing"
)

func TestDetectGoesByTheStartOrTheName(t *testing.T) {
	if !Detect([]byte("#!AMR"), "") || !Detect(nil, "a.AMR") || !Detect(nil, "a.awb") || Detect([]byte("RIFF"), "a.wav") {
		t.Error("it takes the wrong files")
	}
}

func TestTheMostChannels(t *testing.T) {
	for channels, valid := range map[int]bool{15: true, 16: false} {
		if _, err := NewWriter(io.Discard, Header{Channels: channels}); (err == nil) != valid {
			t.Errorf("%d channels: %v", channels, err)
		}
	}
}

func TestAHeaderCountsAndNotTheArgument(t *testing.T) {
	frame := randomFrame(rand.New(rand.NewSource(1)), speechTypes()[0])
	frame.Damaged = false
	header := fileOf(t, Header{}, nil)
	for codec, file := range map[Codec][]byte{
		Wideband:   fileOf(t, Header{}, []Frame{frame, frame}),
		Narrowband: bytes.Join([][]byte{bytesOf(frame), header, bytesOf(frame)}, nil), // a bare frame, joined to a file
	} {
		if got, err := readAll(NewRawReader(bytes.NewReader(file), codec)); len(got) != 2 || got[1] != frame || err != nil {
			t.Errorf("%v: %d frames, %v", codec, len(got), err)
		}
	}
	if got, err := readAll(NewRawReader(bytes.NewReader(nil), Wideband)); len(got) != 0 || err != nil {
		t.Errorf("an empty file: %v", err)
	}
}

func TestTypesAtTheirBorders(t *testing.T) {
	var f Frame
	if err := f.Parse([]byte{15 << 3}, Narrowband); err != nil {
		t.Errorf("a frame without bits cannot be damaged: %v", err)
	}
	for ft, older := range map[byte]bool{11: true, 12: false} {
		if err := f.Parse([]byte{ft << 3}, Narrowband); !errors.Is(err, ErrType) || strings.Contains(err.Error(), "older codec") != older {
			t.Errorf("FT %d: %v", ft, err)
		}
	}
	if got := Type(2 * typesPerCodec).FrameBytes(); got != 0 {
		t.Errorf("the type after the last has %d bytes", got)
	}
}

func TestFaultsInAPayloadHaveTheirByte(t *testing.T) {
	const more, good, empty = 0x80, 0x04, 15 << 3
	for offset, payload := range map[int64][]byte{
		2: {0xF0, more | empty | good, 12<<3 | good},
		3: append([]byte{0xF0, more | empty | good, 0}, make([]byte, 12)...), // a damaged frame at 4.75
	} {
		var fault *FrameError
		if _, _, err := ParsePayload(nil, payload, Narrowband, OctetAligned); !errors.As(err, &fault) || fault.Frame != 1 || fault.Offset != offset {
			t.Errorf("want byte %d: %v", offset, err)
		}
	}
}

// A SID of AMR may be the first of its pause, and then has no spectrum.
func TestARecordThatIsNotValidNeedsItsFields(t *testing.T) {
	var f Frame
	_ = f.Parse([]byte{8<<3 | 4, 0, 0, 0, 0, 0}, Narrowband)
	r := f.Record()
	r.Valid = false
	if err := f.SetRecord(&r); err != nil || !f.Damaged {
		t.Errorf("%v: %v", r, err)
	}
	r.SIDUpdate = nil
	if err := f.SetRecord(&r); err == nil || !strings.Contains(err.Error(), `needs its "bytes"`) {
		t.Error(err)
	}
}

// At 12.2 the lag fields 61 to 63 repeat the lag before, but no encoder writes them, and decoders differ on them.
func TestARepeatedLagGetsItsUsualField(t *testing.T) {
	var f Frame
	_ = f.Parse(append([]byte{7<<3 | 4}, make([]byte, 31)...), Narrowband)
	all, _ := f.Excitations()
	for i := range all {
		all[i].Lag = 50
	}
	if err := f.SetExcitations(all); err != nil || f.Subframes[1].LagCode > 60 {
		t.Errorf("the field is %d, %v", f.Subframes[1].LagCode, err)
	}
}
