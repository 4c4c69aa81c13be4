package main

import (
	"errors"
	"io"
	"log"

	"github.com/pion/webrtc/v4"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/codec/voip"
)

var pulsecode = webrtc.RTPCodecCapability{MimeType: "audio/pulsecode", ClockRate: codec.SampleRate}

// A call is one direction of sound, from the caller to the callee.
type call struct {
	caller, callee *webrtc.PeerConnection

	sender *voip.Sender
	track  io.Writer // takes whole RTP packets
	packet []byte

	receiver *voip.Receiver
}

// dial returns a call that is connected.
func dial() (*call, error) {
	encoder, err := codec.NewEncoder(6400, codec.EffortDefault)
	if err != nil {
		return nil, err
	}
	encoder.SetDTX(true)
	c := new(call)
	if c.sender, err = voip.NewSender(encoder, voip.SenderConfig{Redundancy: 1}); err != nil {
		return nil, err
	}
	if c.receiver, err = voip.NewReceiver(codec.NewDecoder(), voip.ReceiverConfig{}); err != nil {
		return nil, err
	}
	if c.caller, err = newPeer(); err != nil {
		return nil, err
	}
	if c.callee, err = newPeer(); err != nil {
		return nil, errors.Join(err, c.caller.Close())
	}
	if err := c.open(); err != nil {
		return nil, errors.Join(err, c.hangUp())
	}
	return c, nil
}

func (c *call) open() error {
	// The track puts the SSRC and the payload type that the peers agree on into each packet.
	track, err := webrtc.NewTrackLocalStaticRTP(pulsecode, "voice", "call")
	if err != nil {
		return err
	}
	c.track = track
	if _, err := c.caller.AddTrack(track); err != nil {
		return err
	}
	c.callee.OnTrack(c.listen)
	return connect(c.caller, c.callee)
}

// speak sends 20 ms of sound. In a pause there is mostly no packet.
func (c *call) speak(pcm []int16) (err error) {
	c.packet, err = c.sender.AppendPacket(c.packet[:0], pcm)
	if len(c.packet) > 0 {
		_, err = c.track.Write(c.packet)
	}
	return err
}

// listen gives the receiver each packet as it comes, until the call ends.
func (c *call) listen(track *webrtc.TrackRemote, _ *webrtc.RTPReceiver) {
	packet := make([]byte, 1500)
	for {
		n, _, err := track.Read(packet)
		// ErrCodecNotFound is only a packet of a payload type that the peers have not agreed on.
		if err != nil && !errors.Is(err, webrtc.ErrCodecNotFound) {
			return
		}
		if err := c.receiver.Push(packet[:n]); err != nil && !errors.Is(err, voip.ErrForeign) {
			log.Print(err)
		}
	}
}

func (c *call) hangUp() error { return errors.Join(c.caller.Close(), c.callee.Close()) }
