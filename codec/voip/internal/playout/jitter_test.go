package playout

import (
	"slices"
	"testing"
)

// afterBlocks returns a jitter that has had a block for each peak, the oldest first, with a floor of 100.
func afterBlocks(peaks ...int64) *jitter {
	j := &jitter{least: 2, most: 40, target: 2}
	j.start(100, 0)
	for _, peak := range peaks {
		j.note(100, 100+peak, 0)
		j.beginBlock(100, 0)
	}
	return j
}

func times(n int, peak int64) []int64 { return slices.Repeat([]int64{peak}, n) }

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
		"the highest jitter":              {times(commonBlocks, maxJitter), maxJitter + 1},
		"stalls in most blocks":           {times(keptBlocks-2, maxJitter+1), 2},
		"stalls in all blocks but one":    {times(keptBlocks-1, 20), 22},
		"peaks near those of all blocks":  {slices.Concat(times(8, 20), times(6, 25)), 28},
		"stalls above those of all":       {slices.Concat(times(8, 20), times(6, 26)), 22},
		"stalls do not make a peak count": {slices.Concat(times(commonBlocks-1, 8), times(3, 30)), 2},
		"more than the bound":             {times(keptBlocks, 60), 40},
	} {
		if target := afterBlocks(c.peaks...).target; target != c.target {
			t.Errorf("%s: %d, want %d", name, target, c.target)
		}
	}
	if wait := (&jitter{least: 8, most: 40}).cover(8); wait != 8 {
		t.Errorf("a peak of the least wait needs %d", wait)
	}
}

func TestOneBlockThatDropsPacketsRaisesTheTarget(t *testing.T) {
	for _, c := range []struct {
		dropped      int
		peak, target int64
	}{{manyDropped - 1, 8, 2}, {manyDropped, 8, 9}, {manyDropped, 30, maxJitter + 1}} {
		j := afterBlocks()
		j.note(100, 100+c.peak, 0)
		j.dropped = c.dropped
		j.beginBlock(100, 0)
		if j.target != c.target {
			t.Errorf("%+v: %d", c, j.target)
		}
	}
}

func TestABlockTakesBothItsTimeAndItsPackets(t *testing.T) {
	for _, c := range []struct {
		packets int
		time    int64
		ends    bool
	}{{blockPackets, blockTime, true}, {blockPackets - 1, 1000, false}, {1000, blockTime - 1, false}} {
		j := afterBlocks()
		j.resume(100, 500)
		for range c.packets {
			j.note(100, 100, 500)
		}
		j.note(100, 100, 500+c.time)
		if ended := j.packets == 1; ended != c.ends {
			t.Errorf("%+v: it ended: %v", c, ended)
		}
	}
}

func TestTheFloorIgnoresOneFrameUnlessItIsFalling(t *testing.T) {
	j := afterBlocks()
	for i, step := range []struct{ transit, now, floor int64 }{
		{99, 1, 100}, {98, 2, 98}, {97, 1 + settleTime, 97}, {97, 2 * settleTime, 97}, {96, 1 + 2*settleTime, 97},
	} {
		j.lowerFloor(step.transit, step.now)
		if j.floor != step.floor {
			t.Errorf("step %d: a floor of %d", i, j.floor)
		}
	}
	j.resume(150, 1000)
	j.note(149, 149, 999+settleTime)
	if j.floor != 149 || j.blocks[0].peak != 1 {
		t.Errorf("after a stall, a floor of %d and a peak of %d", j.floor, j.blocks[0].peak)
	}
}

func TestARiseOfTheFloorIsNoJitter(t *testing.T) {
	for rise, floor := range map[int64]int64{1: 100, 2: 102, 4: 104, 8: 108} {
		j := afterBlocks()
		for now := range int64(20 * blockTime) {
			transit := 100 + rise*min(now/30, 1)
			j.note(transit, transit, now)
			if j.target != 2 {
				t.Fatalf("a rise of %d: a target of %d at %d", rise, j.target, now)
			}
		}
		if j.floor != floor {
			t.Errorf("a rise of %d: a floor of %d", rise, j.floor)
		}
	}
}

func TestUnderJitterTheFloorNeedsAGreaterRise(t *testing.T) {
	for rise, floor := range map[int64]int64{4: 100, 5: 105} {
		j := afterBlocks(times(keptBlocks, 8)...)
		for i := range floorBlocks {
			j.blocks[i].quickest += rise
		}
		j.raiseFloor()
		if j.floor != floor {
			t.Errorf("a rise of %d at a target of %d: a floor of %d", rise, j.target, j.floor)
		}
	}
}
