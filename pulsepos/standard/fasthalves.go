package standard

import "sync"

// This file is a fast path of AMR-WB's six pulses on a track. The rule for a half of the track has
// branches that are hard to predict, so its results for up to four pulses are listed. That
// takes three tenths off the time to rank amr-wb-88.

// halfTable holds writeBlock(u, k, 3) at halfKey(u, k), once listHalves has run.
var halfTable [1 << 17]uint16

var listHalves = sync.OnceFunc(func() { listHalvesAfter(0, 0, 0) })

// listHalvesAfter lists the pulses that start with the k of u, and go on at the position from or higher.
func listHalvesAfter(u units, k int, from uint64) {
	for position := from; position < 8 && k < 4; position++ {
		for minus := range uint64(2) {
			longer := u.then(k, unit(position, minus))
			halfTable[halfKey(longer, k+1)] = uint16(writeBlock(longer, k+1, 3))
			listHalvesAfter(longer, k+1, position)
		}
	}
}

// halfKey packs up to four pulses into four bits each, a minus bit and a position, under a 1 that ends the list.
func halfKey(u units, k int) uint64 {
	key := uint64(u&0x07070707 | u>>4&0x08080808)
	key = (key | key>>4) & 0x00FF00FF
	return field(key|key>>8, 0, 4*k) | 1<<(4*k&63)
}

// writeHalf is writeBlock for a half of a track.
func writeHalf(u units, k int) uint64 {
	if k > 4 {
		return writeBlock(u, k, 3)
	}
	return uint64(halfTable[halfKey(u, k)%uint64(len(halfTable))])
}
