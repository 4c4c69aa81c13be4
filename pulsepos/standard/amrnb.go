package standard

import "fmt"

// amrNB lists the formats of 3GPP TS 26.090.
func amrNB() (list []*Format) {
	for subframe, t := range [4][4]int{{0, 2, 1, 3}, {0, 3, 2, 4}, {0, 2, 1, 4}, {0, 3, 1, 4}} {
		list = append(list, narrow(fmt.Sprint("amr-nb-9-sf", subframe), [][]int{fifths(t[0]), fifths(t[1])}, [][]int{fifths(t[2]), fifths(t[3])}))
	}
	eleven := narrow("amr-nb-11", [][]int{fifths(1, 3), fifths(0, 1, 2, 4)})
	eleven.overlap = &overlap{replaces: true}

	grayed := func(t int) []int { return renumber(fifths(t), func(p int) int { return int(amrGray[p]) }) }
	last := renumber(fifths(3, 4), func(p int) int { return 2*int(amrGray[p/2]) + p%2 })

	return append(list, eleven,
		narrow("amr-nb-14", [][]int{fifths(0), fifths(1, 3), fifths(2, 4)}),
		narrow("amr-nb-17", [][]int{grayed(0), grayed(1), grayed(2), last}),
		amr31(),
		wired(&Format{name: "amr-nb-35", slots: 40, layouts: only(interleave(40, grayPair, 2, 2, 2, 2, 2)...)},
			cut([]int{4, 4, 4, 4, 4}, []int{3, 3, 3, 3, 3})...))
}

// AMR's Gray code is not the reflected one.
var amrGray, amrUngray = [8]uint64{0, 1, 3, 2, 6, 4, 5, 7}, [8]uint64{0, 1, 3, 2, 5, 6, 4, 7}

// grayPair is an ordered pair whose positions are then Gray-coded.
var grayPair = rule{
	func(u units, _ int) uint64 { return recodePair(writePair(u, 3), &amrGray) },
	func(index uint64, _ int) units { return readPair(recodePair(index, &amrUngray), 3) },
}

func recodePair(index uint64, code *[8]uint64) uint64 {
	return index&(1<<6) | code[index>>3&7]<<3 | code[index&7]
}

// amr31 has an ordered pair on each of four tracks of ten positions. It sends the signs,
// and the eight positions in three groups. Here a position takes 4 bits, so that a track's
// digit is s | p | q. Joining replaces the positions of the first three digits by the groups.
func amr31() *Format {
	f := &Format{name: "amr-nb-31", slots: 40, layouts: only(interleave(40, pair(4), 2, 2, 2, 2)...)}
	const signAt = 10
	f.wiring.join = func(d digits) digits {
		p, q := func(t int) uint64 { return field(d[t], 4, 4) }, func(t int) uint64 { return field(d[t], 0, 4) }
		groups := digits{joinThree(p(0), q(0), p(1)), joinThree(p(2), q(2), q(1)), joinTwo(p(3), q(3))}
		for t := range 4 {
			groups[t] |= d[t] >> 8 << signAt
		}
		return groups
	}
	f.wiring.split = func(groups digits) (d digits) {
		var p, q [4]uint64
		p[0], q[0], p[1] = splitThree(field(groups[0], 0, signAt))
		p[2], q[2], q[1] = splitThree(field(groups[1], 0, signAt))
		p[3], q[3] = splitTwo(field(groups[2], 0, signAt))
		for t := range 4 {
			d[t] = groups[t]>>signAt<<8 | p[t]<<4 | q[t]
		}
		return d
	}
	return wired(f, append(each([]int{1, 1, 1, 1}, []int{signAt, signAt, signAt, signAt}), each([]int{10, 10, 7}, nil)...)...)
}

// joinThree puts the halves of three positions in base 5, above their lowest bits.
func joinThree(x, y, z uint64) uint64 { return 8*(x/2+5*(y/2)+25*(z/2)) + x%2 + 2*(y%2) + 4*(z%2) }

func splitThree(group uint64) (x, y, z uint64) {
	halves := min(group/8, 124)
	return 2*(halves%5) + group%2, 2*(halves/5%5) + group/2%2, 2*(halves/25) + group/4%2
}

// joinTwo snakes through the 5×5 halves of two positions, and stretches those 25 over 32 values.
func joinTwo(p, q uint64) uint64 {
	m := snake(p/2, q/2) + 5*(q/2)
	return 4*((32*m+12)/25) + p%2 + 2*(q%2)
}

func splitTwo(group uint64) (p, q uint64) {
	m := (25*(group/4) + 12) / 32
	return 2*snake(m%5, m/5) + group%2, 2*(m/5) + group/2%2
}

// snake turns the odd rows around.
func snake(column, row uint64) uint64 {
	if row%2 == 1 {
		return 4 - column
	}
	return column
}
