package playout

import (
	"slices"
	"testing"
)

// A meter feeds a jitter whose floor starts at 100, with a packet in each read.
type meter struct {
	jitter
	now int64
}

func newMeter() *meter {
	m := &meter{jitter: jitter{Bounds: Bounds{2, 40, 40}, target: 2}}
	m.start(100)
	return m
}

// feed gives the jitter packets in order, whose transits are 100 plus the offsets.
func (m *meter) feed(offsets ...int64) *meter {
	for _, offset := range offsets {
		m.note(m.sequence+1, 100+offset, 100+offset, m.now)
		m.now++
		m.tick(m.now)
	}
	return m
}

// blocksOf returns the offsets of a block for each of the levels.
func blocksOf(levels ...int64) (offsets []int64) {
	for _, level := range levels {
		offsets = append(offsets, times(blockTime, level)...)
	}
	return offsets
}

// peaksOf returns the offsets of a block for each peak, in which one packet is that late.
func peaksOf(peaks ...int64) (offsets []int64) {
	for _, peak := range peaks {
		offsets = append(append(offsets, peak), times(blockTime-1, 0)...)
	}
	return offsets
}

func times(n int, value int64) []int64 { return slices.Repeat([]int64{value}, n) }

func TestTheTargetOfAHistory(t *testing.T) {
	for name, c := range map[string]struct {
		peaks  []int64
		target int64
	}{
		"a peak that is not yet common":   {times(commonBlocks-1, 8), 2},
		"a common peak":                   {times(commonBlocks, 8), 9},
		"the largest without a margin":    {times(commonBlocks, 4), 4},
		"the least with one":              {times(commonBlocks, 5), 6},
		"a peak that has become rare":     {slices.Concat(times(9, 8), times(keptBlocks-rareBlocks, 3)), 9},
		"a peak that has gone":            {slices.Concat(times(9, 8), times(keptBlocks-rareBlocks+1, 3)), 3},
		"a high peak, not often enough":   {times(14, 30), 2},
		"a high peak, often enough":       {times(15, 30), 34},
		"a high peak that is rare":        {slices.Concat(times(15, 30), times(keptBlocks-10, 0)), 34},
		"a high peak that has gone":       {slices.Concat(times(15, 30), times(keptBlocks-9, 0)), 2},
		"peaks that are alike":            {slices.Concat(times(4, 8), times(4, 12)), 9},
		"stalls do not make a peak count": {slices.Concat(times(4, 8), times(4, 13)), 2},
		"more than the bound":             {times(keptBlocks, 60), 40},
	} {
		if target := newMeter().feed(peaksOf(c.peaks...)...).target; target != c.target {
			t.Errorf("%s: a target of %d, want %d", name, target, c.target)
		}
	}
	if wait := (&jitter{Bounds: Bounds{Least: 8, Most: 40}}).cover(8); wait != 8 {
		t.Errorf("a peak of the least wait needs %d", wait)
	}
}

func TestARarePeakIsCoveredIfItDropsPackets(t *testing.T) {
	for blocks, target := range map[int]int64{rareBlocks - 1: 2, rareBlocks: 9} {
		m := newMeter().feed(peaksOf(times(blocks-1, 8)...)...).feed(8)
		m.open.dropped = true
		if got := m.feed(blocksOf(0)...).target; got != target {
			t.Errorf("after %d blocks, a target of %d, want %d", blocks, got, target)
		}
	}
}

func TestWhereTheFloorGoes(t *testing.T) {
	burst := func(length int64) (offsets []int64) {
		return slices.Concat([]int64{length - 50}, times(blockTime-1, -50))
	}
	for name, c := range map[string]struct {
		offsets       []int64
		floor, target int64
	}{
		"quicker for two blocks":          {blocksOf(-9, -9), 100, 2},
		"quicker for three":               {blocksOf(-9, -9, -9), 91, 2},
		"nearly steady":                   {blocksOf(-7, -8, -9), 93, 2},
		"ever quicker":                    {blocksOf(-6, -8, -9), 100, 2},
		"some a frame quicker":            {slices.Repeat([]int64{0, -1}, 50), 100, 2},
		"all a frame quicker":             {blocksOf(-1, -1, -1), 99, 2},
		"some two frames quicker":         {slices.Repeat([]int64{0, -2}, 50), 98, 2},
		"the longest bursts":              {slices.Repeat(burst(maxBurst), 3), 50, 28},
		"sentences":                       {slices.Repeat(burst(maxBurst+1), 3), 100, 2},
		"a frame later":                   {times(500, 1), 100, 2},
		"two frames later, briefly":       {times(blockTime, 2), 100, 2},
		"two frames later":                {times(blockTime+1, 2), 102, 2},
		"much later, briefly":             {times(blockTime, 8), 100, 2},
		"later, after a sign of jitter":   {slices.Concat([]int64{2, 0}, times(jitterDoubt, 2)), 100, 2},
		"later, and some of them quicker": {slices.Repeat([]int64{2, 2, 2, 2, 3}, 2*floorBlocks-1), 100, 3},
		"the same for longer":             {slices.Repeat([]int64{2, 2, 2, 2, 3}, 2*floorBlocks), 102, 3},
		"back, as far as it was proven":   {slices.Concat(blocksOf(0, 0, 0, 5, 5), []int64{-3}), 100, 2},
	} {
		if m := newMeter().feed(c.offsets...); m.floor != c.floor || m.target != c.target {
			t.Errorf("%s: a floor of %d and a target of %d, want %d and %d", name, m.floor, m.target, c.floor, c.target)
		}
	}
}

func TestUnderJitterTheFloorNeedsAGreaterRise(t *testing.T) {
	for rise, floor := range map[int64]int64{4: 100, 5: 105} {
		m := newMeter().feed(peaksOf(times(keptBlocks, 8)...)...).feed(times(floorBlocks*blockTime, rise)...)
		if m.floor != floor {
			t.Errorf("a rise of %d at a target of %d: a floor of %d, want %d", rise, m.target, m.floor, floor)
		}
	}
}

func TestPacketsThatOvertakeOthersDoNotLowerTheFloor(t *testing.T) {
	m := newMeter()
	for now := range int64(10 * blockTime) {
		m.note(uint16(now), 100, 100, now)
		if now%3 == 0 {
			m.note(uint16(now+5), 95, 95, now)
		}
	}
	if m.floor != 100 {
		t.Errorf("a floor of %d, want 100", m.floor)
	}
}
