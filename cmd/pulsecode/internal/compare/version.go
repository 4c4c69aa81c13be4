package compare

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/record"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/transcode"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/distortion"
	"github.com/pulsecode/pulsecode/internal/resample"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// A version is the input, or what an encoding makes of it.
type version struct {
	Name    string         `json:"name"`
	Figures string         `json:"-"`
	PCM     []byte         `json:"pcm"` // 16-bit little-endian
	Frames  []record.Frame `json:"frames"`
	Lost    []int          `json:"lost"` // places in Frames
	timing
}

// A timing says where the frames of a version lie, in samples of the page.
type timing struct {
	// FirstFrame is the number that the first frame has in the recording.
	FirstFrame int64 `json:"firstFrame"`
	// Frame, Subframe and Sample are the lengths of those.
	Frame    float64 `json:"frame"`
	Subframe float64 `json:"subframe"`
	Sample   float64 `json:"sample"`
	// Delay is how much earlier than the sound the first frame starts.
	Delay float64 `json:"delay"`
}

// timingOf returns that of a layout or, for nil, that of the tuned rates.
func (p *page) timingOf(layout *bitstream.CustomLayout) timing {
	sample := float64(p.Rate) / codec.SampleRate
	t := timing{Frame: codec.FrameSamples * sample, Subframe: bitstream.SubframeSamples * sample, Sample: sample, Delay: codec.Delay * sample}
	if layout != nil {
		size := layout.Dimensions()
		t = timing{Frame: float64(size.FrameSamples), Subframe: float64(size.SubframeSamples), Sample: 1}
	}
	t.FirstFrame = int64(math.Round(float64(p.Start) / t.Frame))
	return t
}

func (p *page) newVersion(name string, pcm []int16, size int, t timing) version {
	v := version{Name: name, Figures: fmt.Sprintf("%d bytes · %.0f bit/s", size, float64(8*size)/p.seconds(int64(len(pcm)))), timing: t}
	v.PCM, _ = binary.Append(nil, binary.LittleEndian, pcm) // a valid type
	return v
}

// versionOf goes through a .pulse file, as encode and decode do. If lost is not nil, it tells the frames to conceal.
func (p *page) versionOf(pcm []int16, e *transcode.Encoding, lost func(frame int64) bool) (version, error) {
	name, rate, t := fmt.Sprint(e.Rate), codec.SampleRate, p.timingOf(e.Layout)
	if e.Layout != nil {
		name, rate = "Your code", p.Rate
	}
	var file bytes.Buffer
	w, err := e.NewWriter(&file)
	if err != nil {
		return version{}, err
	}
	input := resampled(pcm, p.Rate, rate)
	if err := cmp.Or(w.Write(input), w.Close()); err != nil {
		return version{}, err
	}
	r, err := codec.NewAnyReader(bytes.NewReader(file.Bytes()), codec.NewDecoder())
	if err != nil {
		return version{}, err
	}
	isLost := func(frame int64) bool { return lost != nil && lost(t.FirstFrame+frame) }
	r.SetLoss(isLost)
	heard := make([]int16, len(input))
	if _, err := r.Read(heard); err != nil {
		return version{}, err
	}
	heard = resampled(heard, rate, p.Rate)[:len(pcm)]

	v := p.newVersion(name, heard, file.Len(), t)
	if snr, ok := distortion.SegmentalSNR(distortion.Centered(pcm), distortion.Centered(heard)); ok {
		v.Figures += fmt.Sprintf(" · segmental SNR %.1f dB", snr)
	}
	v.Frames, err = records(&file, t.FirstFrame)
	for frame := range v.Frames {
		if isLost(int64(frame)) {
			v.Lost = append(v.Lost, frame)
		}
	}
	return v, err
}

func resampled(pcm []int16, from, to int) (result []int16) {
	samples := make([]float32, len(pcm))
	for i, sample := range pcm {
		samples[i] = float32(sample)
	}
	r := resample.New(from, to)
	for _, sample := range r.Flush(r.Append(nil, samples)) {
		result = append(result, wavio.Round(sample))
	}
	return result
}

func records(file io.Reader, number int64) (all []record.Frame, err error) {
	r, err := bitstream.NewAnyReader(file)
	if err != nil {
		return nil, err
	}
	for recordOf := record.Maker(r.CustomLayout()); err == nil; number++ {
		var data []byte
		if data, err = r.ReadPacket(); err == nil {
			all = append(all, record.Frame{})
			all[len(all)-1], err = recordOf(data, number)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return all, err
}
