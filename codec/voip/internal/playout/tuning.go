package playout

// Times are in frames of 20 ms.
const (
	// Two transits may differ by rounding only because arrivals are rounded to reads.
	rounding = 1
	// The jitter's history is keptBlocks of blockTime each: 8 s.
	blockTime, keptBlocks = 10, 40
	// A peak is common if at least commonBlocks have one like it, and rare if rareBlocks do.
	commonBlocks, rareBlocks = 8, 3
	// Packets come in real time if the quickest of three blocks lie within steadySlack of each
	// other, which allows a clock to be a tenth off. Bursts longer than maxBurst are sentences.
	steadySlack, maxBurst = 2, 25
	// A sender has kept real time if no packet of the last timelyBlocks was more than timelySlack early.
	timelyBlocks, timelySlack = 5, 10
	// The floor has risen if floorBlocks in a row have no quick packet, or if the lateness of the
	// last packets sums to sureEvidence. After a sign of jitter, that takes jitterDoubt more.
	floorBlocks, sureEvidence, jitterDoubt = 10, 10, 40
	// It has also risen if manyDrops more frames are too late than are in time.
	manyDrops = 16

	// A packet that misses its turn by stallTime ends a stall, and is waited for however late it is.
	stallTime = 10
	// Frames are discarded once the wait has been more than overSlack above its bound for
	// overTime. Less is made up gently, and a reader that was held up catches up by itself.
	overSlack, overTime = 2, 8
	// spareSlots is the buffer's room beyond the longest wait: 5 s, for a backlog that comes at once.
	spareSlots = 250

	// maxLead is how far a timestamp may be ahead of the sender's clock. It spans the half second
	// between two descriptors.
	maxLead = 30
	// keptPackets is how many packets are remembered, to know their copies: 20 s or more.
	keptPackets = 1024
	// The sequence runs on if at most maxMissing packets in a row are missing.
	maxMissing = 8

	// A stream is silent when its next packet is silentTime overdue.
	silentTime = 3
	// In a pause it gets pausePatience more, in which two descriptors are due, so one may be lost.
	// Beside a rival it gets up to rivalPatience more.
	pausePatience, rivalPatience = 48, 65
	// At a transfer, the two sources may overlap by briefOverlap.
	briefOverlap = 10
	// A candidate that has not been heard for claimLife loses its claim.
	claimLife = 250
)
