package voip

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pion/rtp"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testenv"
)

// An arrival is a packet of one frame, and the time in ms at which it comes.
type arrival struct {
	ms              int
	ssrc, timestamp uint32
	sequence        uint16
	frame           int
}

// arrivals returns the packets of a perfect call of n frames, each changed by change.
func arrivals(n int, change func(a *arrival)) (all []arrival) {
	for i := range n {
		a := arrival{ms: 20 * i, ssrc: 1, timestamp: uint32(160 * i), sequence: uint16(i), frame: i}
		change(&a)
		all = append(all, a)
	}
	return all
}

// eachSource runs a test on arrivals that were made here, and on a table of the shared faults.
func eachSource(t *testing.T, file string, made []arrival, test func(*testing.T, []arrival)) {
	t.Run("made here", func(t *testing.T) { test(t, made) })
	t.Run(file, func(t *testing.T) {
		var all []arrival
		table := strings.TrimSpace(string(testenv.ReadFile(t, testenv.Shared(t, "faults/"+file)[0])))
		for _, row := range strings.Split(table, "\n")[1:] {
			var a arrival
			_, err := fmt.Sscan(row, &a.ms, &a.ssrc, &a.sequence, &a.timestamp, &a.frame)
			check(t, err)
			all = append(all, a)
		}
		test(t, all)
	})
}

// A replay is the course of a call.
type replay struct {
	Stats
	after []Stats // after each read
	// The sound as it was heard, and the frames through the decoder alone.
	got, want []int16
}

// speechFrames holds 20 s of speech without a pause, once a test has encoded it.
var speechFrames [][]byte

func speech(t *testing.T) [][]byte {
	if speechFrames == nil {
		sample := talk(t)
		var err error
		speechFrames, err = encodeFrames(newEncoder(t, false), slices.Repeat(slices.Concat(sample[:16000], sample[48000:]), 5))
		check(t, err)
	}
	return speechFrames
}

// play reads every 20 ms, until tail ms after the last packet.
func play(t *testing.T, config ReceiverConfig, frames [][]byte, all []arrival, tail int) (r replay) {
	all = slices.Clone(all)
	slices.SortStableFunc(all, func(a, b arrival) int { return cmp.Compare(a.ms, b.ms) })
	receiver, err := NewReceiver(codec.NewDecoder(), config)
	check(t, err)
	out, decoder := make([]int16, codec.FrameSamples), codec.NewDecoder()
	for _, frame := range frames[all[0].frame:] {
		check(t, decoder.Decode(out, frame))
		r.want = append(r.want, out...)
	}
	readUntil := func(ms int) {
		for 20*len(r.after) < ms {
			check(t, receiver.Read(out))
			r.got, r.after = append(r.got, out...), append(r.after, receiver.Stats())
		}
	}
	for _, a := range all {
		readUntil(a.ms)
		p := rtp.Packet{Header: rtp.Header{Version: rtpVersion, PayloadType: 96, SSRC: a.ssrc, SequenceNumber: a.sequence, Timestamp: a.timestamp}}
		p.Payload = new(Payloader).Payload(1200, frames[a.frame%len(frames)])[0]
		packet, err := p.Marshal()
		check(t, errors.Join(err, receiver.Push(packet)))
	}
	readUntil(all[len(all)-1].ms + tail)
	r.Stats = receiver.Stats()
	return r
}

// playSpeech has the default settings, and ends as the last frame of a call at rest is played.
func playSpeech(t *testing.T, all []arrival) replay {
	return play(t, ReceiverConfig{}, speech(t), all, 100)
}

// wantExact fails unless count frames from frame on are heard from read on as the decoder gives
// them, but for a first cross-fade.
func (r *replay) wantExact(t *testing.T, frame, count, read int) {
	t.Helper()
	const fade = 40
	if !slices.Equal(r.got[read*160:][fade:count*160], r.want[frame*160:][fade:count*160]) {
		t.Errorf("%d frames from %d on are not the decoder's own from read %d on: %+v", count, frame, read, r.Stats)
	}
}

// longestDelay returns the highest Stats.Delay from a read on.
func (r *replay) longestDelay(read int) time.Duration {
	return slices.MaxFunc(r.after[read:], func(a, b Stats) int { return cmp.Compare(a.Delay, b.Delay) }).Delay
}

