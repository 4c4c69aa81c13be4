package standard

// A units is a list of up to eight unit pulses on one track, packed into one number so that it
// stays in a register. Each pulse is a byte, and the first pulse is the lowest byte:
//
//	  7       6   5 … 0
//	| minus | 0 | position |
//
// The list does not know its own length, so a function that needs the length takes it as k or count.
type units uint64

const (
	minusBit  = 7
	everyUnit = 0x0101010101010101
)

func unit(position, minus uint64) units { return units(position | minus<<minusBit) }

// position, minus and sign describe the first pulse.
func (u units) position() uint64 { return uint64(u) & (maxSlots - 1) }
func (u units) minus() uint64    { return uint64(u) >> minusBit & 1 }
func (u units) sign() int        { return 1 - 2*int(u.minus()) }

// rest drops the first pulse, and from drops the first i pulses.
func (u units) rest() units      { return u >> 8 }
func (u units) from(i int) units { return u >> (8 * i & 63) }

// first keeps the first count pulses, and drops the others.
func (u units) first(count int) units { return u & (1<<uint(8*count) - 1) }

// then appends the list more to u, which must have exactly count pulses.
func (u units) then(count int, more units) units { return u | more<<(8*count&63) }

// maxRuns is the largest number of different positions in a list.
const maxRuns = 8

// runs groups the k pulses of u, which must ascend, by their position. It returns the different
// positions, the number of pulses at each, and a minus bit for each, with that of the last position
// lowest. For example, +2 +2 −5 gives the positions 2 5, the sizes 2 1 and the bits 01. The
// two slices use the memory of space, which must be all 0.
func (u units) runs(space *[2][maxRuns]int, k int) (positions, sizes []int, minus uint64) {
	count := 0
	for ; k > 0; k, u = k-1, u.rest() {
		if count == 0 || space[0][count-1] != int(u.position()) {
			space[0][count], minus = int(u.position()), 2*minus+u.minus()
			count++
		}
		space[1][count-1]++
	}
	return space[0][:count], space[1][:count], minus
}

// unitsOf inverts runs.
func unitsOf(positions, sizes []int, minus uint64) (u units) {
	for i := len(positions) - 1; i >= 0; i, minus = i-1, minus>>1 {
		for range sizes[i] {
			u = unit(uint64(positions[i]), minus&1).then(1, u)
		}
	}
	return u
}

// field returns width bits of x, from bit low up. Here and elsewhere, & 63 on a shift changes no
// result. It tells the compiler that the shift needs no check.
func field(x uint64, low, width int) uint64 { return x >> (low & 63) & (1<<(width&63) - 1) }

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

// sizeOf returns the absolute value. It has no branch, since the processor cannot predict a pulse's sign.
func sizeOf(value int) uint64 {
	negative := int64(value) >> 63
	return uint64(int64(value) ^ negative - negative)
}
