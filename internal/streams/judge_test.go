package streams

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

func TestEveryModeOfAMRIsToldFromItsPayloads(t *testing.T) {
	for kind := range amr.WBSID + 1 {
		for _, packing := range []amr.Packing{amr.BandwidthEfficient, amr.OctetAligned} {
			if kind.FrameBytes() <= 1 {
				continue
			}
			call := open(t, inputOf(pcapOf(amrCall(kind, packing, 20)...), Options{})).Streams[0].Call
			// One frame at 4.75 kbit/s has the same length in both packings.
			inDoubt := kind == amr.NB4750 && packing == amr.OctetAligned
			if call.Codec() != fmt.Sprint(kind.Codec(), " ", packing) || call.Basis() != byPayloads || (len(call.Doubts()) > 0) != inDoubt {
				t.Errorf("%v at %v, %v: %s by %s, %q", kind.Codec(), kind, packing, call.Codec(), call.Basis(), call.Doubts())
			}
		}
	}
}

func TestVerdicts(t *testing.T) {
	efficient, aligned := amr.BandwidthEfficient, amr.OctetAligned
	with := func(sdp sent, packets []sent) []sent { return append([]sent{sdp}, packets...) }
	random := func(payloadType byte, length, ticks int) []sent {
		return steady(payloadType, ticks, each(30, func(i int) []byte { return noise(i, length) })...)
	}
	dynamic := func(rate g729.Type) []sent {
		return steady(96, 80, each(30, func(i int) []byte { return g729Of(rate, i) })...)
	}
	empty := func(ticks int) []sent {
		return steady(96, ticks, each(9, func(int) []byte { return []byte{0xF7, 0xC0} })...)
	}
	cut := func(packets []sent, bytes int) []sent {
		for i := range packets {
			packets[i].cut = bytes
		}
		return packets
	}
	stereo := steady(96, 160, each(9, func(i int) []byte { return amrPayload(efficient, amrOf(amr.NB7400, i), amrOf(amr.NB7400, -i)) })...)
	changing := slices.Concat(amrCall(amr.NB7400, efficient, 9), g729Call(20)[9:])
	for name, c := range map[string]struct {
		packets []sent
		options Options
		// want is the codec, how it is known, and the frames.
		want, doubt string
	}{
		"the SDP":               {with(announce("RTP/AVP", "AMR/8000", "octet-align=1"), amrCall(amr.NB4750, aligned, 9)), Options{}, "AMR octet-aligned, the SDP, 9×4.75", ""},
		"a wrong packing":       {with(announce("RTP/AVP", "AMR/8000", ""), amrCall(amr.NB7400, aligned, 9)), Options{}, "AMR octet-aligned, the payloads, 9×7.4", "the SDP says AMR bandwidth-efficient, but"},
		"CRCs":                  {with(announce("RTP/AVP", "AMR/8000", "crc=1"), amrCall(amr.NB7400, aligned, 9)), Options{}, `AMR with an option that is not supported: "crc=1", the SDP, `, ""},
		"two channels":          {with(announce("RTP/AVP", "AMR/8000/2", ""), slices.Delete(stereo, 4, 5)), Options{}, "AMR bandwidth-efficient in 2 channels, the SDP, 8×7.4 2×lost 8×7.4", ""},
		"SRTP":                  {with(announce("RTP/SAVP", "AMR-WB/16000", ""), random(96, 43, 320)), Options{}, "encrypted AMR-WB (SRTP), the SDP, ", ""},
		"SRTP with Annex D":     {with(announce("RTP/SAVP", "G729D/8000", ""), random(96, 26, 160)), Options{}, "encrypted G.729 (SRTP), the SDP, ", ""},
		"Opus":                  {with(announce("RTP/AVP", "opus/48000/2", ""), random(96, 20, 960)), Options{}, "OPUS, the SDP, ", ""},
		"G.711":                 {random(8, 160, 160), Options{}, "PCMA, the payload type, ", ""},
		"random G.729":          {random(18, 20, 160), Options{}, "encrypted, or not G.729, the payload type, ", ""},
		"random G.723.1":        {random(4, 24, 240), Options{}, "encrypted, or not G.723.1, the payload type, ", ""},
		"random bytes":          {random(96, 32, 160), Options{}, "payload type 96, encrypted or another codec, the payloads, ", ""},
		"zeros":                 {steady(96, 160, each(9, func(int) []byte { return make([]byte, 320) })...), Options{}, "payload type 96, encrypted or another codec, the payloads, ", ""},
		"dynamic G.729":         {dynamic(g729.Rate8000), Options{}, "G.729, the payloads, 30×8", ""},
		"Annex D":               {dynamic(g729.Rate6400), Options{}, "G.729 6.4 kbit/s, the payloads, 30×6.4", ""},
		"Annex E":               {dynamic(g729.Rate11800), Options{}, "G.729 11.8 kbit/s, the payloads, 30×11.8", ""},
		"dynamic G.723.1":       {steady(96, 240, each(9, g7231Of)...), Options{}, "G.723.1, the payloads, 9×6.3", ""},
		"by the timestamps":     {empty(320), Options{}, "AMR-WB bandwidth-efficient, the payloads, 9×untransmitted", ""},
		"two readings":          {empty(640)[:2], Options{}, "AMR bandwidth-efficient, the payloads, 5×untransmitted", "also fit AMR-WB bandwidth-efficient; for that, give --format amr-wb"},
		"4.75":                  {amrCall(amr.NB4750, aligned, 9), Options{}, "AMR octet-aligned, the payloads, 9×4.75", "with more damaged frames; for that, give --format amr --octet-align=false"},
		"a change of codec":     {changing, Options{}, "G.729 + AMR bandwidth-efficient, the payload type, 9×7.4", "changes its codec"},
		"a change to G.711":     {slices.Concat(g729Call(2), random(8, 160, 160)[2:9]), Options{}, "G.729 + PCMA, the payload type, 4×8", "7 of its packets have no pulses (PCMA)"},
		"all damaged":           {with(announce("RTP/AVP", "AMR/8000", ""), steady(96, 160, each(9, func(int) []byte { return amrPayload(0, amr.Frame{Type: amr.NB7400, Damaged: true}) })...)), Options{}, "AMR bandwidth-efficient, the payloads, 9×7.4", ""},
		"erased G.729":          {steady(18, 80, each(9, func(int) []byte { return make([]byte, 10) })...), Options{}, "G.729, the payload type, 9×8", ""},
		"dynamic comfort noise": {steady(96, 160, []byte{40}, []byte{41}), Options{}, "comfort noise, the payloads, ", ""},
		"a snap length":         {cut(g729Call(2), 6), Options{}, "G.729, the payload type, 1×8 1×lost 1×8 1×lost", "has cut 2 of its 2 packets"},
		"only the table":        {cut(amrCall(amr.NB12200, efficient, 9), 28), Options{}, "AMR bandwidth-efficient, the payloads, 9×lost", "has cut 9"},
		"only the header":       {cut(amrCall(amr.NB12200, efficient, 9), 32), Options{}, "payload type 96, cut too short to tell, the payloads, ", "has cut 9"},

		"a forced packing":        {amrCall(amr.NB4750, aligned, 9), Options{Packing: &efficient}, "AMR bandwidth-efficient, the flags, 9×4.75", ""},
		"a codec without packing": {amrCall(amr.NB7400, aligned, 9), Options{Format: "amr-rtp"}, "AMR octet-aligned, the payloads, 9×7.4", ""},
		"against the SDP":         {with(announce("RTP/AVP", "opus/48000", ""), amrCall(amr.WB6600, aligned, 9)), Options{Format: FormatAMRWB}, "AMR-WB octet-aligned, the flags, 9×6.6", ""},
		"a packing for G.729":     {g729Call(2), Options{Packing: &aligned}, "G.729, the payload type, 4×8", ""},
	} {
		file := open(t, inputOf(pcapOf(c.packets...), c.options))
		call := file.Streams[0].Call
		got, doubts := fmt.Sprintf("%s, %s, %s", call.Codec(), call.Basis(), readFirst(t, file).runs()), strings.Join(call.Doubts(), "\n")
		if got != c.want || !strings.Contains(doubts, c.doubt) || c.doubt == "" && doubts != "" {
			t.Errorf("%s: %s; %q", name, got, doubts)
		}
	}
}

func TestAFormatLeavesOtherStreamsAloneUnlessOneIsNamed(t *testing.T) {
	other := steady(8, 160, each(9, func(int) []byte { return bytes.Repeat([]byte{0xD5}, 160) })...)
	for i := range other {
		other[i].ssrc = 1
	}
	capture := pcapOf(slices.Concat(g729Call(9), other)...)
	for options, want := range map[Options]string{
		{Format: FormatG729}: "G.729, PCMA", {Format: FormatAMR}: "G.729, PCMA", {Format: FormatG729, Stream: 2}: "G.729, G.729",
	} {
		if streams := open(t, inputOf(capture, options)).Streams; streams[0].Call.Codec()+", "+streams[1].Call.Codec() != want {
			t.Errorf("%+v: %s, %s", options, streams[0].Call.Codec(), streams[1].Call.Codec())
		}
	}
	if r := readAll(t, capture, Options{Format: FormatAMR, Stream: 1}); len(r.types) > 0 || !strings.Contains(fmt.Sprint(r.faults), "none of its payloads is AMR") {
		t.Errorf("G.729 as AMR: %s, %q", r.runs(), r.faults)
	}
}
