package receivers

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"text/tabwriter"
)

var (
	first = flag.Int("first", 0, "the seed of the first call")
	calls = flag.Int("calls", 500, "the number of calls")
)

// margin is how many frames of speech a call may lose, or play twice, beyond what the best release
// does. That is 200 ms, or 1% of the call.
const margin = 10

// A hearing sums up how the speech of one call, or of several, was heard.
type hearing struct {
	played, replayed int // frames
	gaps             int // reads that were concealed before the last frame
}

func hear(c *call, r result) (h hearing) {
	heard, gaps := map[string]bool{}, 0
	for read, frames := range r.Heard {
		if r.Gaps[read] {
			gaps++
		}
		for _, frame := range frames {
			_, wanted := c.speech[frame]
			switch {
			case wanted && heard[frame]:
				h.replayed++
			case wanted:
				h.played++
				heard[frame], h.gaps = true, gaps
			}
		}
	}
	return h
}

// hardSeeds are calls in which rare troubles meet. They are played unless flags choose the calls.
var hardSeeds = []int{
	10239, 10818, 10881, 10931, 11027, 11897, 12991, 13069, 13327, 13359, 13542, 13968, 14033, 14115, 14241, 14845,
	20854, 30343, 30667, 30815, 32141, 50430, 51855, 70856, 90970, 93388,
}

func chosenSeeds() (seeds []int) {
	for i := range *calls {
		seeds = append(seeds, *first+i)
	}
	chosen := false
	flag.Visit(func(f *flag.Flag) { chosen = chosen || f.Name == "first" || f.Name == "calls" })
	if chosen {
		return seeds
	}
	return append(seeds, hardSeeds...)
}

func TestNoCallIsHeardWorseThanByARelease(t *testing.T) {
	players := append(startReleases(t), start(t, "today", root))
	if len(players) < 3 {
		t.Fatalf("found %d releases with a receiver, want at least 2", len(players)-1)
	}
	s, sums := &studio{t, map[voice]*recording{}}, table{}
	for _, seed := range chosenSeeds() {
		c := newCall(s, seed)
		script := c.script(t)
		var hearings []hearing
		for _, p := range players {
			hearings = append(hearings, hear(c, p.play(t, script)))
		}
		sums.add("all calls", hearings)
		if len(c.kinds) == 1 {
			sums.add(c.kinds[0], hearings)
		}

		releases, today := hearings[:len(hearings)-1], hearings[len(hearings)-1]
		excused, replayed := c.excusedFirst, 0
		for i, release := range releases {
			if today.played < release.played-excused-margin {
				t.Errorf("seed %d: %d frames are played, and %s played %d; %v", seed, today.played, players[i].name, release.played, c)
			}
			excused, replayed = c.excusedLater, max(replayed, release.replayed)
		}
		if today.replayed > replayed+c.excusedReplays+margin {
			t.Errorf("seed %d: %d frames are played twice, and by a release %d at most; %v", seed, today.replayed, replayed, c)
		}
	}
	t.Logf("frames played / played twice / concealed, in all calls and in those with one trouble:\n%s", sums.text(t, players))
}

// A table has a row for each kind of call, with the summed hearings of each player.
type table map[string][]hearing

func (rows table) add(row string, hearings []hearing) {
	if rows[row] == nil {
		rows[row] = make([]hearing, len(hearings))
	}
	for i, h := range hearings {
		sum := &rows[row][i]
		sum.played += h.played
		sum.replayed += h.replayed
		sum.gaps += h.gaps
	}
}

func (rows table) text(t *testing.T, players []*player) string {
	var cells, text strings.Builder
	for _, p := range players {
		cells.WriteString("\t" + p.name)
	}
	for _, row := range slices.Sorted(maps.Keys(rows)) {
		cells.WriteString("\n" + row)
		for _, h := range rows[row] {
			fmt.Fprintf(&cells, "\t%d / %d / %d", h.played, h.replayed, h.gaps)
		}
	}
	columns := tabwriter.NewWriter(&text, 0, 0, 3, ' ', 0)
	_, err := fmt.Fprintln(columns, cells.String())
	check(t, err)
	check(t, columns.Flush())
	return text.String()
}
