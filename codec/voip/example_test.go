package voip_test

import (
	"errors"
	"fmt"
	"log"
	"math"
	"net"
	"time"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/codec/voip"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// One direction of a call over UDP, on which every tenth packet is lost. A real call has three
// goroutines: the microphone's clock drives AppendPacket, the socket Push, and the speaker's clock Read.
func Example() {
	listener, err := net.ListenPacket("udp", "127.0.0.1:0")
	check(err)
	line, err := net.Dial("udp", listener.LocalAddr().String())
	check(err)

	encoder, err := codec.NewEncoder(6400, codec.EffortDefault)
	check(err)
	encoder.SetDTX(true)
	sender, err := voip.NewSender(encoder, voip.SenderConfig{Redundancy: 1})
	check(err)
	receiver, err := voip.NewReceiver(codec.NewDecoder(), voip.ReceiverConfig{Delay: 80 * time.Millisecond})
	check(err)

	microphone, speaker := make([]int16, codec.FrameSamples), make([]int16, codec.FrameSamples)
	packet, datagram := make([]byte, 0, 1500), make([]byte, 1500)
	for frame := range 50 {
		for i := range microphone {
			microphone[i] = int16(8000 * math.Sin(2*math.Pi*400*float64(i)/codec.SampleRate))
		}
		packet, err = sender.AppendPacket(packet[:0], microphone)
		check(err)
		if len(packet) > 0 && frame%10 != 3 {
			_, err = line.Write(packet)
			check(err)

			n, _, err := listener.ReadFrom(datagram)
			check(err)
			// No packet is a reason to end a call. ErrForeign is not even a fault: it is RTCP, DTMF or the like.
			if err := receiver.Push(datagram[:n]); err != nil && !errors.Is(err, voip.ErrForeign) {
				log.Print(err)
			}
		}
		check(receiver.Read(speaker))
	}
	check(errors.Join(line.Close(), listener.Close()))

	stats := receiver.Stats()
	fmt.Println(stats.Packets, "packets,", stats.Recovered, "frames recovered,", stats.Concealed, "concealed")
	// Output: 45 packets, 5 frames recovered, 0 concealed
}
