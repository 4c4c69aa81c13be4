package riff

import "fmt"

// The format tags that pulsecode reads or names.
const (
	TagPCM        = 0x0001
	TagFloat      = 0x0003
	TagALaw       = 0x0006
	TagMuLaw      = 0x0007
	TagG723ADPCM  = 0x0014
	TagG7231      = 0x0042
	TagG7231Other = 0xA100
	tagExtensible = 0xFFFE
)

// A Format is the content of the format chunk.
type Format struct {
	// Tag names the coding. For an EXTENSIBLE file it is that of the subformat.
	Tag        int
	Channels   int
	Rate       int64
	BlockAlign int // bytes for one sample of all channels
	Bits       int // of one sample
	Extensible bool
}

func (w *walker) readFormat(size int64) (Format, error) {
	const plainBytes, extensibleBytes = 16, 40
	if size < plainBytes {
		return Format{}, w.refuse(fmt.Sprintf("the format chunk has only %d bytes", size))
	}
	body, err := w.peek(int(min(size, extensibleBytes)))
	if err != nil {
		return Format{}, err
	}
	field := func(at int) int { return int(w.order.Uint16(body[at:])) }
	f := Format{Tag: field(0), Channels: field(2), Rate: int64(w.order.Uint32(body[4:])), BlockAlign: field(12), Bits: field(14)}
	if f.Tag == tagExtensible {
		if size < extensibleBytes {
			return f, w.refuse("the EXTENSIBLE format chunk has no subformat")
		}
		// The subformat starts with the tag in 32 bits. Some RIFX writers swap only 16.
		f.Tag, f.Extensible = field(24)|field(26), true
	}
	return f, nil
}

var tagNames = map[int]string{
	TagPCM: "PCM", TagFloat: "floating-point PCM", TagALaw: "A-law", TagMuLaw: "µ-law",
	0x0002: "Microsoft ADPCM", 0x0010: "OKI ADPCM", 0x0011: "IMA ADPCM", 0x0020: "Yamaha ADPCM",
	0x0022: "TrueSpeech", 0x0031: "GSM 6.10", 0x0040: "G.721 ADPCM", 0x0045: "G.726 ADPCM", 0x0064: "G.726 ADPCM",
	0x0050: "MPEG audio (MP2)", 0x0055: "MP3", 0x00FF: "AAC", 0x028F: "G.722 ADPCM", 0x2000: "AC-3", 0xF1AC: "FLAC",
	TagG723ADPCM: "G.723 ADPCM", TagG7231: "G.723.1", TagG7231Other: "G.723.1",
}

// Name returns the name of the coding.
func (f Format) Name() string {
	if name, ok := tagNames[f.Tag]; ok {
		return name
	}
	return fmt.Sprintf("the unknown format 0x%04X", f.Tag)
}
