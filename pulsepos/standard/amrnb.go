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

// amrGray is AMR's Gray code, which is not the usual reflected one. amrUngray is its inverse.
var amrGray, amrUngray = [8]uint64{0, 1, 3, 2, 6, 4, 5, 7}, [8]uint64{0, 1, 3, 2, 5, 6, 4, 7}

// grayPair is the rule of amr-nb-35. It makes an ordered pair, and then replaces each position by its
// Gray code G. So the second sign follows from the positions themselves, and not from their codes.
//
//	| minus | G(p) | G(q) |
//	    1      3      3
var grayPair = rule{
	func(u units, _ int) uint64 { return recodePair(writePair(u, 3), &amrGray) },
	func(index uint64, _ int) units { return readPair(recodePair(index, &amrUngray), 3) },
	explainGrayPair,
}

func recodePair(index uint64, code *[8]uint64) uint64 {
	return index&(1<<6) | code[index>>3&7]<<3 | code[index&7]
}

// amr31 returns amr-nb-31, which has an ordered pair on each of four tracks. A track has ten positions,
// so four bits for each position would be wasteful. Instead the eight positions are sent in three
// groups: three positions have 1000 values and fit 10 bits, and two have 100 and fit 7.
//
//	| minus 0 | minus 1 | minus 2 | minus 3 | p0 q0 p1 | p2 q2 q1 | p3 q3 |
//	     1         1         1         1         10         10        7
//
// The rule gives each track the digit | minus | p | q |, with 4 bits for a position. Then join moves each
// minus bit up to signAt, and puts the three groups below those of the first three digits.
func amr31() *Format {
	f := &Format{name: "amr-nb-31", slots: 40, layouts: only(interleave(40, pair(4), 2, 2, 2, 2)...)}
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
	f.wiring.explain = explainAMR31
	return wired(f, append(each([]int{1, 1, 1, 1}, []int{signAt, signAt, signAt, signAt}), each([]int{10, 10, 7}, nil)...)...)
}

// signAt is the width of the widest group of amr-nb-31.
const signAt = 10

// joinThree joins three positions below 10. It splits each into its lowest bit and its half, and makes
// the three halves one number in base 5.
//
//	| x/2 + 5·(y/2) + 25·(z/2) | z mod 2 | y mod 2 | x mod 2 |
//	             7                  1         1         1
func joinThree(x, y, z uint64) uint64 { return 8*(x/2+5*(y/2)+25*(z/2)) + x%2 + 2*(y%2) + 4*(z%2) }

// splitThree inverts joinThree. Like the standard's decoder, it reads the unused values 125 to 127 as 124.
func splitThree(group uint64) (x, y, z uint64) {
	halves := min(group/8, 124)
	return 2*(halves%5) + group%2, 2*(halves/5%5) + group/2%2, 2*(halves/25) + group/4%2
}

// joinTwo joins two positions below 10. Their halves are a cell of a 5×5 grid. The cells are numbered
// m = 0 to 24 row by row, with the odd rows backward, and m is then stretched to fill five bits.
//
//	| (32·m + 12) / 25 | q mod 2 | p mod 2 |
//	         5              1         1
func joinTwo(p, q uint64) uint64 {
	m := snake(p/2, q/2) + 5*(q/2)
	return 4*((32*m+12)/25) + p%2 + 2*(q%2)
}

func splitTwo(group uint64) (p, q uint64) {
	m := (25*(group/4) + 12) / 32
	return 2*snake(m%5, m/5) + group%2, 2*(m/5) + group/2%2
}

// snake returns column, counted from the other end if row is odd.
func snake(column, row uint64) uint64 {
	if row%2 == 1 {
		return 4 - column
	}
	return column
}
