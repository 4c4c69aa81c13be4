package standard

// A units is a list of up to eight unit pulses on one track, a byte for each with the
// first lowest. A byte holds the position on the track, and on top a bit for minus.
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

// rest drops the first pulse, and from drops so many.
func (u units) rest() units      { return u >> 8 }
func (u units) from(i int) units { return u >> (8 * i & 63) }

// first keeps so many pulses.
func (u units) first(count int) units { return u & (1<<uint(8*count) - 1) }

// then puts a list behind the so many pulses of u.
func (u units) then(count int, more units) units { return u | more<<(8*count&63) }

// maxRuns is the most positions that a list can have.
const maxRuns = 8

// runs returns the positions of k ascending pulses and their sizes, in space. The last
// position has the lowest of the minus bits.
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

// field returns so many bits of x, from bit low up.
func field(x uint64, low, width int) uint64 { return x >> (low & 63) & (1<<(width&63) - 1) }

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

// sizeOf has no branch, which every other pulse would mispredict.
func sizeOf(value int) uint64 {
	negative := int64(value) >> 63
	return uint64(int64(value) ^ negative - negative)
}
