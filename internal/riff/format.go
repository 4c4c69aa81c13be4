package riff

import "fmt"

// The format tags that pulsecode reads or names.
const (
	TagPCM        = 0x0001
	TagFloat      = 0x0003
	TagALaw       = 0x0006
	TagMuLaw      = 0x0007
	TagG723ADPCM  = 0x0014
	tagExtensible = 0xFFFE
)

// The names of the codecs whose frames pulsecode reads from a WAV file, as Format.Name returns them.
const (
	NameAMR   = "AMR"
	NameAMRWB = "AMR-WB"
	NameG729  = "G.729"
)

// A Format is the content of the format chunk.
type Format struct {
	// Tag names the coding. For an EXTENSIBLE file it is that of the subformat.
	Tag        int
	Channels   int
	Rate       int64
	ByteRate   int64
	BlockAlign int // bytes for one sample of all channels
	Bits       int // of one sample
	Extensible bool
	// CoolEdit is that program's mark for floats under TagPCM.
	CoolEdit bool
}

func (w *walker) readFormat(size int64) (Format, error) {
	const leastBytes, plainBytes, markedBytes, extensibleBytes = 14, 16, 20, 40
	if size < leastBytes {
		return Format{}, w.refuse(fmt.Sprintf("the format chunk has only %d bytes", size))
	}
	var body [extensibleBytes]byte
	if n := int(min(size, extensibleBytes)); copy(body[:], w.look(n)) < n {
		return Format{}, w.refuse(cutShort)
	}
	field := func(at int) int { return int(w.order.Uint16(body[at:])) }
	f := Format{Tag: field(0), Channels: field(2), BlockAlign: field(12), Bits: field(14)}
	f.Rate, f.ByteRate = int64(w.order.Uint32(body[4:])), int64(w.order.Uint32(body[8:]))
	f.CoolEdit = f.Tag == TagPCM && size == markedBytes && field(plainBytes) == 2 && field(plainBytes+2) == 1
	if f.Bits == 0 && f.Channels > 0 {
		f.Bits = 8 * (f.BlockAlign / f.Channels)
	}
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
	TagG723ADPCM: "G.723 ADPCM",
	0x0038:       NameAMR, 0x0057: NameAMR, 0x0058: NameAMRWB, 0x0083: NameG729, 0x0133: NameG729, 0x0134: NameG729, 0x2222: NameG729,
}

// IsG7231 reports whether the tag is one for G.723.1: Microsoft's, Intel's, PTLib's or FFmpeg's.
func (f Format) IsG7231() bool {
	return f.Tag == 0x0042 || f.Tag == 0x0043 || f.Tag == 0x0111 || f.Tag == 0xA100
}

// IsNamed reports whether the coding has a name here.
func (f Format) IsNamed() bool { return tagNames[f.Tag] != "" || f.IsG7231() }

// Name returns the name of the coding.
func (f Format) Name() string {
	if f.IsG7231() {
		return "G.723.1"
	}
	if name, ok := tagNames[f.Tag]; ok {
		return name
	}
	return fmt.Sprintf("the unknown format 0x%04X", f.Tag)
}
