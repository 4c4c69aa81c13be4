package main

import (
	"encoding/binary"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// A coder is a codec at one setting.
type coder struct {
	name string
	// wide says that it works at 16 kHz.
	wide bool
	// encode returns the packets of whole frames of speech.
	encode func(pcm []int16) ([][]byte, error)
	// decode conceals the packets that are nil.
	decode func(packets [][]byte) ([]int16, error)
}

// A setting is how pulsecode runs.
type setting struct {
	rate              int
	effort            codec.Effort
	noPostfilter, dtx bool
}

func pulsecode(s setting) coder {
	name := fmt.Sprint("pulsecode ", s.rate)
	if s.effort != codec.EffortDefault {
		name += " " + s.effort.String()
	}
	if s.noPostfilter {
		name += ", no postfilter"
	}
	if s.dtx {
		name += ", DTX"
	}
	encode := func(pcm []int16) ([][]byte, error) {
		encoder, err := codec.NewEncoder(s.rate, s.effort)
		if err != nil {
			return nil, err
		}
		encoder.SetDTX(s.dtx)
		return encodeFrames(pcm, encoder.AppendFrame)
	}
	decode := func(packets [][]byte) ([]int16, error) {
		decoder := codec.NewDecoder()
		decoder.SetPostfilter(!s.noPostfilter)
		return decodeFrames(len(packets), func(dst []int16, i int) error {
			if len(packets[i]) == 0 {
				return decoder.Conceal(dst)
			}
			return decoder.Decode(dst, packets[i])
		})
	}
	return coder{name: name, encode: encode, decode: decode}
}

func encodeFrames(pcm []int16, appendFrame func([]byte, []int16) ([]byte, error)) (packets [][]byte, err error) {
	for ; len(pcm) >= codec.FrameSamples && err == nil; pcm = pcm[codec.FrameSamples:] {
		var packet []byte
		packet, err = appendFrame([]byte{}, pcm[:codec.FrameSamples])
		packets = append(packets, packet)
	}
	return packets, err
}

func decodeFrames(frames int, decode func(dst []int16, frame int) error) (pcm []int16, err error) {
	pcm = make([]int16, frames*codec.FrameSamples)
	for i := 0; i < frames && err == nil; i++ {
		err = decode(pcm[i*codec.FrameSamples:][:codec.FrameSamples], i)
	}
	return pcm, err
}

// g7231 runs FFmpeg, and has the whole stream as one packet.
var g7231 = coder{
	name: "G.723.1 6.3k",
	encode: func(pcm []int16) ([][]byte, error) {
		raw, _ := binary.Append(nil, binary.LittleEndian, pcm) // a valid type
		stream, err := execute(raw, strings.Fields(fmt.Sprint("ffmpeg -v error -f s16le -ar ", wavio.Rate, " -i - -c:a g723_1 -b:a 6300 -f g723_1 -"))...)
		return [][]byte{stream}, err
	},
	decode: func(packets [][]byte) ([]int16, error) {
		raw, err := execute(packets[0], strings.Fields("ffmpeg -v error -f g723_1 -i - -f s16le -")...)
		if err != nil {
			return nil, err
		}
		pcm := make([]int16, len(raw)/2)
		_, err = binary.Decode(raw, binary.LittleEndian, pcm)
		return pcm, err
	},
}

// installed returns the coders that work here, and names the others.
func installed(coders ...coder) []coder {
	return slices.DeleteFunc(coders, func(c coder) bool {
		_, err := c.encode(make([]int16, wavio.Rate))
		if err != nil {
			log.Printf("%s is left out: %v", c.name, err)
		}
		return err != nil
	})
}
