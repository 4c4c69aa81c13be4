package standard

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// amr-nb-35 and amr-wb-36 have a fast path for pairs, which must refuse what the plain form does.
func TestOddListsAndLengths(t *testing.T) {
	for _, name := range []string{"amr-nb-35", "amr-wb-36", "amr-wb-88"} {
		f, _ := Lookup(name)
		want, got, vector := make([]int, len(f.widths)), make([]int, len(f.widths)), make([]int, f.Len()+1)
		pulses, _ := f.UnrankSparse(nil, want)
		_ = f.RankSparse(want, pulses)
		if err := f.RankSparse(got, append([]pulsepos.Pulse{{Slot: 9}}, pulses...)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s with a pulse of 0: %v, %v", name, got, err)
		}
		first := pulses[0]
		for _, list := range [][]pulsepos.Pulse{
			{{Slot: 0, Value: maxUnits}}, {{Slot: 0, Value: -maxUnits}}, {{Slot: f.Len(), Value: 1}}, {{Slot: -1, Value: 1}},
			append([]pulsepos.Pulse{{Slot: first.Slot, Value: first.Value / 2}, {Slot: first.Slot, Value: -first.Value / 2}}, pulses[1:]...),
		} {
			if err := f.RankSparse(got, list); !errors.Is(err, pulsepos.ErrVector) {
				t.Errorf("%s takes %v: %v", name, list, err)
			}
		}
		if long, short := f.Unrank(vector, want), f.Unrank(vector[1:], want[1:]); !errors.Is(long, pulsepos.ErrVector) || !errors.Is(short, pulsepos.ErrIndex) {
			t.Errorf("%s with the wrong lengths: %v, %v", name, long, short)
		}
	}
}

func TestAnUndefinedIndexNamesTheLast(t *testing.T) {
	f, _ := Lookup("evs-track-3")
	if err := f.Unrank(make([]int, f.Len()), []int{5472}); err == nil || !strings.HasSuffix(err.Error(), "the last is 5471") {
		t.Error(err)
	}
}

func TestEVSIsListedByItsBits(t *testing.T) {
	last := 0
	for _, f := range evs() {
		if strings.Count(f.name, "-") > 1 { // the formats of one track come last
			continue
		}
		if f.Bits() < last {
			t.Errorf("%s comes after %d bits", f.name, last)
		}
		last = f.Bits()
	}
}

// The tracks' counts of pulses are packed side by side in one number. In these lists the count of
// track 0 overflows into that of track 1, which is one pulse short.
func TestACountThatOverflowsIsRefused(t *testing.T) {
	byteFull := []pulsepos.Pulse{{Slot: 0, Value: 9}, {Slot: 2, Value: 1}, {Slot: 3, Value: 1}}
	for position := 1; position <= 8; position++ {
		byteFull = append(byteFull, pulsepos.Pulse{Slot: 4 * position, Value: maxUnits})
	}
	keyFull := append(slices.Repeat([]pulsepos.Pulse{{Slot: 0, Value: 2}}, 2049), pulsepos.Pulse{Slot: 1, Value: 1}, pulsepos.Pulse{Slot: 2, Value: 2}, pulsepos.Pulse{Slot: 3, Value: 2})
	for name, list := range map[string][]pulsepos.Pulse{"amr-wb-20": byteFull, "amr-wb-36": keyFull} {
		parameters := make([]int, 4)
		if err := lookup(t, name).RankSparse(parameters, list); !errors.Is(err, pulsepos.ErrVector) {
			t.Errorf("%s ranks far too many pulses as %v, with the error %v", name, parameters, err)
		}
	}
}
