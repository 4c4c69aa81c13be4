package synth

import (
	"math"

	"github.com/pulsecode/pulsecode/bitstream"
)

// A history is the last speech before the postfilter, newest last, Q8.
type history [MaxLag + Subframe + 1]int64

// back returns the n samples that end lag samples before the newest.
func (h *history) back(lag, n int) []int64 { return h[len(h)-lag-n : len(h)-lag] }

// next makes room for a subframe, and returns it.
func (h *history) next() *Signal {
	copy(h[:], h[Subframe:])
	return (*Signal)(h.back(0, Subframe))
}

// A Decoder is a Synthesizer with the stages that only a listener needs: the
// postfilter, the concealment of lost frames, the recovery after them, and the
// noise in pauses.
type Decoder struct {
	synthesizer Synthesizer
	speech      history
	concealer   concealer
	recovery    recovery
	comfort     comfort
	noise       noise
	postfilter  postfilter
	setting     postSetting // of the last frame's rate
	filtering   bool
	heard       Signal // the subframe on its way out
}

// Reset returns d to the start of a stream. It leaves the postfilter on or off.
func (d *Decoder) Reset(tables *Tables) {
	*d = Decoder{filtering: d.filtering, setting: postSettings[6400], recovery: recovery{gain: unit}}
	d.synthesizer.Reset(tables)
	d.postfilter.reset()
}

// SetPostfilter turns the postfilter on or off. It starts afresh when turned on.
func (d *Decoder) SetPostfilter(on bool) {
	if on != d.filtering {
		d.filtering = on
		d.postfilter.reset()
	}
}

// Decode sets pcm to the speech of a frame, whose fields must be in range.
func (d *Decoder) Decode(pcm *[bitstream.FrameSamples]int16, frame *bitstream.Frame) {
	d.concealer.run, d.comfort.on, d.setting = 0, false, postSettings[frame.Rate]
	gains := d.synthesizer.tables.Gains[frame.Rate]
	watched := d.recovery.arrive(&d.synthesizer, frame, gains)
	filters := d.synthesizer.Filters(frame.LSF)
	for i := range frame.Subframes {
		sub, speech, hold := &frame.Subframes[i], d.speech.next(), int64(unit)
		d.synthesizer.Synthesize(speech, &filters[i], gains[sub.GainIndex], sub)
		if watched {
			hold = d.recovery.watch(speech, &filters[i], gains[sub.GainIndex], sub)
		}
		d.output(pcm[i*Subframe:], &filters[i], RoundedLag(sub.LagIndex), hold)
	}
}

// Describe starts or continues a pause, and sets pcm to its noise.
func (d *Decoder) Describe(pcm *[bitstream.FrameSamples]int16, descriptor *bitstream.Descriptor) {
	d.comfort.describe(descriptor, &d.synthesizer, d.recovery.gap == 0 && d.recovery.gain == unit)
	d.recovery = recovery{gain: unit}
	memory := d.synthesizer.memory
	d.synthesizer.Rest(descriptor)
	d.synthesizer.memory = memory
	d.pause(pcm)
}

// pause sets pcm to noise. That has its own spectrum and level, so it skips the postfilter.
func (d *Decoder) pause(pcm *[bitstream.FrameSamples]int16) {
	for at := 0; at < len(pcm); at += Subframe {
		speech := d.speech.next()
		d.comfort.synthesize(speech, &d.synthesizer.memory, &d.noise)
		toPCM(pcm[at:], speech[:])
	}
	d.postfilter.follow(&d.synthesizer.memory)
}

// Conceal sets pcm to speech in place of a lost frame or, in a pause, to more noise.
func (d *Decoder) Conceal(pcm *[bitstream.FrameSamples]int16) {
	if d.comfort.on {
		d.pause(pcm)
		return
	}
	if d.concealer.run == 0 {
		d.concealer.start(&d.synthesizer, &d.speech)
	}
	d.recovery.lose()
	filter := d.concealer.spectrum(&d.synthesizer)
	for at := 0; at < len(pcm); at += Subframe {
		d.concealer.synthesize(d.speech.next(), &d.synthesizer, &filter, &d.noise)
		d.output(pcm[at:], &filter, d.concealer.lag, d.recovery.gain)
	}
}

// output turns the last subframe of speech into PCM. Hold is the gain that the recovery asks for.
func (d *Decoder) output(pcm []int16, filter *Filter, lag int, hold int64) {
	if d.filtering {
		d.postfilter.run(&d.heard, &d.speech, filter, lag, d.setting)
	} else {
		d.heard = Signal(d.speech.back(0, Subframe))
	}
	d.recovery.hold(&d.heard, hold)
	toPCM(pcm, d.heard[:])
}

// toPCM rounds and limits speech. A sample hardly ever clips, so the first pass only notes whether one does.
func toPCM(pcm []int16, speech []int64) {
	pcm = pcm[:len(speech)]
	var seen int64
	for i, value := range speech {
		sample := round(value, SignalBits)
		pcm[i] = int16(sample)
		seen |= sample - math.MinInt16
	}
	if seen>>16 == 0 {
		return
	}
	for i, value := range speech {
		pcm[i] = int16(min(max(round(value, SignalBits), math.MinInt16), math.MaxInt16))
	}
}
