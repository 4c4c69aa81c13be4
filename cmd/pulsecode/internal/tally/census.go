// Package tally counts the frames of a real stream, and sums them up in a line.
package tally

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/streams"
)

// A Census counts the frames of a stream. The zero Census is ready to use.
type Census struct {
	// Frames counts those of all channels.
	Frames                  int64
	types                   map[string]int64
	invalid, pauses, paused int64
	inPause                 map[int]bool // by channel
}

// Count counts a frame. A pause is a run of SIDs and untransmitted frames, which a lost frame does not end.
func (c *Census) Count(frameType string, valid bool, place *framejson.Place) {
	if c.Frames == 0 {
		c.types, c.inPause = map[string]int64{}, map[int]bool{}
	}
	c.Frames++
	c.types[frameType]++
	if !valid {
		c.invalid++
	}
	channel := 0
	if place.Channel != nil {
		channel = *place.Channel
	}
	silent := frameType == streams.SID || frameType == streams.Untransmitted || frameType == streams.Lost && c.inPause[channel]
	if silent {
		c.paused++
	}
	if silent && !c.inPause[channel] {
		c.pauses++
	}
	c.inPause[channel] = silent
}

// Summary tells of the stream in a line: its length, its modes, its bad frames and its pauses.
func (c *Census) Summary(info streams.Info) string {
	kind := info.Codec.Name
	if info.Container != "" {
		kind += " (" + info.Container + ")"
	}
	if info.Channels > 0 {
		kind += " in " + console.Plural(info.Channels, "channel")
	}
	var counts []string
	for _, rate := range c.rates(info.Codec) {
		counts = append(counts, fmt.Sprintf("%d at %s kbit/s", c.types[rate], rate))
	}
	counts = append(counts, fmt.Sprint(c.types[streams.SID], " SID"), fmt.Sprint(c.types[streams.Untransmitted], " untransmitted"))
	if c.types[streams.Lost] > 0 {
		counts = append(counts, fmt.Sprint(c.types[streams.Lost], " lost"))
	}
	seconds := info.Codec.FrameTime.Seconds() * float64(c.Frames) / float64(max(info.Channels, 1))
	summary := fmt.Sprintf("%s, %s (%.2f s): %s; %d invalid", kind, console.Plural(c.Frames, "frame"), seconds, strings.Join(counts, ", "), c.invalid)
	if c.pauses > 0 {
		summary += fmt.Sprintf("; %s (%.2f s)", console.Plural(c.pauses, "pause"), info.Codec.FrameTime.Seconds()*float64(c.paused))
	}
	return summary
}

// rates returns the types of speech that occur, the highest first. G.723.1 always lists its two.
func (c *Census) rates(codec *streams.Codec) []string {
	if codec == streams.G7231 {
		return []string{"6.3", "5.3"}
	}
	kilobits := func(name string) float64 {
		rate, _ := strconv.ParseFloat(name, 64) // 0 for what is not speech
		return rate
	}
	names := slices.SortedFunc(maps.Keys(c.types), func(a, b string) int { return cmp.Compare(kilobits(b), kilobits(a)) })
	return slices.DeleteFunc(names, func(name string) bool { return kilobits(name) == 0 })
}
