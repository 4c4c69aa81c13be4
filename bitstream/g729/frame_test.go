package g729

import (
	"bytes"
	"errors"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

var rates = []Type{Rate8000, Rate6400, Rate11800}

// randomFrame returns a valid frame without padding.
func randomFrame(rng *rand.Rand, t Type) Frame {
	data := make([]byte, t.FrameBytes())
	rng.Read(data)
	var f Frame
	_ = f.Parse(data) // its check bits are mended next
	f.Type, f.BadParity, f.BadMode, f.Padding = t, false, false, 0
	return f
}

func checkRecordBuildsBack(t *testing.T, f Frame) {
	var again Frame
	record := f.Record()
	if err := again.SetRecord(&record); err != nil || again != f {
		t.Fatalf("%+v builds by %v to %+v: %v", f, record, again, err)
	}
}

// checkBuildsBack checks that data comes back from its frame's fields, its excitations and its record.
func checkBuildsBack(t *testing.T, data []byte) (invalid bool) {
	var f Frame
	parseErr := f.Parse(data)
	if errors.Is(parseErr, ErrLength) {
		return false
	}
	all, err := f.Excitations()
	if err == nil {
		err = f.SetExcitations(all)
	}
	if !errors.Is(err, parseErr) && !errors.Is(err, ErrNoSpeech) {
		t.Fatalf("%x: %v, and Parse gave %v", data, err, parseErr)
	}
	if built, err := f.Append(nil); err != nil || !bytes.Equal(built, data) {
		t.Fatalf("%x builds to %x: %v", data, built, err)
	}
	checkRecordBuildsBack(t, f)
	return parseErr != nil
}

func TestAnyBitsBuildBack(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	// Each check bit fails half of the frames.
	for kind, want := range map[Type]int{Rate8000: 1000, Rate6400: 0, Rate11800: 1500, SID: 0, Untransmitted: 0} {
		data, invalid := make([]byte, kind.FrameBytes()), 0
		for range 2000 {
			rng.Read(data)
			if checkBuildsBack(t, data) {
				invalid++
			}
		}
		if 10*invalid < 9*want || 10*invalid > 11*want {
			t.Errorf("%v: %d are invalid, want about %d", kind, invalid, want)
		}
	}
}

func FuzzFrame(f *testing.F) {
	for t := range Lost {
		f.Add(make([]byte, t.FrameBytes()))
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkBuildsBack(t, data) })
}

func TestNewLagsAndPulsesGiveAValidFrame(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for _, rate := range rates {
		moved := 0
		for range 200 {
			from, to := randomFrame(rng, rate), randomFrame(rng, rate)
			to.Backward, to.Subframes = from.Backward, [2]Subframe{}
			want, _ := from.Excitations()
			if err := to.SetExcitations(want); err != nil { // pulses that cancel
				if !errors.Is(err, ErrField) || to.Subframes != [2]Subframe{} {
					t.Fatalf("%v: %v, and the frame is %+v", rate, err, to)
				}
				continue
			}
			moved++
			data, _ := to.Append(nil)
			err := to.Parse(data)
			if got, _ := to.Excitations(); err != nil || got != want {
				t.Fatalf("%v: %v, %v; want %v", rate, got, err, want)
			}
		}
		if moved < 100 {
			t.Errorf("%v: only %d moved", rate, moved)
		}
	}
}

func TestWhatAFrameCannotHold(t *testing.T) {
	for want, f := range map[string]Frame{
		"lsp[0] is 2":         {LSP: [4]int{2}},
		"subframe 1: value":   {Type: Rate6400, Subframes: [2]Subframe{1: {LagCode: 16}}},
		"SID's gain is 32":    {Type: SID, SIDGain: 32},
		"the padding is 4":    {Type: Rate11800, Padding: 4},
		"there is no Type(6)": {Type: backward},
	} {
		if data, err := f.Append([]byte{1}); len(data) != 1 || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%x, %v; want %q", data, err, want)
		}
	}
}

func TestPayloadsBothWays(t *testing.T) {
	rng := rand.New(rand.NewSource(3))
	for _, rate := range rates {
		all := []Frame{randomFrame(rng, rate), randomFrame(rng, rate), randomFrame(rng, SID)}
		for _, frames := range [][]Frame{all, all[:2], all[2:], nil} {
			payload, err := AppendPayload(nil, frames)
			got, parseErr := ParsePayload(nil, payload, rate)
			if err != nil || parseErr != nil || !slices.Equal(got, frames) {
				t.Errorf("%v: %x gives %d frames: %v, %v", rate, payload, len(got), err, parseErr)
			}
			if got, err := ParsePayload(nil, append(payload, 0), rate); got != nil || !errors.Is(err, ErrLength) {
				t.Errorf("%v: a byte more gives %d frames: %v", rate, len(got), err)
			}
		}
		room, parsed := make([]byte, 0, 40), make([]Frame, 0, 3)
		testenv.NoAllocs(t, rate.String(), func() {
			payload, buildErr := AppendPayload(room, all)
			frames, parseErr := ParsePayload(parsed, payload, rate)
			excitations, err := frames[0].Excitations()
			if err = errors.Join(err, buildErr, parseErr, frames[0].SetExcitations(excitations)); err != nil {
				t.Fatal(err)
			}
		})
	}
	for _, frames := range [][]Frame{{{Type: SID}, {}}, {{}, {Type: Rate6400}}, {{Type: Lost}}, {{Type: SID}, {Type: SID}}} {
		if payload, err := AppendPayload([]byte{1}, frames); len(payload) != 1 || !errors.Is(err, ErrType) {
			t.Errorf("%x, %v", payload, err)
		}
	}
	var fault *FrameError
	payload, _ := AppendPayload(nil, []Frame{{}, {BadParity: true}})
	if frames, err := ParsePayload(nil, payload, Rate8000); len(frames) != 2 || !errors.As(err, &fault) || fault.Frame != 1 || fault.Offset != 10 {
		t.Errorf("%d frames, %v", len(frames), err)
	}
}

func FuzzPayload(f *testing.F) {
	for _, rate := range rates {
		f.Add(make([]byte, 2*rate.FrameBytes()+2), int(rate))
	}
	f.Fuzz(func(t *testing.T, payload []byte, rate int) {
		frames, err := ParsePayload(nil, payload, Type(rate))
		if err != nil && !errors.Is(err, ErrInvalid) {
			return
		}
		if built, err := AppendPayload(nil, frames); err != nil || !bytes.Equal(built, payload) {
			t.Fatalf("%x builds to %x: %v", payload, built, err)
		}
	})
}
