package standard

import (
	"fmt"
	"math/bits"
)

// This file explains the rules whose index is a row of bit fields. It takes the finished index apart, and
// says what each field means.

// A fieldReader goes through the index of a track from its highest bit, and makes a table of its fields.
type fieldReader struct {
	track *track
	index uint64
	left  int // the bits that are not yet read
	rows  []string
}

// fields returns an explanation that lets read go through an index of width(t) bits.
func fields(width func(t *track) int, read func(r *fieldReader)) func(*page, *track, units, uint64) {
	return func(p *page, t *track, _ units, index uint64) {
		r := &fieldReader{track: t, index: index, left: width(t), rows: []string{"bits\tvalue\t  meaning"}}
		read(r)
		p.table(r.rows)
	}
}

// take reads the next field, and adds its row.
func (r *fieldReader) take(width int, meaning string) uint64 {
	r.left -= width
	value := field(r.index, r.left, width)
	r.rows = append(r.rows, fmt.Sprintf("%s\t%d\t  %s", binaryText(value, width), value, meaning))
	return value
}

// gives adds the pulse that the last field completes to its row.
func (r *fieldReader) gives(position, minus uint64) {
	r.rows[len(r.rows)-1] += ": the pulse " + r.track.pulse(unit(position, minus))
}

// position reads a position of n bits that counts from base.
func (r *fieldReader) position(name string, n int, base uint64) uint64 {
	if base > 0 {
		name += fmt.Sprint(", counted from ", base)
	}
	return base + r.take(n, name)
}

// second completes an ordered pair.
func (r *fieldReader) second(p, q, minus uint64) {
	r.rows[len(r.rows)-1] += [...]string{", not below p, so of the same sign", ", below p, so of the other sign"}[bit(q < p)]
	r.gives(q, minus^bit(q < p))
}

var explainSingle = fields(func(t *track) int { return bits.Len(uint(len(t.slots))) }, func(r *fieldReader) {
	plus := r.take(1, "plus bit")
	r.gives(r.take(r.left, "position"), plus^1)
})

var explainGrayPair = fields(func(*track) int { return 7 }, func(r *fieldReader) {
	position := func(name string) uint64 {
		position := amrUngray[r.take(3, "Gray code of the position "+name)]
		r.rows[len(r.rows)-1] += fmt.Sprint(" = ", position)
		return position
	}
	minus := r.take(1, "minus bit of an ordered pair")
	p := position("p")
	r.gives(p, minus)
	r.second(p, position("q"), minus)
})

var explainChain = fields(func(t *track) int { return 3*t.pulses + 1 }, func(r *fieldReader) {
	// The signs pass from the lowest field up, so they are found first.
	u := readChain(r.index, r.track.pulses)
	for i := r.track.pulses - 1; i > 0; i-- {
		before, pulse := u.from(i-1), u.from(i)
		rule := [...]string{"not above %c, so of the same sign", "above %c, so of the other sign"}[before.minus()^pulse.minus()]
		r.take(3, fmt.Sprintf("position %c, "+rule, 'p'+i, 'p'+i-1))
		r.gives(pulse.position(), pulse.minus())
	}
	minus := r.take(1, "minus bit of the pulse at p")
	r.gives(r.take(3, "position p"), minus)
})

// explainBlock explains the rule halving(n), and so an ordered pair too.
func explainBlock(n int) func(*page, *track, units, uint64) {
	return fields(func(t *track) int { return blockWidth(t.pulses, n) }, func(r *fieldReader) { r.block(r.track.pulses, n, 0) })
}

// block reads k pulses on the 2^n positions from base on.
func (r *fieldReader) block(k, n int, base uint64) {
	where := fmt.Sprintf("in the positions %d to %d", base, min(int(base)+1<<n, len(r.track.slots))-1)
	upper := base + 1<<(n-1)
	switch k {
	case 1:
		minus := r.take(1, "minus bit of one pulse "+where)
		r.gives(r.position("position", n, base), minus)
	case 2:
		minus := r.take(1, "minus bit of an ordered pair "+where)
		p := r.position("position p", n, base)
		r.gives(p, minus)
		r.second(p, r.position("position q", n, base), minus)
	case 3:
		r.withPair(1, n, base)
	case 4:
		lower := int(r.take(2, "of four pulses "+where+", those in the lower half, mod 4"))
		if lower == 0 {
			r.withPair(2, n-1, r.half("has all four", n, base))
			return
		}
		r.block(lower, n-1, base)
		r.block(4-lower, n-1, upper)
	case 5:
		r.block(3, n-1, r.half("has the next three pulses", n, base))
		r.block(2, n, base)
	default:
		emptier, first, other := int(r.take(2, "the pulses in the emptier half")), base, upper
		if emptier < 3 {
			first = r.half("is the fuller", n, base)
			other = base + upper - first
		}
		if emptier == 0 {
			emptier, other = 1, first
		}
		r.block(6-emptier, n-1, first)
		r.block(emptier, n-1, other)
	}
}

func (r *fieldReader) withPair(others, n int, base uint64) {
	r.block(others, n, base)
	r.block(2, n-1, r.half("has the next pair", n, base))
}

// half reads a bit that names a half of the 2^n positions from base on, and returns the half's first position.
func (r *fieldReader) half(which string, n int, base uint64) uint64 {
	return base + r.take(1, fmt.Sprintf("the half of the positions %d to %d that %s", base, base+1<<n-1, which))<<(n-1)
}
