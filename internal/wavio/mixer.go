package wavio

import (
	"fmt"
	"math"
	"slices"
)

const (
	// mixWindow is how many samples are judged together, for whether the mix loses them.
	mixWindow = 1024
	// A window is lost if its loudest channel has over lostBelow times the energy of the mix: 13 dB.
	// One sounding channel of four stays within that.
	lostBelow = 20
	// clipsAbove lets pass the rounding of a signal at full scale.
	clipsAbove = 1.001 * fullScale
)

// A mixer turns the channels into one within full scale, and keeps account of the sound that this loses.
type mixer struct {
	channels int
	channel  int // the one to take, from 1, or 0 for all

	samples, clipped, notNumbers int64
	peak                         float32

	window      []float64 // the energy of each channel so far, then of the mix
	filled      int
	total, lost float64 // the energy of each window's loudest channel, and of the lost ones
	othersSound bool
}

func newMixer(channels, channel int) mixer {
	return mixer{channels: channels, channel: channel, window: make([]float64, channels+1)}
}

// mono works in place, on interleaved samples. Only wild ones need to be limited.
func (m *mixer) mono(samples []float32, wild bool) []float32 {
	mono := samples[:len(samples)/m.channels]
	if m.channels > 1 && m.channel > 0 {
		m.othersSound = m.othersSound || slices.ContainsFunc(samples, func(x float32) bool { return x != 0 })
		for i := range mono {
			mono[i] = samples[i*m.channels+m.channel-1]
		}
		samples, wild = mono, true
	}
	if wild {
		m.limit(samples)
	}
	for i := 0; len(samples) > len(mono) && i < len(mono); i++ {
		mono[i] = m.mean(samples[i*m.channels:][:m.channels])
	}
	return mono
}

func (m *mixer) limit(samples []float32) {
	m.samples += int64(len(samples))
	for i, sample := range samples {
		size := float32(math.Abs(float64(sample)))
		if size > m.peak {
			m.peak = size
		}
		switch {
		case size <= fullScale:
		case size > fullScale:
			samples[i] = float32(math.Copysign(fullScale, float64(sample)))
			if size > clipsAbove {
				m.clipped++
			}
		default:
			samples[i] = 0
			m.notNumbers++
		}
	}
}

func (m *mixer) mean(block []float32) float32 {
	var sum float64
	for channel, sample := range block {
		sum += float64(sample)
		m.window[channel] += float64(sample * sample)
	}
	mean := sum / float64(len(block))
	m.window[m.channels] += mean * mean
	m.filled++
	if m.filled == mixWindow {
		m.closeWindow()
	}
	return float32(mean)
}

func (m *mixer) closeWindow() {
	loudest := slices.Max(m.window)
	m.total += loudest
	if loudest > lostBelow*m.window[m.channels] && m.filled >= mixWindow/16 {
		m.lost += loudest
	}
	clear(m.window)
	m.filled = 0
}

// warnings names what has been lost.
func (m *mixer) warnings() (all []error) {
	m.closeWindow()
	if m.lost > m.total/10 {
		all = append(all, fmt.Errorf("the mix loses %.0f%% of the sound, as the %d channels cancel or most are empty; take one with --channel", 100*m.lost/m.total, m.channels))
	}
	switch {
	case m.clipped > 0:
		all = append(all, fmt.Errorf("the peak is %.5g times full scale, so %.3g%% of the samples clipped", m.peak/fullScale, 100*float64(m.clipped)/float64(m.samples)))
	case m.peak > 0 && m.peak < 1:
		all = append(all, fmt.Errorf("the peak is only %.2g of full scale, which is silence in 16 bits", m.peak/fullScale))
	case m.peak == 0 && m.othersSound:
		all = append(all, fmt.Errorf("channel %d is silent; take another with --channel", m.channel))
	}
	if m.notNumbers > 0 {
		all = append(all, fmt.Errorf("%d of %d samples are not numbers, and are read as silence", m.notNumbers, m.samples))
	}
	return all
}