func TestOddNumbersLoseNothing(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for file, change := range map[string]func(*arrival){
		"rtp-off-grid.tsv": func(a *arrival) { a.timestamp += uint32(a.frame%3 - 1) },
		"rtp-restart.tsv": func(a *arrival) {
			a.sequence, a.timestamp = a.sequence%300, a.timestamp%(300*160)
		},
		"rtp-two-repeated-stamps.tsv": func(a *arrival) {
			if a.frame == 70 || a.frame == 120 {
				a.timestamp -= 160
			}
		},
		"rtp-wall-clock-stamps.tsv": func(a *arrival) {
			late := rng.Intn(14 * 8)
			a.ms, a.timestamp = a.ms+late/8+1, a.timestamp+uint32(late)
		},
	} {
		eachSource(t, file, arrivals(500, change), func(t *testing.T, all []arrival) {
			r := playSpeech(t, all)
			r.wantExact(t, 0, len(all), 4+(all[0].ms+19)/20)
			if (r.Restarts == 1) != (file == "rtp-restart.tsv") || r.Strays+r.Duplicates != 0 {
				t.Errorf("%s: %+v", file, r.Stats)
			}
		})
	}
}

func TestASenderThatIsNotCalledBetweenUtterancesLosesNothing(t *testing.T) {
	made := arrivals(250, func(a *arrival) { a.ms += a.frame / 25 * 1000 })
	eachSource(t, "rtp-talk-spurts.tsv", made, func(t *testing.T, all []arrival) {
		r := playSpeech(t, all)
		for spurt := range 10 {
			r.wantExact(t, 25*spurt, 25, 75*spurt+4)
		}
	})
}

func TestASecondSourceIsNotHeard(t *testing.T) {
	second := arrivals(350, func(a *arrival) { a.ms, a.ssrc, a.frame = a.ms+1001, 2, a.frame+77 })
	made := slices.Concat(arrivals(400, func(a *arrival) { a.ms += 3 }), second)
	eachSource(t, "rtp-two-sources.tsv", made, func(t *testing.T, all []arrival) {
		r := playSpeech(t, all)
		r.wantExact(t, 0, 400, 5)
		if r.Strays != 350 || r.Restarts != 0 {
			t.Errorf("%+v, want 350 strays and no restart", r.Stats)
		}
	})
}

func TestABacklogAndAStallAreMadeUp(t *testing.T) {
	for _, c := range []struct {
		file   string
		change func(*arrival)
		resume int // the read at which packets come again
		offset int // from a frame's number to the read at which it comes, in the end
	}{
		{"rtp-backlog.tsv", func(a *arrival) { a.ms = max(a.ms-3000, 0) }, 0, -150},
		{"rtp-stall.tsv", func(a *arrival) { a.ms = max(a.ms, 4000*min(a.frame/100, 1)) }, 200, 0},
	} {
		eachSource(t, c.file, arrivals(700, c.change), func(t *testing.T, all []arrival) {
			r, read := playSpeech(t, all), c.resume+50
			if next := int(r.after[read-1].Decoded + r.after[read-1].Skipped); read-c.offset-next > 50 {
				t.Errorf("at read %d, frame %d is next, which is more than a second behind", read, next)
			}
			rested := c.resume + 6*50
			frame := rested - c.offset - 4
			r.wantExact(t, frame, 690-frame, rested)
			if r.longestDelay(0) > time.Second || r.longestDelay(rested) != defaultDelay {
				t.Errorf("delays up to %v, and %v after 6 s", r.longestDelay(0), r.longestDelay(rested))
			}
		})
	}
}

func TestASentenceAtOnceIsPlayedWholeAtItsOwnPace(t *testing.T) {
	eachSource(t, "rtp-sentence-at-once.tsv", arrivals(500, func(a *arrival) { a.ms = 0 }), func(t *testing.T, all []arrival) {
		for maxDelay, most := range map[time.Duration]int{0: 500, 4 * time.Second: 190} {
			sentence := all[:min(len(all), most)]
			r := play(t, ReceiverConfig{MaxDelay: maxDelay}, speech(t), sentence, 10100)
			r.wantExact(t, 0, len(sentence), 4)
		}
		r := play(t, ReceiverConfig{MaxDelay: time.Second}, speech(t), all, 1200)
		if r.Decoded+r.Skipped != int64(len(all)) || r.Discarded == 0 {
			t.Errorf("with a MaxDelay of a second, it has not ended 1.2 s after the last packet: %+v", r.Stats)
		}
	})
}

func TestAReaderInBurstsHasNoGap(t *testing.T) {
	noGap := func(t *testing.T, delay time.Duration, all []arrival) {
		// Before the first packet and after the last, a read does not count.
		if r := play(t, ReceiverConfig{Delay: delay}, speech(t), all, 20); r.Concealed+r.Late+r.Discarded != 0 {
			t.Errorf("at a Delay of %v: %+v", delay, r.Stats)
		}
	}
	// A sound card takes as many frames at a time as it needs to fill its next period. The reads
	// are the Receiver's clock, so the packets of a period seem to come at once.
	inBursts := func(period, phase int) []arrival {
		return arrivals(400, func(a *arrival) { a.ms = (a.ms + phase + period - 1) / period * period })
	}
	eachSource(t, "rtp-reader-bursts.tsv", inBursts(200, 1), func(t *testing.T, all []arrival) { noGap(t, 0, all) })
	for _, period := range []int{64, 128, 256, 500} {
		noGap(t, 40*time.Millisecond, inBursts(period, 1))
	}
}

