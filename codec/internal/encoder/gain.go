package encoder

import (
	"math"

	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/kernel"
)

// A GainProblem gives the error of a subframe for any gains. With the target x, the
// filtered pitch vector y, and the filtered pulses z at their predicted gain, it is
// |x − p·y − q·z|².
type GainProblem struct {
	XX, XY, XZ, YY, YZ, ZZ float32
}

// Error returns the error at the gains p and q.
func (g *GainProblem) Error(p, q float32) float32 {
	return g.XX + p*(p*g.YY-2*g.XY) + q*(q*g.ZZ-2*g.XZ+2*p*g.YZ)
}

// pull draws the pitch gain towards p. It adds YY·(gain − p)² to the error, which is 0 at p.
func (g *GainProblem) pull(p float32) {
	g.XX, g.XY, g.YY = g.XX+p*p*g.YY, g.XY+p*g.YY, 2*g.YY
}

// boost changes the problem so that its best q is higher by a share of itself.
func (g *GainProblem) boost(share float32) { g.XZ += share * (g.XZ - g.YZ*g.XY/(g.YY+1)) }

// Factors returns the pitch gain p of an entry, and its factor q for the predicted pulse gain.
func Factors(entry synth.Gain) (p, q float32) {
	return float32(entry.Pitch) / (1 << 14), exp2(int32(entry.Step))
}

// exp2 takes a Q8 exponent.
func exp2(x int32) float32 { return float32(math.Exp2(float64(x) / 256)) }

// A GainCodebook holds a gain codebook as the kernels read it. It is immutable.
type GainCodebook struct {
	entries  []synth.Gain
	rows     []float32 // of p, q, p², p·q and q²
	steepest int32     // the highest Step
}

const maxGains = 256

// NewGainCodebook arranges the entries.
func NewGainCodebook(entries []synth.Gain) *GainCodebook {
	n := len(entries)
	c := &GainCodebook{entries: entries, rows: make([]float32, 5*n)}
	for i, entry := range entries {
		p, q := Factors(entry)
		c.steepest = max(c.steepest, int32(entry.Step))
		for row, value := range [...]float32{p, q, p * p, p * q, q * q} {
			c.rows[row*n+i] = value
		}
	}
	return c
}

// Search returns the entry with the least error, and that error.
func (c *GainCodebook) Search(g *GainProblem) (index int, err float32) {
	var scores [maxGains]float32
	n := len(c.entries)
	kernel.Combine(scores[:n], []float32{2 * g.XY, 2 * g.XZ, -g.YY, -2 * g.YZ, -g.ZZ}, c.rows, n)
	index = kernel.ArgMax(scores[:n])
	return index, max(g.XX-scores[index], 0)
}

// atLeast returns the entry with the smallest Step of at least step, which one must have.
func (c *GainCodebook) atLeast(step int32) (index int) {
	least := c.steepest
	for i, entry := range c.entries {
		if s := int32(entry.Step); s >= step && s <= least {
			index, least = i, s
		}
	}
	return index
}
