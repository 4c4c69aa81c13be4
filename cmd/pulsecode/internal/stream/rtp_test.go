package stream

import (
	"errors"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
)

// A numberCheck is a Listener that checks the frames' numbers, and stops after a few.
type numberCheck struct {
	*testing.T
	Census
}

func (*numberCheck) Start(Info)  {}
func (*numberCheck) Warn(error)  {}
func (*numberCheck) Fault(error) {}

func (c *numberCheck) Frame(r *framejson.Record) error {
	if r.Frame != c.Frames {
		c.Fatalf("frame %d is %v", c.Frames, r)
	}
	c.Count(r)
	if c.Frames > 1000 {
		return errors.New("enough")
	}
	return nil
}

func FuzzPayloadLines(f *testing.F) {
	f.Add("0\t27c0\n\t\n640\tf0:7c\n1\t\n", true)
	f.Add("rtp.payload\n1234\n00000020000000000000\n03", false)
	f.Fuzz(func(t *testing.T, text string, octetAligned bool) {
		for _, format := range formats {
			if !format.IsRTP() {
				continue
			}
			err := format.Read(strings.NewReader(text), octetAligned, &numberCheck{T: t})
			if err != nil && !strings.HasPrefix(err.Error(), "line ") {
				t.Fatalf("%s: an error without its place: %v", format.Name, err)
			}
		}
	})
}
