package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/codec/voip"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

const frameTime = 20 * time.Millisecond

// A link is a recorded network, which loses nothing and keeps the packets in order.
type link struct {
	name string
	// arrivals holds, for the packet of each frame, the first read after it has come.
	arrivals []int
}

// readLink reads a trace. Its line i is the delay in ms of the packet that is sent at 20·i ms.
func readLink(path string) (link, error) {
	l := link{name: strings.TrimSuffix(filepath.Base(path), ".txt")}
	text, err := os.ReadFile(path)
	if err != nil {
		return l, err
	}
	for i, word := range strings.Fields(string(text)) {
		ms, err := strconv.ParseUint(word, 10, 16)
		if err != nil {
			return l, fmt.Errorf("%s: packet %d: %q is no delay in whole ms", path, i+1, word)
		}
		arrival := i + int((time.Duration(ms)*time.Millisecond+frameTime-1)/frameTime)
		if i > 0 && arrival < l.arrivals[i-1] {
			return l, fmt.Errorf("%s: packet %d comes before the one before it", path, i+1)
		}
		l.arrivals = append(l.arrivals, arrival)
	}
	if len(l.arrivals) == 0 {
		return l, fmt.Errorf("%s has no delays", path)
	}
	return l, nil
}

// replay calls push for each packet as it comes, and read every 20 ms until all can have been played.
func (l link) replay(push func(frame int) error, read func(now int) error) (err error) {
	const tail = 500
	next := 0
	for now := 0; now < l.arrivals[len(l.arrivals)-1]+tail && err == nil; now++ {
		for ; next < len(l.arrivals) && l.arrivals[next] <= now && err == nil; next++ {
			err = push(next)
		}
		err = errors.Join(err, read(now))
	}
	return err
}

// A jitterBuffer plays the packets over a link, and returns the read of each frame that it plays.
type jitterBuffer struct {
	name string
	play func(l link, packets [][]byte) (reads map[int]int, err error)
}

// ourBuffer follows the frames through a Receiver by its counts. They leave in the order in
// which they came: the discarded ones, the one of this read, and those that are taken early.
func ourBuffer(name string, config voip.ReceiverConfig) jitterBuffer {
	return jitterBuffer{name, func(l link, packets [][]byte) (map[int]int, error) {
		receiver, err := voip.NewReceiver(codec.NewDecoder(), config)
		if err != nil {
			return nil, err
		}
		var waiting []int
		reads, pcm := map[int]int{}, make([]int16, codec.FrameSamples)
		push := func(frame int) error {
			late := receiver.Stats().Late
			err := receiver.Push(packets[frame])
			if receiver.Stats().Late == late {
				waiting = append(waiting, frame)
			}
			return err
		}
		read := func(now int) error {
			before := receiver.Stats()
			err := receiver.Read(pcm)
			after := receiver.Stats()
			taken := int(after.Decoded + after.Skipped - before.Decoded - before.Skipped)
			if taken > len(waiting) {
				return fmt.Errorf("%s: the counts of %s do not add up at read %d", l.name, name, now)
			}
			for i, frame := range waiting[after.Discarded-before.Discarded : taken] {
				reads[frame] = now + min(i, 1) // an early frame is heard in the next read
			}
			waiting = waiting[taken:]
			return err
		}
		return reads, l.replay(push, read)
	}}
}

// A hearing sums up what became of the loud frames, on one link or as a mean over several.
type hearing struct {
	unplayed float64 // their share
	delay    float64 // from sending, in ms
}

func hear(reads map[int]int, loud []bool) (h hearing) {
	var frames, played float64
	for frame := range loud {
		if !loud[frame] {
			continue
		}
		frames++
		if read, ok := reads[frame]; ok {
			played++
			h.delay += float64((read - frame) * int(frameTime.Milliseconds()))
		}
	}
	return hearing{unplayed: 1 - played/frames, delay: h.delay / played}
}

func (h hearing) String() string { return fmt.Sprintf("%.1f%% at %.0f ms", 100*h.unplayed, h.delay) }

// talk returns a packet for each of the frames, from the recordings one after the other, and which
// frames are loud: within 15 dB of their recording's level.
func (b *bench) talk(frames int) (packets [][]byte, loud []bool, err error) {
	encoder, err := codec.NewEncoder(6400, codec.EffortDefault)
	if err != nil {
		return nil, nil, err
	}
	sender, err := voip.NewSender(encoder, voip.SenderConfig{})
	for i := 0; len(packets) < frames && err == nil; i++ {
		pcm := b.recordings[i%len(b.recordings)]
		x := testsignal.FromPCM(pcm)
		threshold := x.Level() - 15
		for _, level := range x.Levels() {
			loud = append(loud, level > threshold)
		}
		var more [][]byte
		more, err = encodeFrames(pcm, sender.AppendPacket)
		packets = append(packets, more...)
		if i == len(b.recordings) && len(packets) == 0 {
			err = errors.New("no recording is a frame long")
		}
	}
	return packets, loud, err
}

// links plays the speech over each recorded link, through our Receiver and libspeexdsp's jitter buffer.
func (b *bench) links() error {
	paths, err := filepath.Glob(filepath.Join(b.traces, "*.txt"))
	if err != nil || len(paths) == 0 {
		return errors.Join(fmt.Errorf("%s has no traces", b.traces), err)
	}
	buffers := []jitterBuffer{
		ourBuffer("ours, from 40 ms", voip.ReceiverConfig{Delay: 2 * frameTime}),
		ourBuffer("ours, from 80 ms", voip.ReceiverConfig{}),
		speexBuffer,
	}
	if speexBuffer.play == nil {
		log.Printf("%s is left out: it needs -tags peers", speexBuffer.name)
		buffers = slices.Delete(buffers, 2, 3)
	}
	head := []string{"loud frames never played, at a delay from sending"}
	for _, buffer := range buffers {
		head = append(head, buffer.name)
	}
	printHead(head...)

	means := make([]hearing, len(buffers))
	for _, path := range paths {
		l, err := readLink(path)
		if err != nil {
			return err
		}
		packets, loud, err := b.talk(len(l.arrivals))
		if err != nil {
			return err
		}
		row := []string{l.name}
		for i, buffer := range buffers {
			reads, err := buffer.play(l, packets)
			if err != nil {
				return err
			}
			h := hear(reads, loud[:len(l.arrivals)])
			means[i].unplayed += h.unplayed / float64(len(paths))
			means[i].delay += h.delay / float64(len(paths))
			row = append(row, h.String())
		}
		printRow(row...)
	}
	row := []string{"mean"}
	for _, mean := range means {
		row = append(row, mean.String())
	}
	printRow(row...)
	return nil
}
