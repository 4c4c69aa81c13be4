package wavio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/go-audio/wav"
)

// A guard stands between a file's data and go-audio's decoder, which needs each
// read to hold whole little-endian samples.
type guard struct {
	data      io.Reader
	block     int // bytes for one sample of all channels
	swap      int // the bytes of one sample, if they must be reversed
	carry     []byte
	bytesRead int64
}

// Read returns whole blocks, as soon as it has one.
func (g *guard) Read(p []byte) (int, error) {
	n := copy(p, g.carry)
	var err error
	for more := 0; n < g.block && err == nil; n += more {
		more, err = g.data.Read(p[n:])
		g.bytesRead += int64(more)
	}
	whole := n - n%g.block
	g.carry = append(g.carry[:0], p[whole:n]...)
	for at := 0; g.swap > 1 && at < whole; at += g.swap {
		slices.Reverse(p[at : at+g.swap])
	}
	return whole, err
}

// decoder returns go-audio's decoder of the data as plain integers of wordBytes
// bytes. It never sees the file's own header.
func (g *guard) decoder(wordBytes int) (*wav.Decoder, error) {
	header, err := plainHeader(8*wordBytes, Rate)
	if err != nil {
		return nil, err
	}
	d := wav.NewDecoder(bytes.NewReader(header))
	if err := errors.Join(d.FwdToPCM(), d.Err()); err != nil {
		return nil, err
	}
	d.PCMChunk.R = g
	return d, nil
}

// plainHeader returns go-audio's header for mono integers of unknown length.
func plainHeader(bits, rate int) ([]byte, error) {
	var header unseekable
	// NewEncoder makes room for a minute of samples, a megabyte or more at our rate, so it learns the rate later.
	encoder := wav.NewEncoder(&header, 1, bits, 1, 1)
	encoder.SampleRate = rate
	err := encoder.WriteFrame([]byte{})
	setSizes(header.Bytes(), unknownSize)
	return header.Bytes(), err
}

const (
	headerBytes = 44
	// unknownSize is the data size that both sox and FFmpeg take to mean "to the end".
	unknownSize = 0x7FFFF000
)

func setSizes(header []byte, dataBytes uint32) {
	binary.LittleEndian.PutUint32(header[4:], headerBytes-8+dataBytes)
	binary.LittleEndian.PutUint32(header[headerBytes-4:], dataBytes)
}

// unseekable satisfies go-audio's encoder, which only seeks when it is closed.
type unseekable struct{ bytes.Buffer }

func (*unseekable) Seek(int64, int) (int64, error) { return 0, errors.ErrUnsupported }
