// Command player plays calls to a voip.Receiver. It is built inside each release, with a hook in
// the decoder. It reads one script after another from standard input, and answers each with a
// result. The test declares the same two types.
package main

import (
	"encoding/gob"
	"errors"
	"io"
	"log"
	"os"
	"reflect"
	"time"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/codec/voip"
)

type script struct {
	Delay, MaxDelay time.Duration
	Reads           [][][]byte // the packets that come before each read
}

type result struct {
	Heard [][]string // the frames that each read has played
	Gaps  []bool     // whether each read was concealed
}

func main() {
	in, out := gob.NewDecoder(os.Stdin), gob.NewEncoder(os.Stdout)
	for {
		var s script
		err := in.Decode(&s)
		if errors.Is(err, io.EOF) {
			return
		}
		check(err)
		check(out.Encode(play(s)))
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// play reaches MaxDelay and Discarded by reflection, because the first receiver has neither.
func play(s script) (r result) {
	config := voip.ReceiverConfig{Delay: s.Delay}
	if field := reflect.ValueOf(&config).Elem().FieldByName("MaxDelay"); field.IsValid() {
		field.SetInt(int64(s.MaxDelay))
	}
	receiver, err := voip.NewReceiver(codec.NewDecoder(), config)
	check(err)

	var decoded []string
	codec.OnDecode = func(frame []byte) { decoded = append(decoded, string(frame)) }
	pcm := make([]int16, codec.FrameSamples)
	for _, packets := range s.Reads {
		for _, packet := range packets {
			_ = receiver.Push(packet) // no error ends a call
		}
		decoded = nil
		before := receiver.Stats()
		check(receiver.Read(pcm))
		after := receiver.Stats()

		// A receiver also decodes the frames that it leaves out, to keep the decoder in step.
		// They come first. The first receiver plays one frame in a read at most.
		unheard := max(len(decoded)-1, 0)
		if discarded := reflect.ValueOf(after).FieldByName("Discarded"); discarded.IsValid() {
			unheard = int(discarded.Int() - reflect.ValueOf(before).FieldByName("Discarded").Int())
		}
		r.Heard = append(r.Heard, decoded[unheard:])
		r.Gaps = append(r.Gaps, after.Concealed > before.Concealed)
	}
	return r
}
