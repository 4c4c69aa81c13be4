package main

import (
	"errors"
	"io"
	"math/rand"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pion/rtp"
	"github.com/pion/webrtc/v4"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A lossyTrack loses every tenth of the first packets.
type lossyTrack struct {
	io.Writer
	packets, lost int64
}

func (l *lossyTrack) Write(packet []byte) (int, error) {
	l.packets++
	if l.packets%10 == 0 && l.packets < 90 {
		l.lost++
		return len(packet), nil
	}
	return l.Writer.Write(packet)
}

// talk returns speech, a pause with some noise, and speech again.
func talk(t *testing.T) []int16 {
	pcm, err := wavio.ReadFile("../../samples/speech.wav")
	check(t, err)
	x := testsignal.FromPCM(slices.Concat(pcm[:16000], make([]int16, 24000), pcm[16000:32000]))
	return x.Plus(testsignal.Noise(len(x), rand.New(rand.NewSource(1))).Gain(-50)).PCM()
}

// direct returns pcm through the codec alone.
func direct(t *testing.T, pcm []int16) []int16 {
	encoder, err := codec.NewEncoder(6400, codec.EffortDefault)
	check(t, err)
	encoder.SetDTX(true)
	decoder, out := codec.NewDecoder(), slices.Clone(pcm)
	for samples := range slices.Chunk(out, codec.FrameSamples) {
		frame, err := encoder.AppendFrame(nil, samples)
		check(t, errors.Join(err, decoder.Decode(samples, frame)))
	}
	return out
}

// awaitPackets waits until the callee's receiver has had count packets.
func awaitPackets(t *testing.T, c *call, count int64) {
	t.Helper()
	deadline := time.Now().Add(30 * time.Second)
	for c.receiver.Stats().Packets < count {
		if time.Now().After(deadline) {
			t.Fatalf("the receiver has had %d packets, want %d", c.receiver.Stats().Packets, count)
		}
		time.Sleep(100 * time.Microsecond)
	}
}

// Each read waits for the packet before it, so the result does not depend on the machine's speed.
func TestTheCalleeHearsTheDecodersOwnSamples(t *testing.T) {
	c, err := dial()
	check(t, err)
	defer func() { check(t, c.hangUp()) }()
	track := &lossyTrack{Writer: c.track}
	c.track = track

	pcm := talk(t)
	heard := slices.Clone(pcm)
	for frame := range slices.Chunk(heard, codec.FrameSamples) {
		check(t, c.speak(frame))
		awaitPackets(t, c, track.packets-track.lost)
		check(t, c.receiver.Read(frame))
	}
	const delay = 4 * codec.FrameSamples
	stats := c.receiver.Stats()
	if !slices.Equal(heard[delay:], direct(t, pcm)[:len(pcm)-delay]) || stats.Recovered != 8 || stats.Paused < 100 {
		t.Errorf("%+v", stats)
	}

	for _, description := range []string{c.caller.LocalDescription().SDP, c.callee.LocalDescription().SDP} {
		candidates := strings.Count(description, "a=candidate:")
		if !strings.Contains(description, "a=rtpmap:96 pulsecode/8000") || candidates == 0 || strings.Count(description, " 127.0.0.1 ") != candidates {
			t.Error(description)
		}
	}
}

// A rawTrack keeps its binding, through which a test can send any payload type.
type rawTrack struct {
	webrtc.TrackLocal
	binding webrtc.TrackLocalContext
}

func (r *rawTrack) Bind(binding webrtc.TrackLocalContext) (webrtc.RTPCodecParameters, error) {
	r.binding = binding
	return r.TrackLocal.Bind(binding)
}

func TestTheCalleeListensOnAfterAnUnknownPayloadType(t *testing.T) {
	c, err := dial()
	check(t, err)
	defer func() { check(t, c.hangUp()) }()
	sender := c.caller.GetSenders()[0]
	raw := &rawTrack{TrackLocal: sender.Track()}
	check(t, sender.ReplaceTrack(raw))

	send := func(sequence uint16, payloadType uint8, payload []byte) {
		header := rtp.Header{Version: 2, PayloadType: payloadType, SequenceNumber: sequence, SSRC: uint32(raw.binding.SSRC())}
		_, err := raw.binding.WriteStream().WriteRTP(&header, payload)
		check(t, err)
	}
	frame, dtmf := make([]byte, 14), []byte{5, 10, 0, 160}
	send(1, 96, frame)
	awaitPackets(t, c, 1)
	send(2, 101, dtmf)
	send(3, 96, frame)
	awaitPackets(t, c, 2)
	if stats := c.receiver.Stats(); stats.Foreign != 1 {
		t.Errorf("%+v, want one foreign packet", stats)
	}
}

func TestTheCommandWritesWhatIsHeard(t *testing.T) {
	in, out, pcm := filepath.Join(t.TempDir(), "in.wav"), filepath.Join(t.TempDir(), "out.wav"), talk(t)[:8001]
	check(t, errors.Join(wavio.WriteFile(in, pcm), run(in, out)))
	heard, err := wavio.ReadFile(out)
	check(t, err)
	if level := testsignal.FromPCM(heard).Level(); len(heard) != 9600 || level < testsignal.FromPCM(pcm).Level()-10 {
		t.Errorf("%d samples at %.0f dB", len(heard), level)
	}
}
