package bitstream

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math/big"
	"math/rand"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func TestLagsRiseByThirdsAndThenBySamples(t *testing.T) {
	for index, want := range map[int][2]int{0: {20, 0}, 5: {21, 2}, 119: {59, 2}, 120: {60, 0}, LagCount - 1: {147, 0}} {
		if whole, thirds := Lag(index); [2]int{whole, thirds} != want {
			t.Errorf("index %d is %d and %d thirds, want %v", index, whole, thirds, want)
		}
	}
}

func TestTheFirstValueThatNoEncoderWritesIsTheLowest(t *testing.T) {
	layout, _ := LayoutOf(6400)
	var w BitWriter
	w.Write(0, lsfBits[0]+lsfBits[1]+lsfBits[2])
	w.WriteBig(layout.size, layout.radix.Bits())
	data, _ := w.Bytes()
	var got, want Frame
	if err := errors.Join(got.Parse(data), want.Parse(make([]byte, 16))); err != nil || got != want {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestFailuresHaveTheirPlace(t *testing.T) {
	var bits BitReader
	bits.Reset([]byte{1, 2})
	bits.Read(11)
	bits.ReadBig(new(big.Int), 6)
	if bits.Err() == nil || !strings.Contains(bits.Err().Error(), " 11") {
		t.Error(bits.Err())
	}
	file, _ := makeFile(t, 100, steady(1))
	_, _, _, err := readAll(io.MultiReader(bytes.NewReader(file[:900]), iotest.ErrReader(io.ErrClosedPipe)))
	if err == nil || !strings.Contains(err.Error(), "at byte 900") {
		t.Error(err)
	}
}

func TestWhatAWrongHeaderIsCalled(t *testing.T) {
	file, _ := makeFile(t, 3, steady(1))
	for at, newer := range map[int]bool{0: false, len(Magic): true} {
		damaged := bytes.Clone(file)
		damaged[at] = 9
		if _, damages, _, _ := readAll(bytes.NewReader(damaged)); len(damages) != 1 || strings.Contains(damages[0].Cause, "newer") != newer {
			t.Errorf("byte %d: %v", at, damages)
		}
	}
	for junk, found := range map[int]bool{headerSearch - 1: true, headerSearch: false} {
		if _, err := NewReader(bytes.NewReader(append(make([]byte, junk), file[headerBytes:]...))); (err == nil) != found {
			t.Errorf("a block after %d bytes: %v", junk, err)
		}
	}
}

func TestAPipeWithoutAHeaderLosesNothing(t *testing.T) {
	file, frames := makeFile(t, 60, steady(1))
	if got, _, _, err := readAll(iotest.OneByteReader(bytes.NewReader(file[headerBytes:]))); err != nil || countLost(t, got, frames) != 0 {
		t.Errorf("%d frames, %v", len(got), err)
	}
}

// blockAt appends a block of the lowest rate, with the given number of frames.
func blockAt(file []byte, position int64, frames int) []byte {
	return seal(file, append(appendBlockHead(nil, frames-1, position), make([]byte, 13*frames)...))
}

func endAt(file []byte, position, samples int64) []byte {
	return seal(file, binary.LittleEndian.AppendUint64(appendBlockHead(nil, endTag, position), uint64(samples)))
}

func TestAGapThatIsLeftOutComesOffTheLength(t *testing.T) {
	// The second gap is believed, however long the first was.
	const far = positionMask / 2
	file := endAt(blockAt(blockAt([]byte(Magic+"\x01"), far, 1), far+3, 1), far+4, (far+4)*FrameSamples-Delay-5)
	got, damages, r, err := readAll(bytes.NewReader(file))
	if samples, known := r.Samples(); err != nil || len(got) != 4 || len(damages) != 2 || !known || samples != 4*FrameSamples-Delay-5 {
		t.Errorf("%d frames and %d samples: %v, %v", len(got), samples, damages, err)
	}
}

func TestTheEndMustLieInTheLastFrame(t *testing.T) {
	for samples, valid := range map[int64]bool{80: false, 81: true, 240: true, 241: false} {
		_, _, r, _ := readAll(bytes.NewReader(endAt(blockAt([]byte(Magic+"\x01"), 0, 2), 2, samples)))
		if _, known := r.Samples(); known != valid {
			t.Errorf("%d samples in two frames: want %v", samples, valid)
		}
	}
}

// Our Writer makes no such block, but the format has it.
func TestTheLongestUniformBlock(t *testing.T) {
	file := seal([]byte(Magic+"\x01"), append(appendBlockHead(nil, mixedTag, 0), bytes.Repeat([]byte{1}, 30*maxUniformFrames)...))
	if got, _, _, _ := readAll(bytes.NewReader(file)); len(got) != maxUniformFrames || len(slices.Concat(got...)) != 30*len(got) {
		t.Errorf("%d frames", len(got))
	}
}

func TestABlockWithAPauseEndsAt400Bytes(t *testing.T) {
	var file bytes.Buffer
	w := NewWriter(&file)
	for _, length := range append([]int{8, 8}, slices.Repeat([]int{16}, 24)...) {
		if file.Len() > 0 || w.WritePacket(make([]byte, length)) != nil {
			t.Fatal("the block ends early")
		}
	}
	if file.Len() == 0 {
		t.Error("the block goes on")
	}
}

// After hours, frame numbers are far above any gap.
func TestALateBlockIsFoundInAPipe(t *testing.T) {
	noise := make([]byte, 50)
	rand.New(rand.NewSource(1)).Read(noise)
	data := slices.Concat(noise, blockAt([]byte(Magic+"\x01"), 1_000_000+gapAllowance, 1)[headerBytes:])
	if due, early := new(scanner).findBlock(data, 1_000_000), new(scanner).findBlock(data, 999_999); due != 50 || early != -1 {
		t.Errorf("it is found at %d, and with too long a gap at %d", due, early)
	}
}
