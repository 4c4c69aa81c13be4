package streams

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g729"
	"github.com/pulsecode/pulsecode/internal/capture"
)

// The codec of a payload type is what the SDP says, or what RFC 3551 has fixed for its number. That claim is
// checked against samples of the payloads. If there is no claim, or if it fails, each reading is tried on the samples.

// A verdict says what one payload type of a stream holds.
type verdict struct {
	// reading is nil if there are no pulses. Then name says what there is instead.
	reading  *reading
	name     string
	channels int
	// basis says how that is known.
	basis     string
	clockRate int
	// isSignal marks DTMF and comfort noise, which go along with a codec. isOther marks another codec that is known by name.
	isSignal, isOther bool
	// claimed is the codec that the SDP or the number names, if it is one of the four.
	claimed *Codec
	// doubt is what the user should know of the choice.
	doubt string
}

const (
	bySDP      = "the SDP"
	byNumber   = "the payload type"
	byPayloads = "the payloads"
	byFlags    = "the flags"
)

// staticFormats has the payload types of RFC 3551.
var staticFormats = map[uint8]capture.Format{
	0: {Name: "PCMU"}, 3: {Name: "GSM"}, 4: {Name: "G723"}, 5: {Name: "DVI4"}, 6: {Name: "DVI4", ClockRate: 16000}, 7: {Name: "LPC"},
	8: {Name: "PCMA"}, 9: {Name: "G722"}, 10: {Name: "L16", ClockRate: 44100}, 11: {Name: "L16", ClockRate: 44100}, 12: {Name: "QCELP"},
	13: {Name: "CN"}, 14: {Name: "MPA", ClockRate: 90000}, 15: {Name: "G728"}, 16: {Name: "DVI4", ClockRate: 11025},
	17: {Name: "DVI4", ClockRate: 22050}, 18: {Name: "G729"}, 19: {Name: "CN"}, 25: {Name: "CELB", ClockRate: 90000},
	26: {Name: "JPEG", ClockRate: 90000}, 28: {Name: "NV", ClockRate: 90000}, 31: {Name: "H261", ClockRate: 90000},
	32: {Name: "MPV", ClockRate: 90000}, 33: {Name: "MP2T", ClockRate: 90000}, 34: {Name: "H263", ClockRate: 90000},
}

// namedReadings has the names of an rtpmap line that have pulses.
var namedReadings = map[string]reading{
	"AMR": {codec: AMR}, "AMR-WB": {codec: AMRWB}, "G723": {codec: G7231}, "G723.1": {codec: G7231},
	"G729": {codec: G729}, "G729A": {codec: G729}, "G729B": {codec: G729}, "G729AB": {codec: G729}, "G.729": {codec: G729},
	"G729D": {codec: G729, rate: g729.Rate6400}, "G729E": {codec: G729, rate: g729.Rate11800},
}

// claimOf returns what is said of a payload type, and who says it. The Name is empty if nobody does.
func claimOf(t *capture.PayloadType) (format capture.Format, basis string) {
	if t.Format.Name != "" {
		return t.Format, bySDP
	}
	format = staticFormats[t.Number]
	if format.Name != "" && format.ClockRate == 0 {
		format.ClockRate = 8000
	}
	return format, byNumber
}

// mayHavePulses reports whether the payloads of a type are worth keeping.
func mayHavePulses(t *capture.PayloadType) bool {
	format, _ := claimOf(t)
	return format.Name == "" || namedReadings[format.Name].codec != nil
}

// judge says what a payload type holds, by the capture alone.
func judge(t *capture.PayloadType) verdict {
	format, basis := claimOf(t)
	claim, hasPulses := namedReadings[format.Name]
	switch {
	case format.Name == "CN":
		return verdict{name: "comfort noise", basis: basis, isSignal: true}
	case format.Name == "TELEPHONE-EVENT":
		return verdict{name: "DTMF", basis: basis, isSignal: true}
	case hasPulses:
		return judgeClaim(t, &claim, format, basis)
	case format.Name != "":
		return verdict{name: format.Name, basis: basis, clockRate: format.ClockRate, isOther: true}
	case all(t.Samples, isDTMF):
		return verdict{name: "DTMF", basis: byPayloads, isSignal: true}
	case all(t.Samples, isSignal):
		return verdict{name: "comfort noise", basis: byPayloads, isSignal: true}
	case all(t.Samples, func(data []byte) bool { return len(data) == 0 }):
		return verdict{name: "empty packets", basis: byPayloads, isSignal: true}
	}
	if v := infer(t, allReadings); v.reading != nil {
		return v
	}
	if t.Samples[0].Missing > 0 {
		return verdict{name: fmt.Sprintf("payload type %d, cut too short to tell", t.Number), basis: byPayloads}
	}
	return verdict{name: fmt.Sprintf("payload type %d, encrypted or another codec", t.Number), basis: byPayloads}
}

