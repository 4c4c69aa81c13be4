package voip

import (
	"errors"
	"net"
	"slices"
	"testing"
	"time"

	"github.com/pulsecode/pulsecode/codec"
)

// One goroutine pushes what the socket brings while another reads.
func TestACallOverUDP(t *testing.T) {
	listener, err := net.ListenPacket("udp", "127.0.0.1:0")
	check(t, err)
	line, err := net.Dial("udp", listener.LocalAddr().String())
	check(t, errors.Join(err, listener.SetDeadline(time.Now().Add(time.Minute))))
	defer func() { check(t, errors.Join(line.Close(), listener.Close())) }()

	r, pushed := newReceiver(t), make(chan error, 1)
	go func() {
		for buffer := make([]byte, 1500); ; {
			n, _, err := listener.ReadFrom(buffer)
			if err != nil {
				pushed <- err
				return
			}
			pushed <- r.Push(buffer[:n])
		}
	}()

	pcm := talk(t)
	got := make([]int16, len(pcm))
	for i, packet := range send(t, pcm, true, SenderConfig{Redundancy: 1})[:len(pcm)/codec.FrameSamples] {
		sent := packet != nil && i != 50
		if sent {
			_, err := line.Write(packet)
			check(t, err)
		}
		// The first packet starts the clock. The others race with their Read.
		if i == 0 {
			check(t, <-pushed)
		}
		check(t, r.Read(got[i*codec.FrameSamples:][:codec.FrameSamples]))
		if sent && i > 0 {
			check(t, <-pushed)
		}
	}
	if delay := 4 * codec.FrameSamples; !slices.Equal(got[delay:], direct(t, pcm, true)[:len(pcm)-delay]) || r.Stats().Recovered != 1 {
		t.Errorf("%+v", r.Stats())
	}
}
