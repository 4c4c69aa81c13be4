package standard

import (
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// evs43 has a scheme of its own: two triples in mixed radix, and two ordered pairs.
func evs43(f *Format) *Format {
	// The encoder skips so many values, from this one on. The decoder takes them as those from 0 on.
	const repeated = 3611648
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
	return wired(f, words(span{3, 0, 9}, span{2, 0, 9}, span{0, 0, 25})...)
}

// tripleShapes lists the sizes that three pulses can have, and where their indices start.
var tripleShapes = [...]struct {
	sizes []int
	first uint64
}{{[]int{1, 1, 1}, 0}, {[]int{2, 1}, 4480}, {[]int{1, 2}, 4960}, {[]int{3}, 5440}}

var lexSelections = selections(16, 3, pulsepos.Lex)

// evsTriple follows the start of the shape with the lex index of the positions, and their minus bits.
var evsTriple = rule{
	func(u units, k int) uint64 {
		var space [2][maxRuns]int
		positions, sizes, minus := u.runs(&space, k)
		index, _ := lexSelections()[len(positions)].Rank(positions)
		shape := 0
		for !slices.Equal(tripleShapes[shape].sizes, sizes) {
			shape++
		}
		return tripleShapes[shape].first + index<<len(positions) + minus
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
}