// all reports whether every sample is whole and passes a test.
func all(samples []capture.Packet, test func([]byte) bool) bool {
	return !slices.ContainsFunc(samples, func(p capture.Packet) bool { return p.Missing > 0 || !test(p.Payload) })
}

func judgeClaim(t *capture.PayloadType, claim *reading, format capture.Format, basis string) verdict {
	v := verdict{basis: basis, claimed: claim.codec, clockRate: claim.codec.clockRate()}
	if claim.codec.IsAMR() {
		parsed, err := amr.ParseFmtp(claim.codec.amr(), format.Parameters)
		if errors.Is(err, errors.ErrUnsupported) || format.Channels > mostChannels {
			v.name = fmt.Sprintf("%s with an option that is not supported: %.80q", claim.codec.Name, format.Parameters)
			return v
		}
		// If the line has some other fault, the payloads have to tell the packing.
		claim.packing = parsed.Packing
		if format.Channels > 1 {
			v.channels = format.Channels
		}
	}
	// Annex D has no check bits, so only the timestamps tell it from random bytes.
	if s := try(claim, t.Samples); s.isGood() && (!format.Secure || claim.hasChecks() || s.keepsTime()) {
		v.reading = claim
		return v
	}
	if other := infer(t, allReadings); other.reading != nil && other.reading.hasChecks() {
		other.channels, other.claimed = v.channels, v.claimed
		if *other.reading != *claim {
			other.doubt = strings.TrimSuffix(fmt.Sprintf("%s says %v, but the payloads are %v; %s", basis, claim, other.reading, other.doubt), "; ")
		}
		return other
	}
	switch {
	case t.Samples[0].Missing > 0:
		v.name = claim.codec.Name + ", cut too short to read"
	case format.Secure:
		v.name = "encrypted " + claim.codec.Name + " (SRTP)"
	default:
		v.name = "encrypted, or not " + claim.codec.Name
	}
	return v
}

// infer chooses among some readings by the payloads and their timestamps. It may find none.
func infer(t *capture.PayloadType, readings []*reading) (v verdict) {
	// An AMR payload states its own length, which is proof enough. The other codecs need the timestamps too.
	scores := slices.DeleteFunc(tryAll(readings, t.Samples), func(s score) bool {
		return !s.fits() || !s.reading.codec.IsAMR() && (s.speech == 0 || !s.keepsTime() || !s.isGood())
	})
	if len(scores) == 0 || !scores[0].isGood() && !scores[0].isOnlyDamaged() {
		return v
	}
	// Annex D has no check bits, and its rate is also that of AMR 5.9 and of G.723.1. So it is the last resort.
	if slices.ContainsFunc(scores, func(s score) bool { return s.isGood() && s.reading.hasChecks() }) {
		scores = slices.DeleteFunc(scores, func(s score) bool { return !s.reading.hasChecks() })
	}
	best := scores[0]
	v = verdict{reading: best.reading, basis: byPayloads}
	for _, rival := range scores[1:] {
		if rival.quirks > best.quirks || best.keepsTime() && rival.onTime == 0 {
			continue
		}
		v.doubt = fmt.Sprintf("the payloads are read as %v, but also fit %v", best.reading, rival.reading)
		if rival.invalid > best.invalid {
			v.doubt += ", with more damaged frames"
		}
		v.doubt += "; for that, give " + rival.reading.flags()
		break
	}
	return v
}

// overrule applies the options to a verdict. Unless insist is set, it leaves alone a type that is
// known to hold another codec, or in which the options find no frame.
func (o *Options) overrule(v verdict, t *capture.PayloadType, insist bool) verdict {
	readings, codec := o.readings(), lookUp(o.Format).codec
	if codec == nil {
		codec = v.claimed
		if v.reading != nil {
			codec = v.reading.codec
		}
		if o.Packing == nil || !codec.IsAMR() {
			return v
		}
		readings = slices.DeleteFunc(readings, func(r *reading) bool { return r.codec != codec })
	}
	if v.isSignal || v.isOther && !insist {
		return v
	}
	if v.reading != nil && len(readings) > 1 && slices.ContainsFunc(readings, func(r *reading) bool { return *r == *v.reading }) {
		return v // the options leave the packing open, and the capture has told it
	}
	best := tryAll(readings, t.Samples)[0]
	if best.parsed == 0 && !insist {
		return v
	}
	forced := verdict{reading: best.reading, basis: byFlags}
	if codec == v.claimed {
		forced.channels = v.channels
	}
	return forced
}
