package kernel

import (
	"math"
	"slices"
)

// A SlotBlock holds what the search of a codebook with tracks knows of [Lanes] slots.
type SlotBlock struct {
	// Corr and Energy are those of a unit pulse in the slot: with the target, and its own.
	Corr, Energy [Lanes]float32
	// Track has one bit set, for the slot's track, or none.
	Track [Lanes]uint32
}

// An Offer is a slot for the next pulse, with the error that the vector has then: the bits of a float32,
// of which the slot replaces the lowest. So the best offer is the least, and finding it finds its slot too.
type Offer uint32

const (
	// MaxSlots is the most that an Offer tells apart. They cost its error 0.0005 dB of precision.
	MaxSlots = 1 << 10
	// Closed is worse than every offer.
	Closed Offer = math.MaxUint32

	errorBits = math.MaxInt32 &^ (MaxSlots - 1)
	// leastEnergy keeps a silent response from dividing by zero.
	leastEnergy = 1e-12
)

// Error returns what a vector leaves, at its best gain, of a target of the energy 1.
func Error(corr, energy float32) float32 { return 1 - corr*corr/(Abs(energy)+leastEnergy) }

// NewOffer drops the sign of an error, which only rounding makes negative.
func NewOffer(err float32, slot int) Offer {
	return Offer(math.Float32bits(err)&errorBits | uint32(slot))
}

// Slot must not be asked of Closed.
func (o Offer) Slot() int { return int(o % MaxSlots) }

// A Partial is a vector to which pulses are being added.
type Partial struct {
	// Corr and Energy are the vector's: with the target, and its own.
	Corr, Energy float32
	// Open has the bits of the tracks that may take the next pulse.
	Open uint32
	// Cross has, for each slot, twice the vector's correlation with a pulse there.
	Cross []float32
	// Offers has that of each slot of an open track, and [Closed] for the others.
	Offers []Offer
}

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

// Rescore is one step of a search on tracks, after p has got its new Corr, Energy and Open. It sets
// p.Cross[i] = cross[i] + gain·row[i], makes every slot's offer, and returns the best. There must be a
// block, and cross may be p.Cross.
func (p *Partial) Rescore(blocks []SlotBlock, cross, row []float32, gain float32) Offer {
	last := len(blocks)*Lanes - 1
	_, _, _, _ = p.Cross[last], p.Offers[last], cross[last], row[last]
	if !vector {
		return p.rescoreGo(blocks, cross, row, gain)
	}
	return rescoreVector(p, &blocks[0], len(blocks), &cross[0], &row[0], gain)
}

func (p *Partial) rescoreGo(blocks []SlotBlock, cross, row []float32, gain float32) Offer {
	n := len(blocks) * Lanes
	addScaledGo(p.Cross[:n], cross, row, gain)
	for slot := range p.Offers[:n] {
		p.Offers[slot] = Closed
		if blocks[slot/Lanes].Track[slot%Lanes]&p.Open != 0 {
			p.Offers[slot] = NewOffer(Error(p.With(blocks, slot, p.Sign(blocks, slot))), slot)
		}
	}
	return slices.Min(p.Offers[:n])
}

// After returns the best of the offers that are worse than last, or Closed.
func (p *Partial) After(last Offer) Offer {
	// The subtraction wraps the offers up to last around to the top.
	var above Offer
	from := last + 1
	if n := len(p.Offers); vector && n > 0 && n%Lanes == 0 {
		above = leastAboveVector(&p.Offers[0], n, from)
	} else {
		above = leastAboveGo(p.Offers, from)
	}
	if from+above <= last {
		return Closed
	}
	return from + above
}

func leastAboveGo(offers []Offer, from Offer) Offer {
	least := Closed
	for _, o := range offers {
		least = min(least, o-from)
	}
	return least
}
