package encoder

// These steer the encoder only. Changing them leaves the format as it is.
const (
	// dcPole puts the input's high-pass at 2.5 Hz, low enough to leave the phase of a
	// deep voice alone.
	dcPole = 0.998

	// The emphasis is off where a subframe's correlation with the next sample is below
	// emphasisFrom, and full above emphasisTo: the codec dulls only sounds whose energy lies
	// low. It goes emphasisGlide of the way there in each subframe.
	emphasisFrom, emphasisTo = -0.3, 0.6
	emphasisGlide            = 0.5

	// The window of the transmitted spectrum peaks near the middle of the second
	// subframe, and ends with the look-ahead. In samples.
	spectrumRise = 144
	spectrumFall = 112
	// spectrumSmoothing is in Hz; see lpc.Shape.
	spectrumSmoothing = 50
	// lsfTilt is how much less an LSF's error counts at 4 kHz than at 0, where speech
	// has most of its energy.
	lsfTilt = 7.4

	// The weighting filter is A(z/weightZeros)/A(z/weightPoles), of a predictor of
	// its own. It lets the noise rise under the formants, which mask it.
	weightOrder = 16
	weightZeros = 0.93
	weightPoles = 0.45
	// weightTilt is one more pole, which favours the first formant's range.
	weightTilt = 0.35
	// weightBassCut is how much less the error counts below the corner of
	// weightBassPole, about 130 Hz. At 1, nothing would hold back a swell at DC.
	weightBassCut  = 0.65
	weightBassPole = 0.9
	// weightHarmonic is the most of the last pitch period that the filter subtracts,
	// which lets the noise rise under the harmonics.
	weightHarmonic = 0.35
	// weightSmoothing is in Hz; see lpc.Shape.
	weightSmoothing = 25
	// weightFloor, in PCM steps, is the level below which the spectrum is not worth following.
	weightFloor = 15
	// weightTaps is where the filter's impulse response is cut off, in samples.
	weightTaps = 32
	// harmonicShortBias is how much a pitch of MinLag is preferred to one of MaxLag,
	// as multiples of the pitch match almost as well.
	harmonicShortBias = 0.15

	// residualShare scales the LPC residual where it stands in for the excitation
	// that short lags repeat, which the pulses will match only in part.
	residualShare = 0.8
	// screenTaps is how much of the impulse response estimates the lags' energies, in samples.
	screenTaps = 24
	// maxPitchGain bounds the pitch gain while the pulses are searched.
	maxPitchGain = 1.2
	// pulseBeam is the width of the pulse search. A wider one gains less than the same
	// time spent on more lags and paths.
	pulseBeam = 1
	// levelBoost raises the pulse gain by this much of the share of the target that
	// stays unmatched. The least error alone would leave noisy sounds too quiet.
	levelBoost = 0.45

	// What a lost frame leaves in the excitation dies away only as far as the pitch
	// gain stays below 1. The encoder aims at a fall of forgetRate nepers in each
	// subframe, 14 dB in 200 ms, and holds the gain down once it is forgetSlack
	// nepers behind. Speech seldom is; steady tones are.
	forgetRate  = 0.08
	forgetSlack = 0.7
	// If the excitation has just become quiet and that frame is lost, the decoder still has the
	// loud one, and a high pitch gain repeats it as a burst. So the pitch gain is charged for the
	// energy from before the last frame: staleRisk times its excess over staleMargin times the present one.
	staleRisk, staleMargin = 0.02, 4

	// A subframe with runUpRise times the energy of the one before gets a run-up, for pulses
	// that have runUpShare of its energy. The filter supplies the rest.
	runUpRise, runUpShare = 100, 0.05
	// After a rise of onsetRise, the quantized spectrum needs some subframes to catch up. Until
	// then a deep weighting would prefer silence to the wrong colour, so onsetZeros stands in
	// for weightZeros.
	onsetRise      = 1e4
	onsetSubframes = 4
	onsetZeros     = 0.6
)

// brightness holds, by the rate, how much the input is raised at 4 kHz, as a share of itself.
// The least error and the postfilter both take away from the weak high frequencies of a vowel.
// This keeps each band within 3 dB.
var brightness = map[int]float32{5200: 0.42, 6400: 0.35, 8000: 0.29, 12000: 0.19}

// An Effort is how wide each stage of the search is.
type Effort struct {
	lsfBeam      int // partial sums kept between the stages of the LSF quantizer
	spectra      int // quantized spectra that get a first subframe
	filteredLags int // lags whose pitch vector is filtered to rank them
	pulseLags    int // lags that get a pulse search
	paths        int // first subframes that get a second
	// A further lag gets a pulse search only if its score is at least rivalShare of the best one. With 0, each does.
	rivalShare float32
	// fineWeighting fits the weighting filter to each subframe, and gives it its harmonic part.
	// Otherwise one filter without that part serves the whole frame, which saves a ninth of the time.
	fineWeighting bool
	// ownResponses searches each lag's pulses with their true echo. Otherwise all lags are searched with
	// the echo of the best one, and share its covariance matrix. Their errors are exact either way.
	ownResponses bool
}

// The efforts, from the quickest.
var (
	Fast    = Effort{lsfBeam: 1, spectra: 1, filteredLags: 1, pulseLags: 1, paths: 1}
	Default = Effort{lsfBeam: 3, spectra: 1, filteredLags: 2, pulseLags: 2, paths: 1, rivalShare: 0.85}
	Best    = Effort{lsfBeam: 8, spectra: 4, filteredLags: 8, pulseLags: 5, paths: 4, fineWeighting: true, ownResponses: true}
)

// maxLSFBeam and maxPulseLags bound those of any Effort.
const maxLSFBeam, maxPulseLags = 8, 5
