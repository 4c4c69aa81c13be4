package dtx

// These steer the encoder only. Changing them leaves the format as it is.
const (
	// dcPole puts the high-pass at 2.5 Hz, as the encoder has it.
	dcPole = 0.998
	// silentPower, in PCM steps squared, is the power below which a frame is a pause in any case.
	silentPower = 2
	// loudPower, −25 dBFS, is more than a background has.
	loudPower = 3.4e6

	// The background is learnt from blocks of 160 ms, out of the last 1.8 s.
	blockFrames, keptBlocks = 8, 11
	// It takes likeBlocks whose bands lie within likeDistance dB of the quietest, as an RMS.
	// Speech does not repeat itself so well.
	likeBlocks, likeDistance = 3, 2.3
	// maxSpread, in dB, is how much the bands of a noise vary from frame to frame at most.
	// Drums vary more, and so do a few voices, for which no comfort noise can stand in.
	maxSpread = 4.5
	// binVariance, in dB squared, over the bins of a band is the least that any noise varies.
	binVariance = 32
	// A block that is forgetDrop dB below the background shows that the noise has stopped.
	forgetDrop = 4
	// A bin is a tone if it has notePeak times the power of those around it in one block, or
	// tonePeak times in all the like ones. The voices of a crowd do neither.
	notePeak, tonePeak = 100, 16
	// A tone does not count below tonePower, about −70 dBFS. In the first humBins, up to 190 Hz,
	// it is hum below humPower, about −45 dBFS.
	tonePower, humBins, humPower = 50, 6, 2e4

	// A frame's excess sums the squares of how far its bands rise past one spread, in spreads.
	// Noise has about 0.5. Above soundExcess it is sound, and above clearExcess surely so.
	soundExcess, clearExcess = 6, 25
	// The frames after a sound are speech too, as a word may end below the noise. Speech that has
	// not reached loudExcess hides more of itself there. Less than burstFrames is only a click.
	loudExcess, burstFrames                    = 300, 3
	loudHangover, faintHangover, clickHangover = 9, 18, 2
	// A sound that is weak beside the talker, or a knock, hides little behind it.
	weakHangover = 4
	// tailFrames after a sound do not count as noise.
	tailFrames = 4

	// A sound is weak from weakDepth dB below the talker, and faint from faintDepth: the weakest
	// consonants lie between the two. The end of a word, and its echo, are weak down to tailDepth.
	weakDepth, faintDepth, tailDepth = 20, 27, 45
	// The talker's level is that of the loudest sound that holds for lastingFrames, which a knock does not.
	lastingFrames = 3
	// It falls by pauseFall dB in each frame of a pause, and by soundFall dB in each frame of a sound.
	pauseFall, soundFall = 0.01, 0.05
	// After newVoiceFrames of a voice far below it, it starts afresh, newVoiceHeadroom dB above them.
	newVoiceFrames, newVoiceHeadroom = 2, 5
	// A sound is dying away if it is dyingFall dB below that of lastingFrames before.
	dyingFall = 1
	// The floor rises by floorRise dB in a frame. A voice lies floorMargin dB above it.
	floorRise, floorMargin = 0.05, 8
	// Below silentLevel, in dB, a frame is digital silence, and says nothing of the room.
	silentLevel = 4
	// Breaths lie less than whisperMargin dB above the room. They are audibleMargin dB above it
	// for at most breathFrames. That count falls by audibleFall in each frame that is not.
	whisperMargin, audibleMargin, breathFrames, audibleFall = 21, 12, 18, 0.25
	// A frame has a pitch if its correlation is above voiced at a lag in samples from 400 down to
	// 54 Hz, or if the mean spectrum of toneFrames has a tone.
	voiced, shortestLag, longestLag, toneFrames = 0.55, 20, 147, 5
	// lowShare puts the high-pass before that correlation at about 200 Hz.
	lowShare = 0.15

	// The noise is the mean of about slowFrames. Where that of fastFrames is followStep dB
	// away, it starts afresh from there.
	slowFrames, fastFrames, followStep = 24, 4, 4
	// A descriptor is sent every describeEvery frames, or after describeSoonest if the level has
	// changed by describeStep dB.
	describeEvery, describeSoonest, describeStep = 25, 4, 1.5
	// noiseShare is the power of the comfort noise beside the real one. The codec makes noise a
	// little too quiet, and a step up at the start of a pause would be heard.
	noiseShare = 0.85
)

// edges holds the first bin of each band, from 94 to 3800 Hz.
var edges = [...]int{3, 7, 11, 15, 20, 25, 31, 37, 44, 52, 61, 71, 82, 94, 107, 122}
