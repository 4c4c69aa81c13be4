package compare

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/record"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/distortion"
)

// A version is the input, or what a rate makes of it.
type version struct {
	Name    string         `json:"name"`
	Figures string         `json:"-"`
	PCM     []byte         `json:"pcm"` // 16-bit little-endian
	Frames  []record.Frame `json:"frames"`
}

func newVersion(name string, pcm []int16, size int) version {
	v := version{Name: name, Figures: fmt.Sprintf("%d bytes · %.0f bit/s", size, float64(8*size)/console.Seconds(int64(len(pcm))))}
	v.PCM, _ = binary.Append(nil, binary.LittleEndian, pcm) // a valid type
	return v
}

// versionAt goes through a .pulse file, as encode and decode do.
func (s *Settings) versionAt(rate int, pcm []int16, firstFrame int64) (version, error) {
	encoder, err := codec.NewEncoder(rate, s.Effort)
	if err != nil {
		return version{}, err
	}
	encoder.SetDTX(s.DTX)
	var file bytes.Buffer
	w := codec.NewWriter(&file, encoder)
	if err := cmp.Or(w.Write(pcm), w.Close()); err != nil {
		return version{}, err
	}
	r, err := codec.NewReader(bytes.NewReader(file.Bytes()), codec.NewDecoder())
	if err != nil {
		return version{}, err
	}
	r.SetLoss(func(frame int64) bool { return s.Lost != nil && s.Lost(firstFrame+frame) })
	heard := make([]int16, len(pcm))
	if _, err := r.Read(heard); err != nil {
		return version{}, err
	}
	v := newVersion(fmt.Sprint(rate), heard, file.Len())
	if snr, ok := distortion.SegmentalSNR(distortion.Centered(pcm), distortion.Centered(heard)); ok {
		v.Figures += fmt.Sprintf(" · segmental SNR %.1f dB", snr)
	}
	v.Frames, err = records(&file, firstFrame)
	return v, err
}

func records(file io.Reader, number int64) (all []record.Frame, err error) {
	r, err := bitstream.NewReader(file)
	for ; err == nil; number++ {
		var data []byte
		if data, err = r.ReadPacket(); err == nil {
			all = append(all, record.Frame{})
			all[len(all)-1], err = record.Of(data, number)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return all, err
}
