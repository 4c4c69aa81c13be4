package amr

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream/internal/acelp"
	"github.com/pulsecode/pulsecode/internal/testenv"
)

func allTypes() (types []Type) {
	for t, mode := range modes() {
		if mode != nil {
			types = append(types, Type(t))
		}
	}
	return types
}

func speechTypes() []Type {
	return slices.DeleteFunc(allTypes(), func(t Type) bool { return !t.mode().isSpeech() })
}

// randomFrame returns a valid frame without padding.
func randomFrame(rng *rand.Rand, t Type) Frame {
	data := make([]byte, t.FrameBytes())
	rng.Read(data)
	data[0] = byte(newHead(t, false, 0))
	var f Frame
	if err := f.Parse(data, t.Codec()); err != nil {
		panic(err)
	}
	f.Padding = 0
	return f
}

func bytesOf(frames ...Frame) (data []byte) {
	for _, f := range frames {
		var err error
		if data, err = f.Append(data); err != nil {
			panic(err)
		}
	}
	return data
}

// checkBuildsBack checks that data comes back from its frame's fields, its excitations and its record.
func checkBuildsBack(t *testing.T, data []byte, codec Codec) {
	var f, again Frame
	if err := f.Parse(data, codec); err != nil && !errors.Is(err, ErrInvalid) {
		return
	}
	if all, err := f.Excitations(); err == nil {
		if err := f.SetExcitations(all); err != nil {
			t.Fatalf("%x: %v", data, err)
		}
	} else if !errors.Is(err, ErrInvalid) && !errors.Is(err, ErrNoSpeech) {
		t.Fatalf("%x: %v", data, err)
	}
	record := f.Record()
	if err := again.SetRecord(&record); err != nil || again != f || !bytes.Equal(bytesOf(f), data) {
		t.Fatalf("%x builds to %x, and by %v to %x: %v", data, bytesOf(f), record, bytesOf(again), err)
	}
}

func TestAnyBitsBuildBack(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, kind := range allTypes() {
		data := make([]byte, kind.FrameBytes())
		for range 500 {
			rng.Read(data)
			data[0] = data[0]&^0x78 | byte(kind.ft()<<3)
			if err := new(Frame).Parse(data, kind.Codec()); err != nil && !errors.Is(err, ErrInvalid) {
				t.Fatal(err)
			}
			checkBuildsBack(t, data, kind.Codec())
		}
	}
}

func FuzzFrame(f *testing.F) {
	rng := rand.New(rand.NewSource(1))
	for _, t := range allTypes() {
		f.Add(bytesOf(randomFrame(rng, t)), int(t.Codec()))
	}
	f.Fuzz(func(t *testing.T, data []byte, codec int) { checkBuildsBack(t, data, Codec(codec)) })
}

func TestShuffleEqualsThePlainLoop(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for _, kind := range speechTypes() {
		var bits, want acelp.Bits
		from := kind.mode().order.toSent
		rng.Read(bits[:len(from)/8])
		for i, place := range from {
			want[i/8] |= bits[place/8] >> (7 - place%8) & 1 << (7 - i%8)
		}
		shuffle(&bits, from)
		if bits != want {
			t.Errorf("%v: %x, want %x", kind, bits, want)
		}
	}
}

func TestBitOrdersAreTheStandards(t *testing.T) {
	table := string(testenv.ReadFile(t, testenv.Shared(t, "frames/bit-order.tsv")[0]))
	for _, kind := range speechTypes() {
		places := strings.Trim(fmt.Sprint(kind.mode().order.toSent[:kind.mode().bits]), "[]")
		if !strings.Contains(table, fmt.Sprintf("%s\t%v\t%s\n", codecKeys[kind.Codec()], kind, places)) {
			t.Errorf("%v has another order", kind)
		}
	}
}

