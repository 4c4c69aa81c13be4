package g7231

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

func TestNames(t *testing.T) {
	const want = "Container(-1) raw WAV Container(3) untransmitted Type(4)"
	if got := fmt.Sprint(Container(-1), Raw, WAV, WAV+1, Untransmitted, Untransmitted+1); got != want {
		t.Error(got)
	}
}

func TestDetectAtItsEdges(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	_, frame := validFrame(rng, MPMLQ)
	tag, one := []byte("ID3\x04\x00\x00\x00\x00\x7f\x7f"), asterisk(frame)
	untransmitted := bytes.Repeat([]byte{byte(Untransmitted)}, 2*asteriskPayload)
	long := func(length int) []byte {
		return asterisk(slices.Concat(bytes.Repeat(frame, 42), untransmitted)[:length])[:512]
	}
	for i, c := range []struct {
		start []byte
		name  string
		want  Container
	}{
		{tag, "a.wav", WAV}, {tag, "a.g723", Raw}, {frame, "a.wav", Raw},
		{nil, "", Raw}, {one[:asteriskHead], "", Raw}, {one, "", Asterisk},
		{slices.Concat(one, []byte{0, 0, 0, 0, 0, 0}), "", Asterisk}, // too little of a second payload to judge
		{slices.Concat([]byte{1, 0, 0, 0}, one[4:]), "", Raw},        // a delay of hours
		{asterisk([]byte{byte(Untransmitted)}), "", Asterisk},
		{long(asteriskPayload), "", Asterisk}, {long(asteriskPayload + 1), "", Raw},
		{one[:asteriskHead+9], "", Raw}, // it reads no better than as bare frames
	} {
		if got, _ := Detect(c.start, c.name); got != c.want {
			t.Errorf("case %d is %v, want %v", i, got, c.want)
		}
	}
}

func TestOddities(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	_, high := validFrame(rng, MPMLQ)
	_, low := validFrame(rng, ACELP)
	_, sid := validFrame(rng, SID)
	invalid := append([]byte{0xFC}, bytes.Repeat([]byte{0xFF}, len(high)-1)...)
	for want, data := range [][]byte{slices.Concat(sid, high, sid, high), slices.Concat(high, sid, low), slices.Concat(low, invalid)} {
		if got := oddities(data, 0); got != want {
			t.Errorf("%d oddities, want %d", got, want)
		}
	}
	if !isPadded(slices.Concat(sid, make([]byte, 20)), 24) {
		t.Error("a single block with zeros is padded")
	}
}

func TestErrorsHaveTheRightNumbers(t *testing.T) {
	f, data := validFrame(rand.New(rand.NewSource(1)), ACELP)
	set := func(edit func(*Excitation)) error {
		all, _ := f.Excitations()
		edit(&all[0])
		changed := f
		return changed.SetExcitations(all)
	}
	_, cut := ParsePayload(nil, slices.Concat(data, data, data[:3]))
	_, faults, _ := readAll(asterisk(data, data)[:asteriskHead+len(data)+2], Asterisk)
	for want, err := range map[string]error{
		"pitch gain 170 is outside 0 to 169": set(func(e *Excitation) { e.PitchGain = 170 }),
		"pulse gain 24 is outside 0 to 23":   set(func(e *Excitation) { e.PulseGain = 24 }),
		"position 60 is not on grid":         set(func(e *Excitation) { e.Grid, e.PulseCount, e.Positions[0] = 0, 1, 60 }),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
	var fault *FrameError
	if !errors.As(cut, &fault) || fault.Frame != 2 || len(faults) != 1 || faults[0].Offset != int64(asteriskHead+len(data)) {
		t.Errorf("%v; %v", cut, faults)
	}
}

func TestBlocksOfTheLowerRateMayBePaddedToo(t *testing.T) {
	_, sid := validFrame(rand.New(rand.NewSource(1)), SID)
	file := wav(0x42, bytes.Repeat(append(sid, make([]byte, 16)...), 3))
	const blockAlign = 32
	file[blockAlign] = 20
	if got, faults, err := readAll(file, WAV); len(got) != 3 || len(faults) > 0 || err != nil {
		t.Errorf("%d frames, %v, %v", len(got), faults, err)
	}
}

func TestAFailureToReadHasItsPlace(t *testing.T) {
	_, frame := validFrame(rand.New(rand.NewSource(1)), MPMLQ)
	r, err := NewReader(testenv.FailingAt(bytes.Repeat(frame, 9), 100), Raw)
	for err == nil {
		err = r.ReadFrame(new(Frame))
	}
	if !strings.Contains(err.Error(), "at byte 100") {
		t.Error(err)
	}
}

func TestAFailureBetweenPayloadsIsNotFinal(t *testing.T) {
	_, frame := validFrame(rand.New(rand.NewSource(1)), MPMLQ)
	payload := func() io.Reader { return bytes.NewReader(asterisk(frame)) }
	r, _ := NewReader(iotest.TimeoutReader(io.MultiReader(payload(), payload())), Asterisk) // its second read fails
	var f Frame
	if first, second, third := r.ReadFrame(&f), r.ReadFrame(&f), r.ReadFrame(&f); first != nil || !errors.Is(second, iotest.ErrTimeout) || third != nil {
		t.Error(first, second, third)
	}
}

func TestFourPulsesLeaveNoSignBitSpare(t *testing.T) {
	f := Frame{Type: ACELP}
	f.Subframes[0].SignBits = 15
	if first := f.Record().Subframes[0]; len(*first.Signs) != 4 || first.Spare != 0 {
		t.Errorf("%+v", first)
	}
}
