package stream

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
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
func (c *Census) Count(r *framejson.Record) {
	if c.Frames == 0 {
		c.types, c.inPause = map[string]int64{}, map[int]bool{}
	}
	c.Frames++
	c.types[r.Type]++
	if !r.Valid {
		c.invalid++
	}
	channel := 0
	if r.Channel != nil {
		channel = *r.Channel
	}
	silent := r.Type == "sid" || r.Type == "untransmitted" || r.Type == "lost" && c.inPause[channel]
	if silent {
		c.paused++
	}
	if silent && !c.inPause[channel] {
		c.pauses++
	}
	c.inPause[channel] = silent
}

// Summary tells of the stream in a line: its length, its modes, its bad frames and its pauses.
func (c *Census) Summary(info Info) string {
	kind := info.Codec.Name
	if info.Container != "" {
		kind += " (" + info.Container + ")"
	}
	if info.Channels > 0 {
		kind += " in " + console.Plural(int64(info.Channels), "channel")
	}
	var counts []string
	for _, rate := range c.rates(info.Codec) {
		counts = append(counts, fmt.Sprintf("%d at %s kbit/s", c.types[rate], rate))
	}
	counts = append(counts, fmt.Sprint(c.types["sid"], " SID"), fmt.Sprint(c.types["untransmitted"], " untransmitted"))
	if c.types["lost"] > 0 {
		counts = append(counts, fmt.Sprint(c.types["lost"], " lost"))
	}
	seconds := info.Codec.Seconds * float64(c.Frames) / float64(max(info.Channels, 1))
	summary := fmt.Sprintf("%s, %s (%.2f s): %s; %d invalid", kind, console.Plural(c.Frames, "frame"), seconds, strings.Join(counts, ", "), c.invalid)
	if c.pauses > 0 {
		summary += fmt.Sprintf("; %s (%.2f s)", console.Plural(c.pauses, "pause"), info.Codec.Seconds*float64(c.paused))
	}
	return summary
}

// rates returns the types of speech that occur, the highest first. G.723.1 always lists its two.
func (c *Census) rates(codec *Codec) []string {
	if codec == G7231 {
		return []string{"6.3", "5.3"}
	}
	kilobits := func(name string) float64 {
		rate, _ := strconv.ParseFloat(name, 64) // 0 for what is not speech
		return rate
	}
	names := slices.SortedFunc(maps.Keys(c.types), func(a, b string) int { return cmp.Compare(kilobits(b), kilobits(a)) })
	return slices.DeleteFunc(names, func(name string) bool { return kilobits(name) == 0 })
}
