package testvectors

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/testvectors/internal/codecvector"
)

func checkFrames(r *Result, _ string, frames, pcm []byte) error {
	got, err := codecvector.Decode(bytes.NewReader(frames))
	if err == nil {
		comparePCM(r, pcm, got)
	}
	return err
}

func checkFile(r *Result, _ string, file, pcm []byte) error {
	// One sample more than expected shows output that is too long.
	got, err := codecvector.DecodeFile(bytes.NewReader(file), len(pcm)/2+1)
	if err == nil {
		comparePCM(r, pcm, got)
	}
	return err
}

// comparePCM takes each frame's length of samples as a case, and reports the first difference in each.
func comparePCM(r *Result, want []byte, got []int16) {
	r.expect("length", fmt.Sprint(len(want), " bytes"), fmt.Sprint(2*len(got), " bytes"))
	for start := 0; start < max(len(got), 1); start += codec.FrameSamples {
		r.Cases++
		for i := start; i < min(start+codec.FrameSamples, len(got), len(want)/2); i++ {
			if sample := int16(binary.LittleEndian.Uint16(want[2*i:])); sample != got[i] {
				r.expect(fmt.Sprintf("frame %d, sample %d", start/codec.FrameSamples, i), fmt.Sprint(sample), fmt.Sprint(got[i]))
				break
			}
		}
	}
}
