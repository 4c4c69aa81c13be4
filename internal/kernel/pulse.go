package kernel

import "math"

// A SlotBlock holds what the search of a codebook with tracks knows of [Lanes] slots.
type SlotBlock struct {
	// Corr and Energy are those of a unit pulse in the slot: with the target, and its own.
	Corr, Energy [Lanes]float32
	// Track has one bit set, for the slot's track, or none.
	Track [Lanes]uint32
}

// A Partial is a vector to which pulses are being added.
type Partial struct {
	// Corr and Energy are the vector's: with the target, and its own.
	Corr, Energy float32
	// Open has the bits of the tracks that may take the next pulse.
	Open uint32
	// Cross has, for each slot, twice the vector's correlation with a pulse there. Scores has
	// what [Partial.With] gives for each slot of an open track, and [Closed] for the others.
	Cross, Scores []float32
}

// Closed is below every score.
const Closed = -1

// leastEnergy keeps a silent response from dividing by zero.
const leastEnergy = 1e-12

// Sign returns that of the better pulse for a slot: that of the correlation which the vector, at
// its best gain, leaves there.
func (p *Partial) Sign(blocks []SlotBlock, slot int) float32 {
	left := 2*p.Energy*blocks[uint(slot)/Lanes].Corr[uint(slot)%Lanes] - p.Corr*p.Cross[slot]
	return math.Float32frombits(math.Float32bits(left)&(1<<31) | math.Float32bits(1))
}

// With returns the correlation and the energy of the vector with one more pulse, of ±1.
func (p *Partial) With(blocks []SlotBlock, slot int, sign float32) (corr, energy float32) {
	b, lane := &blocks[uint(slot)/Lanes], uint(slot)%Lanes
	return p.Corr + sign*b.Corr[lane], p.Energy + b.Energy[lane] + sign*p.Cross[slot]
}

// Explained returns a vector's score: how much of the target's energy it explains at its best gain.
func Explained(corr, energy float32) float32 { return corr * corr / (Abs(energy) + leastEnergy) }

// Rescore is one step of a search on tracks, after p has got its new Corr, Energy and Open. It sets
// p.Cross[i] = cross[i] + gain·row[i], scores every slot, and returns the best. There must be a
// block, and cross may be p.Cross.
func (p *Partial) Rescore(blocks []SlotBlock, cross, row []float32, gain float32) int {
	last := len(blocks)*Lanes - 1
	_, _, _, _ = p.Cross[last], p.Scores[last], cross[last], row[last]
	if !vector {
		return p.rescoreGo(blocks, cross, row, gain)
	}
	return rescoreVector(p, &blocks[0], len(blocks), &cross[0], &row[0], gain)
}

func (p *Partial) rescoreGo(blocks []SlotBlock, cross, row []float32, gain float32) int {
	n := len(blocks) * Lanes
	addScaledGo(p.Cross[:n], cross, row, gain)
	for slot := range p.Scores[:n] {
		p.Scores[slot] = Closed
		if blocks[slot/Lanes].Track[slot%Lanes]&p.Open != 0 {
			p.Scores[slot] = Explained(p.With(blocks, slot, p.Sign(blocks, slot)))
		}
	}
	return argMaxGo(p.Scores[:n])
}
