package synth

import (
	"math"

	"github.com/pulsecode/pulsecode/codec/internal/fixed"
)

// A postSetting is the strength of the postfilter at one rate, Q14.
type postSetting struct {
	pitch        int64 // the most of the last pitch period that is mixed in
	zeros, poles int64 // γ1 and γ2 of the formant filter A(z/γ1)/A(z/γ2)
	level        int64 // makes up for the energy that the pulses leave unmatched
}

// The less noise a rate leaves, the less there is to hide.
var postSettings = map[int]postSetting{
	5200:  {pitch: 3277, zeros: 9994, poles: 11796, level: 17203},
	6400:  {pitch: 3277, zeros: 10158, poles: 11796, level: 16876},
	8000:  {pitch: 2621, zeros: 10486, poles: 11796, level: 16548},
	12000: {pitch: 1802, zeros: 10813, poles: 11796, level: 16384},
}

const (
	// postVoicing, Q14, is the similarity to the last period at which mixing starts.
	postVoicing = 7373
	// postMaxRise, Q14, bounds the gain that matches the last period to this one.
	postMaxRise = 19661
	// postMaxGain, Q14, bounds the gain that restores the level.
	postMaxGain = 4 * unit
	// postGlide is the log2 of the time constant of that gain, in samples.
	postGlide = 4
)

// A postfilter lowers the noise between the harmonics and between the formants,
// and keeps the level.
type postfilter struct {
	combed    [Order + Subframe]int64 // the output of the pitch stage, after its past
	flattened Signal                  // that through the formant filter's zeros
	memory    [Order]int64
	gain      int64 // Q14
}

func (p *postfilter) reset() { *p = postfilter{gain: unit} }

// follow takes the last speech samples as its past, as if it had passed them unchanged.
func (p *postfilter) follow(last *[Order]int64) {
	copy(p.combed[Subframe:], last[:])
	p.memory, p.gain = *last, unit
}

// run filters the last subframe of speech.
func (p *postfilter) run(dst *Signal, speech *history, filter *Filter, lag int, setting postSetting) {
	now := speech.back(0, Subframe)
	level := norm(now)
	copy(p.combed[:], p.combed[Subframe:])
	comb((*Signal)(p.combed[Order:]), speech, lag, level, setting.pitch)

	zeros, poles := filter.widened(setting.zeros), filter.widened(setting.poles)
	zeros.analyze(&p.flattened, &p.combed)
	poles.synthesize(dst, &p.flattened, &p.memory)

	target, gain := min(level*setting.level/norm(dst[:]), postMaxGain), p.gain
	for i, value := range dst {
		gain += (target - gain) >> postGlide
		dst[i] = round(gain*value, 14)
	}
	p.gain = gain
}

// comb moves the speech towards that of one lag earlier, the more the closer they
// are, and mostly at low frequencies, where a whole lag is exact enough.
func comb(dst *Signal, speech *history, lag int, level, strength int64) {
	// Both start one sample early.
	now, then := (*[Subframe + 1]int64)(speech.back(0, Subframe+1)), (*[Subframe + 1]int64)(speech.back(lag, Subframe+1))
	levelThen := norm(then[1:])
	share := strength * (similarity(fixed.Dot(now[1:], then[1:]), level, levelThen) - postVoicing) / (unit - postVoicing)
	if share <= 0 {
		copy(dst[:], now[1:])
		return
	}
	rise := min(level*unit/levelThen, postMaxRise)
	var difference [Subframe + 2]int64
	difference[0] = round(rise*then[0], 14) - now[0]
	fixed.Sum{Weight: -unit, Shift: 14, Limit: math.MaxInt32}.Filter(difference[1:Subframe+1], now[1:], then[1:], []int64{rise})
	difference[Subframe+1] = difference[Subframe]
	added(16).Filter(dst[:], now[1:], difference[:], []int64{share, 2 * share, share})
}
