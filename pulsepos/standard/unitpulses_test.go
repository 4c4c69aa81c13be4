package standard

import (
	"errors"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos"
)

func TestUnitPulsesStayApart(t *testing.T) {
	format, _ := Lookup("amr-nb-35")
	sent := []UnitPulse{{0, 5, -1}, {0, 5, -1}, {1, 1, 1}, {1, 1, 1}, {2, 2, 1}, {2, 7, 1}, {3, 3, 1}, {3, 3, 1}, {4, 39, 1}, {4, 39, 1}}
	var pulses []pulsepos.Pulse
	for _, p := range sent {
		pulses = append(pulses, pulsepos.Pulse{Slot: p.Slot, Value: p.Sign})
	}
	parameters := make([]int, len(format.Widths()))
	if err := format.RankSparse(parameters, pulses); err != nil {
		t.Fatal(err)
	}
	if got, err := format.UnrankUnits(nil, parameters); err != nil || !slices.Equal(got, sent) {
		t.Errorf("%v, %v; want %v", got, err, sent)
	}
	if got, err := format.UnrankUnits(sent[:1], parameters[1:]); !errors.Is(err, pulsepos.ErrIndex) || len(got) != 1 {
		t.Errorf("too few parameters give %v, %v", got, err)
	}
}
