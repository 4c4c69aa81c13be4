package voip

import (
	"errors"
	"math/rand"
	"slices"
	"testing"

	"github.com/pion/rtp"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// talk returns 8 s: speech, a pause with some noise, and speech again.
func talk(t testing.TB) []int16 {
	pcm, err := wavio.ReadFile("../../samples/speech.wav")
	check(t, err)
	x := testsignal.FromPCM(slices.Concat(pcm[:16000], make([]int16, 32000), pcm[16000:32000]))
	return x.Plus(testsignal.Noise(len(x), rand.New(rand.NewSource(1))).Gain(-50)).PCM()
}

func newEncoder(t testing.TB, dtx bool) *codec.Encoder {
	e, err := codec.NewEncoder(6400, codec.EffortFast)
	check(t, err)
	e.SetDTX(dtx)
	return e
}

// send returns the packet of each 20 ms, or nil.
func send(t testing.TB, pcm []int16, dtx bool, config SenderConfig) (packets [][]byte) {
	s, err := NewSender(newEncoder(t, dtx), config)
	check(t, err)
	for frame := range slices.Chunk(pcm, codec.FrameSamples) {
		packet, err := s.AppendPacket(nil, frame)
		check(t, err)
		packets = append(packets, packet)
	}
	return append(packets, s.Flush(nil))
}

// encodeFrames returns the frame of each 20 ms.
func encodeFrames(e *codec.Encoder, pcm []int16) (frames [][]byte, err error) {
	for samples := range slices.Chunk(pcm, codec.FrameSamples) {
		frame, err := e.AppendFrame(nil, samples)
		if err != nil {
			return nil, err
		}
		frames = append(frames, frame)
	}
	return frames, nil
}

// direct returns pcm through the codec alone.
func direct(t testing.TB, pcm []int16, dtx bool) []int16 {
	e, d, out := newEncoder(t, dtx), codec.NewDecoder(), slices.Clone(pcm)
	for frame := range slices.Chunk(out, codec.FrameSamples) {
		data, err := e.AppendFrame(nil, frame)
		check(t, errors.Join(err, d.Decode(frame, data)))
	}
	return out
}

func newReceiver(t testing.TB) *Receiver {
	r, err := NewReceiver(codec.NewDecoder(), ReceiverConfig{})
	check(t, err)
	return r
}

// deliver plays the packets through r. The channel gives the delays of each packet's copies, in frames.
func deliver(t testing.TB, r *Receiver, packets [][]byte, channel func(i int) []int) (pcm []int16) {
	due := map[int][][]byte{}
	for tick := range len(packets) + 40 {
		if tick < len(packets) && packets[tick] != nil {
			for _, delay := range channel(tick) {
				due[tick+delay] = append(due[tick+delay], packets[tick])
			}
		}
		for _, packet := range due[tick] {
			check(t, r.Push(packet))
		}
		pcm = append(pcm, make([]int16, codec.FrameSamples)...)
		check(t, r.Read(pcm[tick*codec.FrameSamples:]))
	}
	return pcm
}

func perfect(int) []int { return []int{0} }

// rewrite changes the packets from one on.
func rewrite(t testing.TB, packets [][]byte, from int, change func(*rtp.Packet)) [][]byte {
	packets = slices.Clone(packets)
	for i := from; i < len(packets); i++ {
		if p := new(rtp.Packet); packets[i] != nil {
			check(t, p.Unmarshal(packets[i]))
			change(p)
			var err error
			packets[i], err = p.Marshal()
			check(t, err)
		}
	}
	return packets
}
