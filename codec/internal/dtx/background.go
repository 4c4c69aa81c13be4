package dtx

import (
	"math"
	"slices"

	"github.com/pulsecode/pulsecode/internal/kernel"
)

const bands = len(edges) - 1

// A profile describes the levels of the bands over some frames, in dB.
type profile struct {
	mean, variance [bands]float32
}

// A block is the profile of blockFrames.
type block struct {
	profile
	powers spectrum
	tonal  bool
}

// A background learns the profile of the noise.
type background struct {
	profile
	known bool

	blocks [keptBlocks]block // the newest first
	count  int
	// The sums of the block under way.
	frames        int
	sums, squares [bands]float32
	powers        spectrum
}

// judge takes a frame, and returns by how much it exceeds the background.
func (b *background) judge(s *spectrum) (excess float32) {
	for band := range bands {
		level := decibels(s.power(edges[band], edges[band+1]) + silentPower/float32(bands))
		b.sums[band] += level
		b.squares[band] += level * level
		spread := math.Sqrt(float64(max(b.variance[band], binVariance/float32(edges[band+1]-edges[band]))))
		rise := max((level-b.mean[band])/float32(spread)-1, 0)
		excess += rise * rise
	}
	if !b.known {
		excess = math.MaxFloat32
	}
	kernel.AddScaled(b.powers[:], b.powers[:], s[:], 1.0/blockFrames)
	b.frames++
	if b.frames == blockFrames {
		b.endBlock()
		b.learn()
	}
	if s.power(0, bins) < silentPower {
		return 0
	}
	return excess
}

func (b *background) endBlock() {
	copy(b.blocks[1:], b.blocks[:])
	newest := &b.blocks[0]
	for band := range bands {
		mean := b.sums[band] / blockFrames
		newest.mean[band], newest.variance[band] = mean, (b.squares[band]-blockFrames*mean*mean)/(blockFrames-1)
	}
	newest.powers, newest.tonal = b.powers, b.powers.hasTone(notePeak)
	b.count, b.frames = min(b.count+1, keptBlocks), 0
	b.sums, b.squares, b.powers = [bands]float32{}, [bands]float32{}, spectrum{}
}

// hasTone reports whether a bin has peak times the power of the valleys on both its sides.
func (s *spectrum) hasTone(peak float32) bool {
	const near, far = 2, 6
	for i := near + 1; i < bins-near; i++ {
		if s[i] < tonePower || i < humBins && s[i] < humPower {
			continue
		}
		if s[i] > peak*max(slices.Min(s[max(i-far, 0):i-near+1]), slices.Min(s[i+near:min(i+far+1, bins)])) {
			return true
		}
	}
	return false
}

// learn takes the quietest block and those like it as the background, if they are a noise.
func (b *background) learn() {
	quietest := &b.blocks[0]
	for i := range b.count {
		if mean(&b.blocks[i].mean) < mean(&quietest.mean) {
			quietest = &b.blocks[i]
		}
	}
	if mean(&quietest.mean) < mean(&b.mean)-forgetDrop {
		b.known = false
	}

	var pooled profile
	var powers spectrum
	var like, tonal float32
	for i := range b.count {
		other := &b.blocks[i]
		var offsets, distances [bands]float32
		for band := range bands {
			offsets[band] = other.mean[band] - quietest.mean[band]
			distances[band] = offsets[band] * offsets[band]
		}
		if mean(&distances) > likeDistance*likeDistance {
			continue
		}
		like++
		if other.tonal {
			tonal++
		}
		powers.approach(&other.powers, 1/like)
		for band, offset := range offsets {
			pooled.mean[band] += offset
			pooled.variance[band] += other.variance[band] + offset*offset
		}
	}
	for band := range bands {
		offset := pooled.mean[band] / like
		pooled.mean[band], pooled.variance[band] = quietest.mean[band]+offset, pooled.variance[band]/like-offset*offset
	}
	steady := like >= likeBlocks && mean(&pooled.variance) < maxSpread*maxSpread
	if steady && 2*tonal < like && !powers.hasTone(tonePeak) && powers.power(0, bins) < loudPower {
		b.profile, b.known = pooled, true
	}
}

func mean(values *[bands]float32) (sum float32) {
	for _, value := range values {
		sum += value
	}
	return sum / float32(bands)
}
