package custom

// These steer the encoder only. Changing them leaves the format as it is. Times are in seconds.
const (
	// dcCorner, in Hz, is that of the input's high-pass. It is low enough to leave the phase of a deep voice alone.
	dcCorner = 2.5

	// The window of the transmitted spectrum rises for spectrumRise and falls for spectrumFall. Its
	// peak lies spectrumPeak before the frame's end, and at least half a subframe.
	spectrumRise, spectrumFall, spectrumPeak = 0.018, 0.014, 0.004
	// The window of the weighting filter reaches weightReach to each side of a subframe's middle.
	weightReach = 0.015
	// Both windows reach at least windowMargin past a long subframe.
	windowMargin = 0.005
	// smoothing is in Hz, and the floors are in PCM steps; see lpc.Shape.
	smoothing, spectrumFloor, weightFloor = 30, 0.3, 15

	// The weighting filter lets the noise rise under the formants, which mask it:
	//
	//	A(z/γ) / A(z/weightPoles) · (1 + β·z^−1)² / (1 − weightTilt·z^−1)
	//
	// At 8 kHz, γ is weightZeros and β is 0. At a higher rate, γ widens the formants by as many Hz as
	// there. β rises towards weightHighCut, so that the pulses do not go to the band above 4 kHz, where
	// the ear cannot tell noise from the true waveform.
	weightZeros, weightPoles, weightTilt, weightHighCut = 0.93, 0.48, 0.33, 0.6

	// levelBoost raises the pulse gain by this much of the share that the pulses leave unmatched. The
	// least error alone would leave noisy sounds too quiet.
	levelBoost = 0.2

	// What a lost frame leaves in the excitation dies away only while the pitch gain is below 1. The encoder
	// aims at a fall of forgetRate nepers a second. Once it is forgetSlack nepers behind, it keeps to
	// the first safePitchGains gains. Speech seldom gets there, but steady tones do.
	forgetRate, forgetSlack, safePitchGains = 8, 0.7, 6
)

// An Effort is how wide each stage of the search is.
type Effort struct {
	filteredLags int // lags whose pitch vector is filtered to rank them
	pulseLags    int // lags that get a pulse search
	beam         int // of the pulse search
}

// The efforts, from the quickest.
var (
	Fast    = Effort{filteredLags: 3, pulseLags: 1, beam: 1}
	Default = Effort{filteredLags: 10, pulseLags: 3, beam: 4}
	Best    = Effort{filteredLags: 24, pulseLags: 8, beam: 16}
)
