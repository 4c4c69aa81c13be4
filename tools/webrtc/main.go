// Command webrtc is an example: it carries a recording between two peers of
// github.com/pion/webrtc in real time, with DTX and redundancy, and writes what the second hears.
// Run it in the folder tools:
//
//	go run ./webrtc ../samples/speech.wav heard.wav
//
// Both peers are in this process. They use the loopback address alone, and no STUN server.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"slices"
	"time"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: webrtc IN.wav OUT.wav")
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(in, out string) (err error) {
	pcm, err := wavio.ReadFile(in)
	if err != nil {
		return err
	}
	c, err := dial()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, c.hangUp()) }()

	// Silence fills the last frame, and pushes the speech through the receiver's wait.
	const tail = 10 * codec.FrameSamples
	pcm = append(pcm, make([]int16, tail-len(pcm)%codec.FrameSamples)...)
	// This one clock stands for the microphone's and the speaker's.
	clock := time.NewTicker(20 * time.Millisecond)
	defer clock.Stop()
	for frame := range slices.Chunk(pcm, codec.FrameSamples) {
		<-clock.C
		if err := c.speak(frame); err != nil {
			return err
		}
		if err := c.receiver.Read(frame); err != nil {
			return err
		}
	}
	fmt.Printf("%+v\n", c.receiver.Stats())
	return wavio.WriteFile(out, pcm)
}
