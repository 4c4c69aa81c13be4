package playout

// Times are in frames of 20 ms.
const (
	// A block of the jitter's history lasts half a second. In a pause it lasts until it has
	// blockPackets, so that the history does not fade while there is little to measure.
	blockTime, blockPackets = 25, 8
	// keptBlocks is the length of the history. A peak is common if commonBlocks reach it, so the
	// wait settles in about three seconds. It is rare if rareBlocks do.
	keptBlocks, commonBlocks, rareBlocks = 14, 5, 2
	// A block that drops manyDropped packets raises the target by itself.
	manyDropped = 3
	// A peak above maxJitter is more likely a stall. On cellular links, covering those adds a
	// fifth to the delay, and saves no speech.
	maxJitter = 11
	// floorBlocks in a row without a quick packet show that the floor has risen.
	floorBlocks = 4
	// The floor has settled when it has not fallen for settleTime.
	settleTime = 100

	// A packet that misses its turn by stallTime ends a stall, and is waited for however late it is.
	stallTime = 10
	// Frames are discarded once the wait has been more than overSlack above its bound for
	// overTime. Less is made up gently, and a reader that was held up catches up by itself.
	overSlack, overTime = 2, 5
	// spareSlots is the buffer's room beyond the longest wait: 5 s, for a backlog that comes at once.
	spareSlots = 250

	// maxLead is how far a packet may be ahead of its time and still be of the stream. It spans
	// the half second between two descriptors.
	maxLead = 30
	// keptPackets is how many packets are remembered, to know their copies: 20 s or more.
	keptPackets = 1024
	// maxOnsetLoss is the most lost packets that are taken for the start of speech after a pause.
	maxOnsetLoss = 8

	// A stream is silent when its next packet is silentTime overdue.
	silentTime = 3
	// In a pause it gets pausePatience, in which two descriptors are due, so one may be lost.
	// Beside a candidate that has run for long, it gets rivalPatience more.
	pausePatience, rivalPatience = 49, 65
	// A candidate that has not been heard for candidateLife is forgotten.
	candidateLife = 75
)
