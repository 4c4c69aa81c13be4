package g7231

import (
	"bytes"
	"errors"
	"math/rand"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

// The ITU streams and their fields are checked by package testvectors.

func randomFrame(rng *rand.Rand, t Type) []byte {
	data := make([]byte, t.FrameBytes())
	rng.Read(data)
	data[0] = data[0]&^3 | byte(t)
	return data
}

// validFrame returns a random frame that Parse accepts.
func validFrame(rng *rand.Rand, t Type) (f Frame, data []byte) {
	for data == nil || f.Parse(data) != nil {
		data = randomFrame(rng, t)
	}
	return f, data
}

// checkRebuilds checks that any bytes of a frame's length build back as they were.
func checkRebuilds(t *testing.T, data []byte) {
	var f Frame
	err := f.Parse(data)
	if errors.Is(err, ErrLength) {
		return
	}
	all, meaningErr := f.Excitations()
	if errors.Is(err, ErrInvalid) != errors.Is(meaningErr, ErrInvalid) {
		t.Fatalf("%x: Parse says %v, and Excitations %v", data, err, meaningErr)
	}
	if meaningErr == nil {
		if err := f.SetExcitations(all); err != nil {
			t.Fatalf("%x: %v", data, err)
		}
	}
	if built, err := f.Append(nil); err != nil || !bytes.Equal(built, data) {
		t.Fatalf("%x builds back to %x, %v", data, built, err)
	}
}

func TestRandomFramesRebuild(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for i := range 20000 {
		checkRebuilds(t, randomFrame(rng, Type(i%4)))
	}
}

func FuzzFrame(f *testing.F) {
	for t := range Type(4) {
		_, data := validFrame(rand.New(rand.NewSource(1)), t)
		f.Add(data)
	}
	f.Fuzz(checkRebuilds)
}

func TestInvalidCodes(t *testing.T) {
	for _, c := range []struct {
		t         Type
		lag, gain int
		valid     bool
	}{
		{MPMLQ, 123, 0, true}, {MPMLQ, 124, 0, false},
		{MPMLQ, 39, 85*24 - 1 + 2048, true}, {MPMLQ, 39, 85 * 24, false}, {MPMLQ, 40, 85 * 24, true},
		{ACELP, 39, 170*24 - 1, true}, {ACELP, 39, 170 * 24, false},
	} {
		f := Frame{Type: c.t}
		f.Subframes[2].LagCode, f.Subframes[3].GainCode = c.lag, c.gain
		data, _ := f.Append(nil)
		if err := new(Frame).Parse(data); (err == nil) != c.valid || err != nil && !errors.Is(err, ErrInvalid) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestValuesThatDoNotFit(t *testing.T) {
	for i, c := range []struct {
		t     Type
		spoil func(all *[4]Excitation)
	}{
		{MPMLQ, func(e *[4]Excitation) { e[0].Lag = 17 }},
		{MPMLQ, func(e *[4]Excitation) { e[1].Lag = e[0].Lag + 3 }},
		{MPMLQ, func(e *[4]Excitation) { e[0].PitchGain = 85 }},
		{MPMLQ, func(e *[4]Excitation) { e[0].PulseGain = 24 }},
		{MPMLQ, func(e *[4]Excitation) { e[0].PulseCount = 5 }},
		{MPMLQ, func(e *[4]Excitation) { e[0].PulseCount = 7 }},
		{MPMLQ, func(e *[4]Excitation) { e[0].Positions[0] = e[0].Positions[3] }},
		{MPMLQ, func(e *[4]Excitation) { e[0].Positions[5] = 60 }},
		{MPMLQ, func(e *[4]Excitation) { e[3].Grid = 1 }},
		{MPMLQ, func(e *[4]Excitation) { e[3].Signs[0] = 0 }},
		{ACELP, func(e *[4]Excitation) { e[0].Train = true }},
		{ACELP, func(e *[4]Excitation) { e[0].Positions[1] = 8 }},
		{ACELP, func(e *[4]Excitation) { e[0].PulseCount = 1 }},
	} {
		f := Frame{Type: c.t}
		all, _ := f.Excitations()
		all[2].PulseGain = 1
		c.spoil(&all)
		if err := f.SetExcitations(all); !errors.Is(err, ErrField) || f != (Frame{Type: c.t}) {
			t.Errorf("case %d: %v, and leaves %+v", i, err, f)
		}
	}
	for _, f := range []Frame{
		{Type: 4}, {LSP: 1 << 24}, {Type: SID, SIDGain: -1}, {Subframes: [4]Subframe{{}, {Index: 9 << 14}}},
		{Subframes: [4]Subframe{{Index: 10 << 16}, {Index: 8 << 14}}}, {Type: ACELP, Subframes: [4]Subframe{{Index: 4096}}},
		{Subframes: [4]Subframe{{GainCode: -5}}}, {Subframes: [4]Subframe{{Grid: 7}}},
	} {
		if dst, err := f.Append(nil); !errors.Is(err, ErrField) || dst != nil {
			t.Errorf("%+v: %x, %v", f, dst, err)
		}
		if _, err := f.Excitations(); err == nil {
			t.Errorf("%+v has excitations", f)
		}
	}
	if err := (&Frame{Type: SID}).SetExcitations([4]Excitation{}); !errors.Is(err, ErrNoSpeech) {
		t.Errorf("SID: %v", err)
	}
}

func TestNoAllocation(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for kind := range Type(4) {
		_, data := validFrame(rng, kind)
		r, _ := NewReader(bytes.NewReader(bytes.Repeat(data, 100)), Raw)
		frames, dst := make([]Frame, 1), make([]byte, 24)
		testenv.NoAllocs(t, kind.String(), func() {
			var f Frame
			_ = r.ReadFrame(&f)
			_, _ = ParsePayload(frames[:0], data)
			if f.isSpeech() {
				all, _ := f.Excitations()
				_ = f.SetExcitations(all)
			}
			_, _ = f.Append(dst[:0])
		})
	}
}
