package standard

import (
	"fmt"
	"strings"

	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
)

// This file explains the rules and the joins that work by arithmetic. The letters are those of docs/standards.md.

func explainEVS(p *page, t *track, u units, _ uint64) {
	p.say("    The last pulse at a position doubles S and adds its minus bit. Then pulse k, at the position p, adds V(p,k).")
	rows, index := []string{"k\tpulse\tp\tV(p,k)\t  S"}, uint64(0)
	for k := 1; k <= t.pulses; k, u = k+1, u.rest() {
		step, term := fmt.Sprint(index), stackedCounts[u.position()][k]
		if k == t.pulses || u.rest().position() != u.position() {
			step = fmt.Sprintf("2*%d + %d", index, u.minus())
			index = 2*index + u.minus()
		}
		index += term
		rows = append(rows, fmt.Sprintf("%d\t%s\t%d\t%d\t  %s + %d = %d", k, t.pulse(u), u.position(), term, step, term, index))
	}
	p.table(rows)
}

func explainTriple(p *page, t *track, u units, index uint64) {
	positions, sizes, minus := u.runs(new([2][maxRuns]int), t.pulses)
	lex, _ := lexSelections()[len(positions)].Rank(positions) // they are valid
	d := len(positions)
	p.say("    The positions %s have the lex index %d, the sizes %s and the minus bits %s.", list(positions), lex, list(sizes), binaryText(minus, d))
	p.say("    The indices with those sizes start at %[1]d: %[1]d + %d*%d + %d = %d", tripleShapes[shapeOf(sizes)].first, 1<<d, lex, minus, index)
}

func explainFactorial(p *page, t *track, u units, _ uint64) {
	slots, sizes, minus := u.runs(new([2][maxRuns]int), t.pulses)
	d := len(slots)
	p.say("    Each level takes one unit from each place that has any. Its places are those of the level before.")
	offset, rest := explainLevel(p, len(t.slots), t.pulses, slots, sizes, 1)
	p.say("    With the minus bits %s: %d + %d*%d + %d = %d", binaryText(minus, d), offset, 1<<d, rest, minus, offset+rest<<d+minus)
}

// explainLevel follows writeLevel. It returns the vectors on more places, and the index among the others.
func explainLevel(p *page, n, m int, places, sizes []int, signBits int) (offset, rest uint64) {
	if m == 0 {
		return 0, 0
	}
	d := len(places)
	for more := d + 1; more <= m; more++ {
		offset += occupying(n, m, more, signBits)
	}
	selection, _ := colexSelections()[d].Rank(places) // they are valid
	p.say("    Level with m = %d units on n = %d places: the places %s have the sizes %s.", m, n, list(places), list(sizes))
	p.say("        Their colex index is %d of %d, and %d vectors are on more places.", selection, counting.Binomial(n, d).Lo, offset)
	var higher, extra []int
	for i, size := range sizes {
		if size > 1 {
			higher, extra = append(higher, i), append(extra, size-1)
		}
	}
	nextOffset, nextRest := explainLevel(p, d, m-d, higher, extra, 0)
	rest = selection*spreads(m, d) + nextOffset + nextRest
	p.say("    For m = %d, the places and the next level give %d*C(%d,%d) + %d + %d = %d.", m, selection, m-1, d-1, nextOffset, nextRest, rest)
	return offset, rest
}

func explainAMR31(p *page, before, after digits) digitNames {
	first, second := func(t int) uint64 { return field(before[t], 4, 4) }, func(t int) uint64 { return field(before[t], 0, 4) }
	three := func(name string, x, y, z, group uint64) {
		p.say("    %s: 8*(%d + 5*%d + 25*%d) + %d + 2*%d + 4*%d = %d", name, x/2, y/2, z/2, x%2, y%2, z%2, field(group, 0, signAt))
	}
	p.say("The positions are joined in three groups. Each position is split into its half and its lowest bit.")
	three("A, of p0 q0 p1", first(0), second(0), first(1), after[0])
	three("B, of p2 q2 q1", first(2), second(2), second(1), after[1])
	x, y := first(3), second(3)
	u := snake(x/2, y/2)
	p.say("    C, of p3 q3: m = %d + 5*%d, and 4*((32*%d + 12) / 25) + %d + 2*%d = %d", u, y/2, u+5*(y/2), x%2, y%2, field(after[2], 0, signAt))
	p.say("Below, the minus bit of each track is bit %d of a number whose lower bits are a group.", signAt)
	return digitNames{"s0 | A", "s1 | B", "s2 | C", "s3"}
}

func (f *Format) explainConcatenation(p *page, before, after digits) digitNames {
	var parts []string
	for i, t := range f.layouts[before[layoutDigit]].tracks {
		if t.pulses > 0 {
			parts = append(parts, binaryText(before[i], evsWidth(t.pulses)))
		}
	}
	p.say("The tracks' indices stand side by side: Y = %s = %d", strings.Join(parts, " "), after[0])
	return digitNames{0: "Y", layoutDigit: "the layout"}
}

func (j *evsJoint) explain(p *page, before, after digits) digitNames {
	tracks := j.layouts[before[layoutDigit]].tracks
	high := func(t int) uint64 { return before[t] >> evsLow[tracks[t].pulses] }
	p.say("Each index is cut into its low L bits and its high part. Z starts as the high part of track 0, and takes in that")
	p.say("of each next track. Then its lowest bits move out, to stand above the low part in a word of %d bits.", j.bits)
	rows, carry := []string{"track\tL\thigh\tlow\tZ\tword\tZ that is left\t"}, high(0)
	for t := range tracks {
		low, step := evsLow[tracks[t].pulses], ""
		if t < 3 {
			radix := evsRadix[tracks[t+1].pulses]
			step = fmt.Sprintf("%d*%d + %d = ", carry, radix, high(t+1))
			carry = carry*radix + high(t+1)
		}
		left := carry >> (j.bits - low)
		rows = append(rows, fmt.Sprintf("%d\t%d\t%d\t%d\t%s%d\t%d\t%d\t", t, low, high(t), field(before[t], 0, low), step, carry, after[t], left))
		carry = left
	}
	p.table(rows)
	return digitNames{"word 0", "word 1", "word 2", "word 3", carryDigit: "Z", layoutDigit: "the layout"}
}

func explainEVS43(p *page, before, after digits) digitNames {
	triples := stackedCounts[16][3]
	p.say("Tracks 0 and 1 are joined: M = %d*%d + %d = %d", triples, before[0], before[1], triples*before[0]+before[1])
	p.say("U is M if that is below %[1]d, and otherwise M + %[1]d: U = %d", repeated, after[0])
	return digitNames{0: "U", 2: "track 2", 3: "track 3"}
}
