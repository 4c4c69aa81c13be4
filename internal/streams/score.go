package streams

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream/g729"
	"github.com/pulsecode/pulsecode/internal/capture"
)

// A score says how well a reading fits some samples.
type score struct {
	reading *reading
	// These count payloads: all that are not empty, those that parse, and those that parse thanks to a quirk.
	samples, parsed, quirks int
	// These count the frames of the payloads that parse.
	frames, speech, invalid int
	// pairs counts the packets whose successor is a sample too. For onTime of them, the
	// successor's timestamp is where their frames end.
	pairs, onTime int
}

// fits reports whether nearly all payloads parse. A few may be damaged, or be something else.
func (s *score) fits() bool { return s.parsed > 0 && 4*s.parsed >= 3*s.samples }

// isGood reports whether the payloads fit, and their frames are valid. Half of all random frames pass G.729's
// parity, so few may fail it. AMR's frames are marked by their sender, and on a bad radio link most can be.
func (s *score) isGood() bool {
	if s.reading.codec.IsAMR() {
		return s.fits() && 4*s.invalid <= 3*s.frames
	}
	return s.fits() && s.invalid <= max(s.frames/4, 1)
}

// isOnlyDamaged reports whether the payloads are AMR in every way, though their sender marks most frames as damaged.
func (s *score) isOnlyDamaged() bool {
	return s.reading.codec.IsAMR() && s.fits() && s.quirks == 0 && s.keepsTime()
}

func (s *score) keepsTime() bool { return s.onTime > 0 && 2*s.onTime >= s.pairs }

// tryAll returns the scores of some readings, the best first.
func tryAll(readings []*reading, samples []capture.Packet) []score {
	scores := make([]score, len(readings))
	for i, r := range readings {
		scores[i] = try(r, samples)
	}
	slices.SortStableFunc(scores, func(a, b score) int {
		return cmp.Or(cmp.Compare(b.merit(), a.merit()), cmp.Compare(a.quirks, b.quirks), cmp.Compare(b.onTime, a.onTime))
	})
	return scores
}

// merit is the number of payloads that parse, less half of their share of invalid frames.
func (s *score) merit() float64 {
	return float64(s.parsed) * (1 - float64(s.invalid)/float64(2*max(s.frames, 1)))
}

func try(r *reading, samples []capture.Packet) score {
	s := score{reading: r}
	for i := range samples {
		if s.samples-s.parsed > len(samples)/4 && s.parsed == 0 {
			break // it can no longer fit
		}
		if len(samples[i].Payload)+samples[i].Missing > 0 {
			s.add(&samples[i], samples)
		}
	}
	return s
}

func (s *score) add(packet *capture.Packet, samples []capture.Packet) {
	s.samples++
	p := s.reading.parsePacket(packet)
	// Where the snap length has left nothing, any length would do.
	if !p.isWhole() || len(packet.Payload) == 0 && s.reading.codec.IsAMR() {
		return
	}
	s.parsed++
	if p.quirk != "" {
		s.quirks++
	}
	for i := range p.frames {
		if s.reading.codec == G729 && !p.frames[i].Valid && bytes.Equal(p.frames[i].bytes(), make([]byte, g729.Rate8000.FrameBytes())) {
			continue // gateways send that for a missing frame, and it says nothing
		}
		s.frames++
		if !p.frames[i].Valid {
			s.invalid++
		}
		if p.frames[i].isSpeech() {
			s.speech++
		}
	}
	next := slices.IndexFunc(samples, func(other capture.Packet) bool { return other.Order == packet.Order+1 })
	if next < 0 || p.frames[len(p.frames)-1].Type == SID {
		return
	}
	s.pairs++
	ticks := s.reading.codec.ticks
	if late := int64(int32(samples[next].Timestamp-packet.Timestamp)) - int64(len(p.frames))*ticks; 8*max(late, -late) < ticks {
		s.onTime++
	}
}
