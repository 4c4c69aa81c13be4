package mpexc

import (
	"errors"
	"testing"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

func errOf[T any](_ T, err error) error { return err }

// Each function gets over = 0 for a value at its limit, and over = 1 for the first value past it.
func TestEachLimitIsExact(t *testing.T) {
	small, gains := book(pulsepos.NewStacked(4, 1)), []float32{1}
	for what, try := range map[string]func(over int) error{
		"fewest slots":  func(over int) error { return errOf(NewSearcher(1-over, 1)) },
		"most slots":    func(over int) error { return errOf(NewSearcher(MaxSlots+over, 1)) },
		"narrowest":     func(over int) error { return errOf(NewSearcher(1, 1-over)) },
		"widest":        func(over int) error { return errOf(NewSearcher(1, MaxBeam+over)) },
		"fewest grids":  func(over int) error { return errOf(NewGridSearcher(4, 1-over, 1)) },
		"most grids":    func(over int) error { return errOf(NewGridSearcher(4, MaxSlots/4+over, 1)) },
		"most stacked":  func(over int) error { return errOf(NewAnalyzer(book(pulsepos.NewStacked(2, MaxStacked+over)), 8000)) },
		"lowest rate":   func(over int) error { return errOf(NewAnalyzer(small, 4000-over)) },
		"highest rate":  func(over int) error { return errOf(NewAnalyzer(small, 48000+over)) },
		"MLQ's fewest":  func(over int) error { return errOf(NewMLQSearcher(2-over, 1, gains)) },
		"MLQ's most":    func(over int) error { return errOf(NewMLQSearcher(MaxSlots+over, 1, gains)) },
		"MLQ's beam":    func(over int) error { return errOf(NewMLQSearcher(2, 1-over, gains)) },
		"smallest gain": func(over int) error { return errOf(NewMLQSearcher(2, 1, []float32{1e-9 / float32(1+over), 1})) },
		"largest gain":  func(over int) error { return errOf(NewMLQSearcher(2, 1, []float32{1, 1e9 * float32(1+over)})) },
		"MLQ's pulses": func(over int) error {
			s, _ := NewMLQSearcher(2, 1, gains)
			return errOf(s.Search(make([]int, 1-over), make([]int, 1-over), make([]float32, 2), gains, 0))
		},
		"MLQ's lag": func(over int) error {
			s, _ := NewMLQSearcher(2, 1, gains)
			return errOf(s.Search(make([]int, 1), make([]int, 1), make([]float32, 2), gains, -over))
		},
	} {
		if at, past := try(0), try(1); at != nil || !errors.Is(past, ErrShape) {
			t.Errorf("%s: %v at the limit and %v past it, want nil and ErrShape", what, at, past)
		}
	}
}

func TestSearchFormatWantsTheLengthOfItsSearcher(t *testing.T) {
	format, _ := standard.Lookup("g729-17")
	for _, c := range []struct{ slots, dst int }{{40, 39}, {64, 64}} {
		_, err := searcher(t, c.slots, 1).SearchFormat(make([]int, c.dst), format, make([]float32, c.slots), nil)
		if !errors.Is(err, ErrShape) {
			t.Errorf("%+v with a format of 40 slots gives %v, want ErrShape", c, err)
		}
	}
}

func TestTheLimitsOfABuffer(t *testing.T) {
	inChannels := func(channels int) audio.Buffer {
		return &audio.FloatBuffer{Format: &audio.Format{NumChannels: channels, SampleRate: 8000}, Data: make([]float64, 3)}
	}
	for buffer, want := range map[audio.Buffer]error{
		inChannels(0): ErrShape, inChannels(2): ErrShape, inChannels(3): nil,
		&audio.FloatBuffer{Format: mono8k, Data: []float64{-65536}}: nil,
		&audio.FloatBuffer{Format: mono8k, Data: []float64{65537}}:  ErrSignal,
		&audio.IntBuffer{Format: mono8k, SourceBitDepth: 7}:         ErrShape,
	} {
		a, _ := NewAnalyzer(book(pulsepos.NewStacked(4, 1)), 8000)
		if _, err := a.Analyze(buffer); !errors.Is(err, want) {
			t.Errorf("%+v gives %v, want %v", buffer, err, want)
		}
	}
}

func TestTheLoudestSignalsAreTaken(t *testing.T) {
	loudest := []float32{1e9} // its energy is 1e18
	fit, err := searcher(t, 1, 1).Search(make([]int, 1), book(pulsepos.NewStacked(1, 1)), loudest, loudest)
	if err != nil || fit.Gain != 1 {
		t.Errorf("%+v, %v; want the gain 1", fit, err)
	}
}
