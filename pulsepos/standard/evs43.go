package standard

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// repeated is where the encoder of evs-43 leaves a gap, and also the length of the gap. The decoder reads
// a value in the gap as that value less repeated.
const repeated = 3611648

// evs43 gives f the scheme of evs-43, which no other codebook of EVS has. Tracks 0 and 1 have three pulses
// and 5472 indices each, which are joined in mixed radix. Tracks 2 and 3 are ordered pairs.
//
//	| 5472·track 0 + track 1, with the gap | track 2 | track 3 |
//	                  25                        9         9
func evs43(f *Format) *Format {
	triples, tracks := stackedCounts[16][3], f.layouts[0].tracks
	tracks[0].rule, tracks[1].rule, tracks[2].rule, tracks[3].rule = evsTriple, evsTriple, pair(4), pair(4)
	f.warmUp = func() { lexSelections() }
	f.wiring.join = func(d digits) digits {
		joined := d[0]*triples + d[1]
		d[0] = joined + repeated*bit(joined >= repeated)
		return d
	}
	f.wiring.split = func(d digits) digits {
		joined := d[0] - repeated*bit(d[0] >= repeated)
		d[0], d[1] = joined/triples, joined%triples
		return d
	}
	f.wiring.explain = explainEVS43
	return wired(f, words(span{3, 0, 9}, span{2, 0, 9}, span{0, 0, 25})...)
}

// tripleShapes lists the sizes that three pulses can have, and where their indices start.
var tripleShapes = [...]struct {
	sizes []int
	first uint64
}{{[]int{1, 1, 1}, 0}, {[]int{2, 1}, 4480}, {[]int{1, 2}, 4960}, {[]int{3}, 5440}}

// shapeOf returns the place of sizes in tripleShapes.
func shapeOf(sizes []int) (shape int) {
	for !slices.Equal(tripleShapes[shape].sizes, sizes) {
		shape++
	}
	return shape
}

var lexSelections = selections(16, 3, pulsepos.Lex)

// evsTriple is the rule for three pulses in evs-43. The vectors are grouped by their shape, which is how the
// pulses stack. Within a shape of d different positions, the lex index of the positions comes first,
// and then a minus bit for each position, with that of the lowest position on the left.
//
//	the shape's first index  +  | lex index | d minus bits |
var evsTriple = rule{
	func(u units, k int) uint64 {
		var space [2][maxRuns]int
		positions, sizes, minus := u.runs(&space, k)
		index, _ := lexSelections()[len(positions)].Rank(positions)
		return tripleShapes[shapeOf(sizes)].first + index<<len(positions) + minus
	},
	func(index uint64, _ int) units {
		shape := len(tripleShapes) - 1
		for index < tripleShapes[shape].first {
			shape--
		}
		sizes := tripleShapes[shape].sizes
		var space [3]int
		index -= tripleShapes[shape].first
		_ = lexSelections()[len(sizes)].Unrank(space[:len(sizes)], index>>len(sizes))
		return unitsOf(space[:len(sizes)], sizes, index)
	},
	explainTriple,
}
