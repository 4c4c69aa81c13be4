package main

import (
	"encoding/binary"
	"math"
	"math/rand"
	"slices"
	"strconv"
	"time"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/codec/voip"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// silence scores silence compression, on calls and on speech with few pauses.
func (b *bench) silence() error {
	calls, err := wavio.ReadFolder(b.calls)
	if err != nil {
		return err
	}
	printHead(append([]string{"recordings", "codec", "bit/s spent"}, b.scoreNames()...)...)
	for _, set := range []struct {
		name       string
		recordings [][]int16
	}{{"calls", calls}, {"plain speech", b.recordings}} {
		for _, dtx := range []bool{false, true} {
			c := pulsecode(setting{rate: 6400, dtx: dtx})
			all, err := b.run(c, set.recordings, nil)
			if err != nil {
				return err
			}
			printRow(append([]string{set.name, c.name, all.rate()}, b.scores(all)...)...)
		}
	}
	return nil
}

// network scores calls at 6400 bit/s over a channel with the loss pattern and jitter.
func (b *bench) network() error {
	lost, err := b.lossPattern()
	if err != nil {
		return err
	}
	printHead(append([]string{"redundancy", "bit/s of payload"}, b.scoreNames()...)...)
	for redundancy := range 3 {
		all, err := b.run(overRTP(redundancy), b.recordings, lost)
		if err != nil {
			return err
		}
		printRow(append([]string{strconv.Itoa(redundancy), all.rate()}, b.scores(all)...)...)
	}
	return nil
}

// overRTP has payloads as its packets. Each takes up to 40 ms longer than the quickest, and the
// receiver has a delay of 80 ms.
func overRTP(redundancy int) coder {
	const headerBytes, jitter, delay = 12, 40 * time.Millisecond, 4
	encode := func(pcm []int16) ([][]byte, error) {
		encoder, err := codec.NewEncoder(6400, codec.EffortDefault)
		if err != nil {
			return nil, err
		}
		payloader := voip.Payloader{Redundancy: redundancy}
		return encodeFrames(pcm, func(dst []byte, pcm []int16) ([]byte, error) {
			frame, err := encoder.AppendFrame(dst, pcm)
			return slices.Concat(payloader.Payload(1200, frame)...), err
		})
	}
	decode := func(payloads [][]byte) ([]int16, error) {
		receiver, err := voip.NewReceiver(codec.NewDecoder(), voip.ReceiverConfig{Delay: delay * frameTime})
		if err != nil {
			return nil, err
		}
		rng, due, start := rand.New(rand.NewSource(int64(len(payloads)))), map[int][][]byte{}, math.MaxInt
		for i, payload := range payloads {
			if payload != nil {
				header := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint16([]byte{0x80, 96}, uint16(i)), uint32(i*codec.FrameSamples))
				at := i + int((time.Duration(rng.Int63n(int64(jitter)))+frameTime-1)/frameTime)
				if len(due) == 0 {
					at = i + 1 // the first packet is among the quickest, so that the output keeps one delay
				}
				due[at] = append(due[at], slices.Concat(header, make([]byte, headerBytes-len(header)), payload))
			}
		}
		pcm, err := decodeFrames(len(payloads)+2*delay, func(dst []int16, tick int) error {
			for _, packet := range due[tick] {
				if start == math.MaxInt {
					start = tick + delay - int(binary.BigEndian.Uint16(packet[2:]))
				}
				if err := receiver.Push(packet); err != nil {
					return err
				}
			}
			return receiver.Read(dst)
		})
		return pcm[min(start, 2*delay)*codec.FrameSamples:], err
	}
	return coder{encode: encode, decode: decode}
}
