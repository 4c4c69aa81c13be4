package g7231

import (
	"errors"
	"math/rand"
	"testing"
)

func TestAnyBitsBuildBackFromTheirRecord(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for range 4000 {
		var f, again Frame
		data := make([]byte, MPMLQ.FrameBytes())
		rng.Read(data)
		if err := f.Parse(data[:typeOf(data[0]).FrameBytes()]); err != nil && !errors.Is(err, ErrInvalid) {
			t.Fatal(err)
		}
		record := f.Record()
		// Positions stand in for the index, and the index for the positions.
		for i := range record.Subframes {
			if sub := &record.Subframes[i]; rng.Intn(2) == 0 && len(*sub.Positions) > 0 {
				sub.Index = nil
			} else if rng.Intn(2) == 0 {
				sub.Positions = nil
			}
		}
		if err := again.SetRecord(&record); err != nil || again != f {
			t.Fatalf("%+v builds by %v to %+v: %v", f, record, again, err)
		}
	}
}
