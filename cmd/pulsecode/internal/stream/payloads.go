package stream

import (
	"errors"
	"fmt"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// A payloadKind is one way to read RTP payloads.
type payloadKind struct {
	codec *Codec
	// container goes into Info.
	container string
	parse     func(payload []byte) ([]framejson.Record, error)
}

func amrPayloads(codec amr.Codec) func(octetAligned bool) payloadKind {
	return func(octetAligned bool) payloadKind {
		packing := amr.BandwidthEfficient
		if octetAligned {
			packing = amr.OctetAligned
		}
		return payloadKind{amrCodecs[codec], fmt.Sprint("RTP, ", packing), func(payload []byte) ([]framejson.Record, error) {
			frames, request, err := amr.ParsePayload(nil, payload, codec, packing)
			records := recordsOf(frames, (*amr.Frame).Record)
			for i := range records {
				records[i].Request = &request
			}
			if err != nil {
				err = adviseAMR(err, payload, codec)
			}
			return records, err
		}}
	}
}

// adviseAMR adds to the error of a payload which other packing or codec would read it without
// one. That serves invalid frames too: an octet-aligned frame at 4.75 kbit/s has the right length
// for the other packing, where it looks damaged.
func adviseAMR(err error, payload []byte, asked amr.Codec) error {
	formats := map[amr.Codec]string{amr.Narrowband: "amr-rtp", amr.Wideband: "amr-wb-rtp"}
	flags := map[amr.Packing]string{amr.BandwidthEfficient: "without --octet-align", amr.OctetAligned: "--octet-align"}
	for _, codec := range []amr.Codec{asked, amr.Narrowband, amr.Wideband} {
		for _, packing := range []amr.Packing{amr.BandwidthEfficient, amr.OctetAligned} {
			if _, _, otherErr := amr.ParsePayload(nil, payload, codec, packing); otherErr == nil {
				return fmt.Errorf("%w; the payload fits %v %v: give --format %s %s", err, packing, codec, formats[codec], flags[packing])
			}
		}
	}
	if errors.Is(err, amr.ErrInvalid) {
		return err
	}
	return fmt.Errorf("%w; it fits neither packing, so it may be no AMR, or have CRCs or interleaving, which are not supported", err)
}

func g729Payloads(rate g729.Type) func(bool) payloadKind {
	return func(bool) payloadKind {
		return payloadKind{G729, "RTP", func(payload []byte) ([]framejson.Record, error) {
			frames, err := g729.ParsePayload(nil, payload, rate)
			return recordsOf(frames, (*g729.Frame).Record), err
		}}
	}
}

func g7231Payloads(bool) payloadKind {
	return payloadKind{G7231, "RTP", func(payload []byte) ([]framejson.Record, error) {
		frames, err := g7231.ParsePayload(nil, payload)
		return recordsOf(frames, (*g7231.Frame).Record), err
	}}
}

func recordsOf[F amr.Frame | g729.Frame | g7231.Frame](frames []F, record func(*F) framejson.Record) []framejson.Record {
	records := make([]framejson.Record, len(frames))
	for i := range frames {
		records[i] = record(&frames[i])
	}
	return records
}