func TestStragglersDoNotRaiseTheWait(t *testing.T) {
	made := arrivals(750, func(a *arrival) {
		if a.frame%7 == 3 {
			a.ms += 1500
		}
	})
	eachSource(t, "rtp-stragglers.tsv", made, func(t *testing.T, all []arrival) {
		r := playSpeech(t, all)
		if s := r.after[749]; r.longestDelay(0) != defaultDelay || s.Inserted+s.Skipped != 0 || r.Late < 100 {
			t.Errorf("a delay of up to %v: %+v", r.longestDelay(0), r.Stats)
		}
	})
}

func TestLateCopiesAreDropped(t *testing.T) {
	made := slices.Concat(arrivals(300, func(*arrival) {}), arrivals(300, func(a *arrival) { a.ms += 1300 }))
	eachSource(t, "rtp-late-copies.tsv", made, func(t *testing.T, all []arrival) {
		r := play(t, ReceiverConfig{}, speech(t), all, 3000)
		r.wantExact(t, 0, 300, 4)
		if r.Decoded != 300 || r.Duplicates != 300 {
			t.Errorf("%+v, want 300 decoded and 300 duplicates", r.Stats)
		}
	})
}

func TestEarlyPacketsMakeNoOtherLate(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	made := arrivals(750, func(a *arrival) {
		if a.frame < 5 || rng.Intn(10) > 0 {
			a.ms += 100
		}
	})
	eachSource(t, "rtp-early-packets.tsv", made, func(t *testing.T, all []arrival) {
		for _, delay := range []time.Duration{40 * time.Millisecond, defaultDelay} {
			r := play(t, ReceiverConfig{Delay: delay, MaxDelay: delay}, speech(t), all, 300)
			r.wantExact(t, 0, 750, 5+int(delay/frameTime))
		}
	})
}

func TestASlowSenderIsStretched(t *testing.T) {
	eachSource(t, "rtp-slow-sender.tsv", arrivals(1000, func(a *arrival) { a.ms = 21 * a.frame }), func(t *testing.T, all []arrival) {
		for _, delay := range []time.Duration{40 * time.Millisecond, defaultDelay} {
			r := play(t, ReceiverConfig{Delay: delay}, speech(t), all, 20)
			if r.Concealed+r.Late != 0 {
				t.Errorf("at a Delay of %v: %+v", delay, r.Stats)
			}
			// The frames that have come and are still to be played show the true wait.
			for read, s := range r.after {
				if wait := time.Duration(s.Packets-s.Decoded-s.Skipped) * frameTime; (s.Delay-wait).Abs() > 3*frameTime && read > 4 {
					t.Fatalf("at read %d, a Delay of %v for a wait of %v", read, s.Delay, wait)
				}
			}
		}
	})
}

func TestAStallEachSecondIsCoveredWithinTenSeconds(t *testing.T) {
	stalls := func(length int) []arrival {
		return arrivals(1000, func(a *arrival) {
			if into := a.ms%1000 - 500; into >= 0 && into < length {
				a.ms += length - into
			}
		})
	}
	covered := func(t *testing.T, all []arrival) {
		r := play(t, ReceiverConfig{}, speech(t), all, 20)
		if gaps := r.Concealed - r.after[450].Concealed; gaps != 0 || r.Late+r.Discarded != 0 {
			t.Errorf("%d frames are concealed after 9 s: %+v", gaps, r.Stats)
		}
	}
	eachSource(t, "rtp-stall-each-second.tsv", stalls(300), covered)
	for _, length := range []int{140, 220, 340} {
		covered(t, stalls(length))
	}
}

func TestTheSharedDigitsAreAllHeardAfterAStall(t *testing.T) {
	raw := testenv.ReadFile(t, testenv.Shared(t, "faults/digits.raw")[0])
	pcm := make([]int16, len(raw)/2)
	_, err := binary.Decode(raw, binary.LittleEndian, pcm)
	check(t, err)
	frames, err := encodeFrames(newEncoder(t, false), pcm)
	check(t, err)
	made := arrivals(len(frames), func(a *arrival) { a.ms = max(a.ms, 3000*min(a.frame/110, 1)) })
	eachSource(t, "rtp-stall-before-digits.tsv", made, func(t *testing.T, all []arrival) {
		if digits := digitsIn(play(t, ReceiverConfig{}, frames, all, 100).got); digits != cardNumber {
			t.Errorf("heard %s, want %s", digits, cardNumber)
		}
	})
}
