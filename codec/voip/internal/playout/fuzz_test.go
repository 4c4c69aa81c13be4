package playout

import (
	"math/rand"
	"slices"
	"testing"
)

// Each five bytes of the script are a packet: the reads before it, its source, its steps in
// sequence and in time, and its shape. Whatever they do, a good stream must then come to rest.
func FuzzPlayout(f *testing.F) {
	rng := rand.New(rand.NewSource(1))
	for range 20 {
		script := make([]byte, 5*rng.Intn(200))
		rng.Read(script)
		f.Add(script, uint8(rng.Intn(60)))
	}
	f.Fuzz(func(t *testing.T, script []byte, room uint8) {
		var packets []packet
		var last packet
		for ; len(script) >= 5; script = script[5:] {
			last.read += int(script[0]%16) * int(script[0]/16) / 16
			last.SSRC, last.foreign = uint32(script[1]%16/7), script[1] > 240
			last.Sequence += uint16(int8(script[2]) / 16)
			last.Timestamp += uint32(int32(int8(script[3])) * 50)
			last.Repeats, last.Frames = int(script[4]%11), nil
			for i := range last.Repeats + 1 + int(script[4]/26) {
				last.Frames = append(last.Frames, [][]byte{frameBytes(rivals, 16), frameBytes(rivals, 8), nil}[(i+int(script[2]))%3])
			}
			packets = append(packets, last)
		}
		s := plain()
		good := change(s.send(0, 20*second), 0, func(p *packet) { p.read += last.read })
		c := playWithin(rest, rest+int64(room%longest), slices.Concat(packets, good))
		c.wantDelay(t, since(good, 17*second), last.read+rest-1, last.read+rest+1)
		if min(c.Duplicates, c.Strays) < 0 || c.Discarded > c.Skipped || c.Duplicates+c.Late+c.Strays > int64(len(packets)+3*second) {
			t.Errorf("%+v", c.Counts)
		}
	})
}
