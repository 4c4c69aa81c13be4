//go:build peers

package main

/*
#cgo LDFLAGS: -lopus -lopencore-amrnb -lopencore-amrwb -lvo-amrwbenc
#include <opus/opus.h>
#include <opencore-amrnb/interf_dec.h>
#include <opencore-amrnb/interf_enc.h>
#include <opencore-amrwb/dec_if.h>
#include <vo-amrwbenc/enc_if.h>

// cgo cannot call a function with a variable list of arguments.
static int set(OpusEncoder *e, int request, int value) { return opus_encoder_ctl(e, request, value); }
*/
import "C"

import (
	"fmt"
	"slices"

	"github.com/pulsecode/pulsecode/codec"
)

// opus is libopus at its best for speech: a variable rate, and the highest complexity.
func opus(rate int) coder {
	failure := func(status C.int) error {
		if status >= 0 {
			return nil
		}
		return fmt.Errorf("libopus: %s", C.GoString(C.opus_strerror(status)))
	}
	encode := func(pcm []int16) ([][]byte, error) {
		var status C.int
		e := C.opus_encoder_create(codec.SampleRate, 1, C.OPUS_APPLICATION_VOIP, &status)
		if e == nil {
			return nil, failure(status)
		}
		defer C.opus_encoder_destroy(e)
		for request, value := range map[C.int]int{
			C.OPUS_SET_BITRATE_REQUEST: rate, C.OPUS_SET_VBR_REQUEST: 1, C.OPUS_SET_VBR_CONSTRAINT_REQUEST: 0, C.OPUS_SET_COMPLEXITY_REQUEST: 10,
		} {
			if err := failure(C.set(e, request, C.int(value))); err != nil {
				return nil, err
			}
		}
		return encodeFrames(pcm, func(_ []byte, frame []int16) ([]byte, error) {
			packet := make([]byte, 250)
			length := C.opus_encode(e, (*C.opus_int16)(&frame[0]), codec.FrameSamples, (*C.uchar)(&packet[0]), C.int(len(packet)))
			return packet[:max(length, 0)], failure(length)
		})
	}
	decode := func(packets [][]byte) ([]int16, error) {
		var status C.int
		d := C.opus_decoder_create(codec.SampleRate, 1, &status)
		if d == nil {
			return nil, failure(status)
		}
		defer C.opus_decoder_destroy(d)
		return decodeFrames(len(packets), func(dst []int16, i int) error {
			var data *C.uchar
			if len(packets[i]) > 0 {
				data = (*C.uchar)(&packets[i][0])
			}
			return failure(C.opus_decode(d, data, C.int(len(packets[i])), (*C.opus_int16)(&dst[0]), codec.FrameSamples, 0))
		})
	}
	return coder{name: fmt.Sprintf("Opus, set to %gk", float64(rate)/1000), encode: encode, decode: decode}
}

// amr is the opencore AMR codec without DTX. Its packets lack the byte that names the mode.
func amr(rate int) coder {
	mode := map[int]uint32{5150: C.MR515, 6700: C.MR67, 7950: C.MR795, 12200: C.MR122}[rate]
	encode := func(pcm []int16) ([][]byte, error) {
		e := C.Encoder_Interface_init(0)
		defer C.Encoder_Interface_exit(e)
		return encodeFrames(pcm, func(_ []byte, frame []int16) ([]byte, error) {
			// The library overwrites its input.
			packet, input := make([]byte, 32), [codec.FrameSamples]int16(frame)
			return packet[1:C.Encoder_Interface_Encode(e, mode, (*C.short)(&input[0]), (*C.uchar)(&packet[0]), 0)], nil
		})
	}
	decode := func(packets [][]byte) ([]int16, error) {
		const noData, good = 15, 1 << 2
		d := C.Decoder_Interface_init()
		defer C.Decoder_Interface_exit(d)
		return decodeFrames(len(packets), func(dst []int16, i int) error {
			packet := [32]byte{noData<<3 | good}
			if copy(packet[1:], packets[i]) > 0 {
				packet[0] = byte(mode)<<3 | good
			}
			C.Decoder_Interface_Decode(d, (*C.uchar)(&packet[0]), (*C.short)(&dst[0]), 0)
			return nil
		})
	}
	return coder{name: fmt.Sprintf("AMR %gk", float64(rate)/1000), encode: encode, decode: decode}
}

// amrWB is vo-amrwbenc and opencore at 15.85 kbit/s, without DTX. Its packets lack the byte that names the mode.
func amrWB() coder {
	const mode, good, samples = 4, 1 << 2, 2 * codec.FrameSamples
	encode := func(pcm []int16) (packets [][]byte, err error) {
		e := C.E_IF_init()
		defer C.E_IF_exit(e)
		for frame := range slices.Chunk(slices.Clone(pcm[:len(pcm)/samples*samples]), samples) {
			packet := make([]byte, 64)
			packets = append(packets, packet[1:C.E_IF_encode(e, mode, (*C.short)(&frame[0]), (*C.uchar)(&packet[0]), 0)])
		}
		return packets, nil
	}
	decode := func(packets [][]byte) ([]int16, error) {
		d := C.D_IF_init()
		defer C.D_IF_exit(d)
		pcm := make([]int16, len(packets)*samples)
		for i, packet := range packets {
			packet = append([]byte{mode<<3 | good}, packet...)
			C.D_IF_decode(d, (*C.uchar)(&packet[0]), (*C.short)(&pcm[i*samples]), 0)
		}
		return pcm, nil
	}
	return coder{name: "AMR-WB 15.85k", wide: true, encode: encode, decode: decode}
}