func TestLagsAtTheEndsOfTheirRuns(t *testing.T) {
	for _, c := range []struct {
		kind  Type
		codes [4]int
		want  string
	}{
		{NB4750, [4]int{0, 3, 4, 15}, "19.33 23.00 23.33 29.00"},
		{NB5900, [4]int{196, 11, 197, 12}, "84.67 85.67 85.00 86.00"},
		{NB7400, [4]int{255, 31, 0, 0}, "143.00 143.67 19.33 19.33"},
		{NB7950, [4]int{255, 63, 0, 0}, "143.00 144.33 19.33 19.33"},
		{NB12200, [4]int{0, 61, 462, 60}, "17.50 17.00 94.50 98.50"},
		{NB12200, [4]int{463, 0, 511, 63}, "95.00 89.50 143.00 143.00"},
		{WB6600, [4]int{115, 31, 0, 1}, "91.50 98.50 83.00 83.50"},
		{WB8850, [4]int{116, 0, 255, 31}, "92.00 84.00 231.00 231.50"},
		{WB12650, [4]int{375, 0, 376, 63}, "127.75 119.00 128.00 135.75"},
		{WB12650, [4]int{439, 0, 440, 1}, "159.50 151.00 160.00 152.25"},
	} {
		f := Frame{Type: c.kind}
		for i, code := range c.codes {
			f.Subframes[i].LagCode = code
		}
		all, err := f.Excitations()
		if got := fmt.Sprintf("%.2f %.2f %.2f %.2f", all[0].Lag, all[1].Lag, all[2].Lag, all[3].Lag); err != nil || got != c.want {
			t.Errorf("%v %v: %s, %v; want %s", c.kind, c.codes, got, err, c.want)
		}
	}
}

func TestExcitationsMoveToAnotherFrame(t *testing.T) {
	rng := rand.New(rand.NewSource(3))
	for _, kind := range speechTypes() {
		moved := 0
		for round := range 400 {
			from, to := randomFrame(rng, kind), randomFrame(rng, kind)
			// The frame gets all the other's lags, and the pulses of one subframe.
			for i := range from.Subframes {
				if i != round%4 {
					from.Subframes[i].Parameters = to.Subframes[i].Parameters
				}
			}
			want, _ := from.Excitations()
			before := to
			if err := to.SetExcitations(want); err != nil { // pulses that cancel
				if !errors.Is(err, ErrField) || to != before {
					t.Fatalf("%v: %v, and the frame is %+v", kind, err, to)
				}
				continue
			}
			moved++
			err := to.Parse(bytesOf(to), kind.Codec())
			if got, _ := to.Excitations(); err != nil || got != want || to.LSP != before.LSP {
				t.Fatalf("%v: %v, %v; want %v", kind, got, err, want)
			}
		}
		if moved < 20 {
			t.Errorf("%v: only %d moved", kind, moved)
		}
	}
}

func TestWhatAFrameCannotHold(t *testing.T) {
	for want, edit := range map[string]func(*Excitation){
		"the nearest that can is 143": func(e *Excitation) { e.Lag = 150 },
		"position 40 is outside":      func(e *Excitation) { e.Positions[0] = 40 },
		"amr-nb-17 cannot carry":      func(e *Excitation) { e.Positions[0] = 1 },
		"more than the 4 pulses":      func(e *Excitation) { e.Values[0] = -5 },
		"PulseCount is 25":            func(e *Excitation) { e.PulseCount = 25 },
	} {
		f := Frame{Type: NB7400}
		all, _ := f.Excitations()
		edit(&all[2])
		if err := f.SetExcitations(all); !errors.Is(err, ErrField) || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "subframe 2") {
			t.Errorf("%v, want %q", err, want)
		}
	}
	for want, f := range map[string]Frame{
		"lsp[2] is 128":        {LSP: [7]int{2: 128}},
		"subframe 3: ":         {Subframes: [4]Subframe{3: {LagCode: -1}}},
		"the padding is 16":    {Padding: 16},
		"the SID's mode is 8":  {Type: NBSID, SIDMode: 8},
		"there is no Type(14)": {Type: 14},
	} {
		if data, err := f.Append([]byte{1}); len(data) != 1 || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%x, %v; want %q", data, err, want)
		}
	}
	for want, f := range map[error]Frame{
		ErrInvalid: {Damaged: true}, ErrNoSpeech: {Type: WBSID}, ErrType: {Type: -1}, ErrField: {Subframes: [4]Subframe{{LagCode: 256}}},
	} {
		if all, err := f.Excitations(); !errors.Is(err, want) || !reflect.ValueOf(all).IsZero() {
			t.Errorf("%v, want %v", err, want)
		}
	}
}

func TestASteadyStreamAllocatesNothing(t *testing.T) {
	rng := rand.New(rand.NewSource(4))
	for _, kind := range speechTypes() {
		frames, room := []Frame{randomFrame(rng, kind), {Type: kind}}, make([]byte, 0, 200)
		other, _ := frames[1].Excitations()
		testenv.NoAllocs(t, kind.String(), func() {
			payload, buildErr := AppendPayload(room, frames, NoRequest, BandwidthEfficient)
			parsed, _, parseErr := ParsePayload(frames[:0], payload, kind.Codec(), BandwidthEfficient)
			edited := parsed[0]
			_, err := edited.Excitations()
			if err = errors.Join(err, buildErr, parseErr, edited.SetExcitations(other)); err != nil {
				t.Fatal(err)
			}
		})
	}
}
