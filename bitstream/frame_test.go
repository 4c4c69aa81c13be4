package bitstream

import (
	"bytes"
	"errors"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

func TestLayoutsWasteLessThanABit(t *testing.T) {
	for _, rate := range Rates() {
		l, err := LayoutOf(rate)
		if err != nil {
			t.Fatal(err)
		}
		frames := new(big.Int).Lsh(l.size, uint(lsfBits[0]+lsfBits[1]+lsfBits[2]))
		if frames.BitLen() != 8*l.FrameBytes() {
			t.Errorf("%d: the frames need %d bits of %d", rate, frames.BitLen(), 8*l.FrameBytes())
		}
	}
}

func FuzzFrame(f *testing.F) {
	rng := rand.New(rand.NewSource(1))
	for _, length := range []int{0, 12, 13, 16, 20, 30, 31} {
		random := make([]byte, length)
		rng.Read(random)
		f.Add(random)
		f.Add(make([]byte, length))
		f.Add(bytes.Repeat([]byte{0xFF}, length))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var frame, again Frame
		err := frame.Parse(data)
		if n := len(data); n != 13 && n != 16 && n != 20 && n != 30 {
			if !errors.Is(err, ErrRate) {
				t.Fatalf("%d bytes: %v", n, err)
			}
			return
		}
		built, buildErr := frame.Append(nil)
		if err != nil || buildErr != nil || again.Parse(built) != nil || again != frame {
			t.Fatalf("%x gives %+v, %v, which builds %x, %v", data, frame, err, built, buildErr)
		}
		// Exactly the values of the joined field that are past its size have another spelling.
		layout, _ := LayoutOf(frame.Rate)
		field := bytes.Clone(data)
		slices.Reverse(field)
		joined := new(big.Int).Rsh(new(big.Int).SetBytes(field), uint(lsfBits[0]+lsfBits[1]+lsfBits[2]))
		if bytes.Equal(built, data) != (joined.Cmp(layout.size) < 0) {
			t.Fatalf("%x builds back to %x", data, built)
		}
	})
}

func TestFrameFieldsOutOfRange(t *testing.T) {
	for i, spoil := range []func(*Frame){
		func(f *Frame) { f.LSF[0] = 256 },
		func(f *Frame) { f.LSF[2] = -1 },
		func(f *Frame) { f.Subframes[0].LagIndex = LagCount },
		func(f *Frame) { f.Subframes[1].GainIndex = 80 },
		func(f *Frame) { f.Subframes[1].Pulses[79]++ },
	} {
		var f Frame
		_ = f.Parse(make([]byte, 16))
		spoil(&f)
		if dst, err := f.Append([]byte{7}); !errors.Is(err, ErrField) || len(dst) != 1 {
			t.Errorf("case %d: %x, %v", i, dst, err)
		}
	}
	if _, err := (&Frame{Rate: 6300}).Append(nil); !errors.Is(err, ErrRate) {
		t.Errorf("6300 bit/s: %v", err)
	}
}

func TestFramesDoNotAllocate(t *testing.T) {
	for _, rate := range Rates() {
		data := bytes.Repeat([]byte{0x5A}, rate/400)
		testenv.NoAllocs(t, "Parse and Append", func() {
			var f Frame
			_ = f.Parse(data)
			_, _ = f.Append(data[:0])
		})
	}
}
