package playout

import "slices"

// A block sums up the packets of about half a second.
type block struct {
	quickest int64 // the least transit
	peak     int64 // the most that a frame came later than the floor
}

// A jitter measures the network, and sets the target of the wait.
//
// It keeps the peak of lateness in each block of the last seven seconds, and covers a peak only if
// several blocks reach it. So steady jitter raises the target, and a single stall, however long,
// does not: the stream waits that out when it happens.
type jitter struct {
	least, most int64 // the bounds of the target
	target      int64
	floor       int64
	// Until this read, the floor may be on its way down, and follows every step.
	settled int64

	blocks [keptBlocks]block // the one under way, and then the older ones
	// Of the block under way: its first read, and the floor at that time.
	began, firstFloor int64
	// Its packets, and those of them that came too late.
	packets, dropped int
}

// start sets the floor for a new stream. The peaks stay, as it comes over the same network.
func (j *jitter) start(transit, now int64) {
	for i := range j.blocks {
		j.blocks[i].quickest = transit
	}
	j.floor, j.settled = transit, now
	j.beginBlock(transit, now)
}

// resume takes the packet that ends a stall. Nothing tells yet whether it was held up, or whether
// all packets will now be this late. So it becomes the floor, and its lateness counts as jitter
// only as far as the floor then falls again.
func (j *jitter) resume(transit, now int64) {
	j.floor, j.settled = transit, now+settleTime
	j.beginBlock(transit, now)
}

// note takes a packet's transit, and that of the oldest frame that was news in it.
func (j *jitter) note(transit, oldest, now int64) {
	if now-j.began >= blockTime && j.packets >= blockPackets {
		j.raiseFloor()
		j.beginBlock(transit, now)
	}
	j.lowerFloor(transit, now)
	b := &j.blocks[0]
	j.packets++
	b.quickest = min(b.quickest, transit)
	// As far as the floor has fallen, the packets before were late.
	b.peak = max(b.peak, oldest-j.floor, j.firstFloor-j.floor)
}

func (j *jitter) beginBlock(transit, now int64) {
	j.retarget()
	copy(j.blocks[1:], j.blocks[:])
	j.blocks[0] = block{quickest: transit}
	j.began, j.firstFloor = now, j.floor
	j.packets, j.dropped = 0, 0
}

// lowerFloor follows a quicker packet. A floor that has settled ignores a step of one frame, which
// may be the rounding of arrivals to reads.
func (j *jitter) lowerFloor(transit, now int64) {
	if fall := j.floor - transit; fall > 1 || fall == 1 && now < j.settled {
		j.floor, j.settled = transit, now+settleTime
	}
}

// raiseFloor follows a route that has become slower, or a sender whose clock is slow. It too
// ignores a step of one frame, and more under jitter, where quick packets can be rare.
func (j *jitter) raiseFloor() {
	rise := j.quickest(floorBlocks) - j.floor
	if rise <= 1+(j.target-j.least)/2 {
		return
	}
	j.floor += rise
	for i := range floorBlocks {
		j.blocks[i].peak -= rise
	}
}

// quickest returns the least transit in so many of the last blocks.
func (j *jitter) quickest(blocks int) int64 {
	least := j.blocks[0].quickest
	for _, b := range j.blocks[:blocks] {
		least = min(least, b.quickest)
	}
	return least
}

// retarget raises the target to a peak that is common, and lowers it to one that is rare. Between
// the two it stays, so that it does not hunt.
func (j *jitter) retarget() {
	var sorted [keptBlocks]int64
	for i, b := range j.blocks {
		sorted[i] = b.peak
	}
	slices.Sort(sorted[:])
	// A high peak is a stall, and is left out, unless nearly every block comes close to it.
	limit := max(maxJitter, sorted[1]+sorted[1]/4)
	count, _ := slices.BinarySearch(sorted[:], limit+1)
	common, rare := sorted[max(count-commonBlocks, 0)], sorted[count-rareBlocks]
	j.target = min(max(j.target, j.cover(common)), j.cover(rare))
	// Waiting for more blocks is for lateness that costs only gaps, not for what loses speech.
	if j.dropped >= manyDropped {
		j.target = max(j.target, j.cover(min(j.blocks[0].peak, limit)))
	}
}

// cover returns the wait for a peak. If the least wait will not do, it adds about an eighth
// for the peaks to come.
func (j *jitter) cover(peak int64) int64 {
	if peak <= j.least {
		return j.least
	}
	return min(peak+(peak+3)/8, j.most)
}
