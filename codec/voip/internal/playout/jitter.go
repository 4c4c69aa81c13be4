package playout

import (
	"math"
	"slices"
)

// never is a transit, or a read, that no packet has.
const never = math.MaxInt64 / 4

// A block sums up the packets of blockTime reads. Time without packets makes no block, so the
// history does not fade in a pause.
type block struct {
	quickest, slowest int64 // transits; slowest is never in a block from before the stream
	peak              int64 // how much later than the floor the slowest packet came
	dropped           bool  // a packet came too late to be played
}

// A jitter measures the network. It finds the floor, and the target of the wait.
//
// The floor falls only to a transit at which packets keep coming. That tells early from late. A
// backlog and a sentence that is sent at once begin alike, with packets that come ever sooner. After
// the backlog they go on in real time, so the floor falls and the wait is seen to be too long.
// After the sentence they stop, so the floor stays and the sentence plays at its own pace.
type jitter struct {
	Bounds
	floor, target int64
	// proven is the lowest floor at which packets have kept coming. After a stall, the floor
	// returns that far without new proof.
	proven int64

	blocks [keptBlocks]block // the newest first
	open   block             // the block under way
	began  int64             // the read of its first packet, or never

	// Of the last packet: its sequence number, its own transit, and the transit that it counts with.
	sequence     uint16
	own, transit int64
	// evidence that the floor has risen has been gathering since the read lateSince.
	evidence, lateSince int64
	// drops is by how many the frames that were too late have outnumbered the others of late.
	drops int64
}

// start sets the floor for a new stream. It comes over the same network, so the peaks stay, and
// so does the delay that a stall has left to be made up.
func (j *jitter) start(transit int64) {
	for i := range j.blocks {
		j.blocks[i].quickest, j.blocks[i].slowest = transit, never
	}
	if j.proven != never {
		j.proven = transit - max(j.transit-j.proven, 0)
	}
	j.floor, j.own, j.transit = transit, transit, transit
	j.began, j.evidence = never, 0
}

// note takes a packet's transit, and the transit of the oldest frame that was news in it.
func (j *jitter) note(sequence uint16, transit, oldest, now int64) {
	j.tick(now)
	j.followLate(transit, now)
	// A packet that has overtaken others does not show that the network is quicker.
	j.transit = transit
	if sequence != j.sequence+1 {
		j.transit = max(transit, j.own)
	}
	j.sequence, j.own = sequence, transit

	if j.began == never {
		j.open, j.began = block{quickest: j.transit, slowest: j.transit}, now
	}
	j.open.quickest, j.open.slowest = min(j.open.quickest, j.transit), max(j.open.slowest, oldest)
	j.floor = min(j.floor, max(j.transit, j.proven))
}

// noteDrops takes the number of a packet's new frames, and of those that came too late. If most
// frames are late, the floor is that of a few early packets, and it rises to the rest.
func (j *jitter) noteDrops(transit, dropped, frames int64) {
	j.open.dropped = j.open.dropped || dropped > 0
	j.drops = max(j.drops+dropped-(frames-dropped), 0)
	if j.drops >= manyDrops {
		j.floor, j.proven, j.drops = max(j.floor, transit), never, 0
	}
}

// lateness returns how far a transit lies above the floor, beyond what rounding and jitter explain.
func (j *jitter) lateness(transit int64) int64 {
	return transit - j.floor - rounding - (j.target-j.Least)/2
}

// followLate raises the floor before a slow sender or a slower route uses up the wait. Their
// packets are all late, and none is quicker than the one before, as many are under jitter.
func (j *jitter) followLate(transit, now int64) {
	switch {
	case transit < j.own-rounding:
		j.evidence = -jitterDoubt
	case transit < j.own || j.lateness(transit) <= 0:
		j.evidence = min(j.evidence+1, 0)
	case j.evidence <= 0:
		j.evidence, j.lateSince = j.evidence+j.lateness(transit), now
	case j.evidence < sureEvidence || now-j.lateSince < blockTime:
		j.evidence += j.lateness(transit)
	default:
		j.floor, j.evidence = j.own, 0
	}
}

// tick ends the block under way if its time is up.
func (j *jitter) tick(now int64) {
	if now-j.began < blockTime {
		return
	}
	j.open.peak = j.open.slowest - j.floor
	copy(j.blocks[1:], j.blocks[:])
	j.blocks[0], j.began = j.open, never
	j.followSteady()
	// Under jitter, it takes longer to see that no packet is quick any more.
	if quickest := j.quickest(floorBlocks); j.lateness(quickest) > 0 {
		j.floor = quickest
	}
	j.retarget()
}

// followSteady lowers the floor if the packets of the last three blocks have come in real time.
// The oldest of the three may hold a backlog, so only the other two show the jitter.
func (j *jitter) followSteady() {
	newest, second, third := &j.blocks[0], &j.blocks[1], &j.blocks[2]
	level := max(newest.quickest, second.quickest, third.quickest)
	if third.slowest == never || level-j.quickest(3) > steadySlack || min(newest.slowest, second.slowest)-level > maxBurst {
		return
	}
	slowest := max(newest.slowest, second.slowest)
	if level < j.floor-rounding || slowest < j.floor {
		j.floor = min(max(level, slowest-j.Most), j.floor)
		// The old floor has hidden how late the slowest packets are. They keep the wait that they need.
		for i := range j.blocks {
			j.blocks[i].peak = max(j.blocks[i].peak, min(slowest-j.floor, maxBurst))
		}
	}
	j.proven = min(j.proven, j.floor)
}

// keptTime reports whether the sender has lately not run ahead of the floor. Unlike followSteady, it
// also sees that under heavy jitter.
func (j *jitter) keptTime() bool {
	return j.blocks[timelyBlocks-1].slowest != never && min(j.quickest(timelyBlocks), j.transit) >= j.floor-timelySlack
}

// quickest returns the least transit in the last n blocks.
func (j *jitter) quickest(n int) int64 {
	least := int64(never)
	for _, b := range j.blocks[:n] {
		least = min(least, b.quickest)
	}
	return least
}

// retarget raises the target to a peak that is common, and lowers it to one that is rare. Between
// the two it stays, so that it does not hunt. The higher a peak, the more delay it costs, and the
// more blocks must have one like it. So a single stall raises nothing, however long it is.
func (j *jitter) retarget() {
	var peaks [keptBlocks]int64
	for i, b := range j.blocks {
		peaks[i] = b.peak
	}
	slices.Sort(peaks[:])
	var common, rare int64
	for i, peak := range peaks {
		// The peaks like this one are those up to about a quarter higher.
		end, _ := slices.BinarySearch(peaks[:], peak+peak/4+3)
		if int64(end-i) >= max(commonBlocks, peak/2) {
			common = peak
		}
		if int64(end-i) >= max(rareBlocks, peak/3) {
			rare = peak
		}
	}
	// Lateness that loses speech is worse than lateness that only makes a gap.
	if j.blocks[0].dropped {
		common = rare
	}
	j.target = min(max(j.target, j.cover(common)), j.cover(rare))
}

// cover returns the wait for a peak. If the least wait will not do, it adds about an eighth
// for the peaks to come.
func (j *jitter) cover(peak int64) int64 {
	if peak <= j.Least {
		return j.Least
	}
	return min(peak+(peak+3)/8, j.Most)
}
