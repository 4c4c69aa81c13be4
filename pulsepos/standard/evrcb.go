package standard

import (
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
)

const evrcSlots, evrcPulses = 54, 7

// evrcB lists the factorial pulse coding of 3GPP2 C.S0014, service option 68, at full rate.
func evrcB() []*Format {
	t := track{grid(evrcSlots, 1, 0), evrcPulses, rule{writeFactorial, readFactorial, explainFactorial}, stackedCounts[evrcSlots][evrcPulses]}
	f := &Format{name: "evrc-b-35", slots: evrcSlots, layouts: only(t), warmUp: func() { colexSelections() }}
	return []*Format{wired(f, words(span{0, 0, 35})...)}
}

// A colex index does not depend on the number of slots, so these serve every level.
var colexSelections = selections(evrcSlots, evrcPulses, pulsepos.Colex)

// writeFactorial is the rule of EVRC-B, which has all its pulses on one track. It counts the vectors that
// come before the given one, so it wastes no index. Those whose pulses occupy more slots come first. Among
// the vectors on d slots, the choice of slots decides, then the sizes, and last the signs:
//
//	the vectors on more than d slots  +  | colex index of the slots · spreads + index of the sizes | d minus bits |
//
// The sizes are ranked in the same way. Taking one pulse from each slot leaves a smaller problem of the
// same kind, with d places and no signs. That is the next level.
func writeFactorial(u units, k int) uint64 {
	var space [2][maxRuns]int
	positions, sizes, minus := u.runs(&space, k)
	return writeLevel(evrcSlots, k, positions, sizes, 1) + minus
}

func readFactorial(index uint64, k int) units {
	var positions, sizes [maxRuns]int
	d, minus := readLevel(&positions, &sizes, evrcSlots, k, index, 1)
	return unitsOf(positions[:d], sizes[:d], minus)
}

// spreads counts the ways to give m units to d places, at least one to each.
func spreads(m, d int) uint64 { return counting.Binomial(m-1, d-1).Lo }

// occupying counts the ways to put m units on exactly d of n places, where each of the d has signBits bits of sign.
func occupying(n, m, d, signBits int) uint64 {
	return counting.Binomial(n, d).Lo * spreads(m, d) << (d * signBits)
}

// writeLevel ranks m units on n places, of which places[i] has sizes[i]. It leaves signBits low bits free
// for each of those places. It overwrites places and sizes.
func writeLevel(n, m int, places, sizes []int, signBits int) (index uint64) {
	if m == 0 {
		return 0
	}
	d, above := len(places), 0
	for more := d + 1; more <= m; more++ {
		index += occupying(n, m, more, signBits)
	}
	selection, _ := colexSelections()[d].Rank(places)
	for i, size := range sizes {
		if size > 1 {
			places[above], sizes[above] = i, size-1
			above++
		}
	}
	return index + (selection*spreads(m, d)+writeLevel(d, m-d, places[:above], sizes[:above], 0))<<(d*signBits)
}

// readLevel inverts writeLevel. It sets the first d places and sizes, and returns d and the sign bits.
func readLevel(places, sizes *[maxRuns]int, n, m int, index uint64, signBits int) (d int, signs uint64) {
	if m == 0 {
		return 0, 0
	}
	for d = m; index >= occupying(n, m, d, signBits); d-- {
		index -= occupying(n, m, d, signBits)
	}
	signs, index = field(index, 0, d*signBits), index>>(d*signBits)
	_ = colexSelections()[d].Unrank(places[:d], index/spreads(m, d))
	var higher, extra [maxRuns]int
	above, _ := readLevel(&higher, &extra, d, m-d, index%spreads(m, d), 0)
	for i := range d {
		sizes[i] = 1
	}
	for i, place := range higher[:above] {
		sizes[place] += extra[i]
	}
	return d, signs
}
