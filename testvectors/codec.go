package testvectors

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/testvectors/internal/codecvector"
)

// DecodeFrames returns the samples that this build gives for the text of a .frames file. Written as
// 16-bit little-endian numbers, they are the .pcm file of that set.
func DecodeFrames(frames []byte) ([]int16, error) { return codecvector.Decode(bytes.NewReader(frames)) }

func checkFrames(r *Result, _ string, frames, pcm []byte) error {
	got, frameSamples, err := codecvector.DecodeFrames(bytes.NewReader(frames))
	if err == nil {
		comparePCM(r, pcm, got, frameSamples)
	}
	return err
}

func checkFile(r *Result, _ string, file, pcm []byte) error {
	// One sample more than expected shows output that is too long.
	got, err := codecvector.DecodeFile(bytes.NewReader(file), len(pcm)/2+1)
	if err == nil {
		comparePCM(r, pcm, got, frameSamplesOf(file))
	}
	return err
}

// frameSamplesOf returns the number of samples in a frame of a .pulse file.
func frameSamplesOf(file []byte) int {
	if reader, err := bitstream.NewAnyReader(bytes.NewReader(file)); err == nil && reader.CustomLayout() != nil {
		return reader.CustomLayout().Dimensions().FrameSamples
	}
	return bitstream.FrameSamples
}

// comparePCM takes each run of frameSamples samples as a case, and reports the first difference in each.
func comparePCM(r *Result, want []byte, got []int16, frameSamples int) {
	r.expect("length", fmt.Sprint(len(want), " bytes"), fmt.Sprint(2*len(got), " bytes"))
	for start := 0; start < max(len(got), 1); start += frameSamples {
		r.Cases++
		for i := start; i < min(start+frameSamples, len(got), len(want)/2); i++ {
			if sample := int16(binary.LittleEndian.Uint16(want[2*i:])); sample != got[i] {
				r.expect(fmt.Sprintf("frame %d, sample %d", start/frameSamples, i), fmt.Sprint(sample), fmt.Sprint(got[i]))
				break
			}
		}
	}
}
