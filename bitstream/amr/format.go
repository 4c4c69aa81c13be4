package amr

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Format is what the SDP says of a payload type: the codec of its rtpmap line, and the parameters
// of its fmtp line (RFC 4867, section 8.1). The zero Format is AMR without any parameters.
type Format struct {
	Codec Codec
	// Packing is OctetAligned for octet-align=1.
	Packing Packing
	// ModeSet lists the speech modes that may be sent, counting from 0 for the codec's lowest rate.
	// An empty list allows all.
	ModeSet []int

	// The other fields bind the encoder or the sender. This package only reads and writes them.

	// ModeChangePeriod is 2 if the mode may change only at every second frame, and ModeChangeCapability
	// is 2 if this side can keep to that. Each is 0 if the line lacks it, which means the same as 1.
	ModeChangePeriod, ModeChangeCapability int
	// ModeChangeNeighbor says that the mode should change only to its neighbour in the ModeSet.
	ModeChangeNeighbor bool
	// MaxRedundancy is max-red: the most milliseconds from a frame to its last repetition. It is
	// nil if there is no limit.
	MaxRedundancy *int
}

// ParseFmtp returns the Format of a codec with the parameters of an fmtp line, such as
// "octet-align=1; mode-set=0,2,7". The line may still have its start, "a=fmtp:96 " or "96 ".
//
// CRCs, robust sorting and interleaving are [errors.ErrUnsupported]. A value that is out of range is
// [ErrField]. A parameter that RFC 4867 does not define is ignored, as the RFC demands.
func ParseFmtp(codec Codec, line string) (Format, error) {
	if err := codec.check(); err != nil {
		return Format{}, err
	}
	line = strings.TrimPrefix(strings.TrimPrefix(strings.TrimSpace(line), "a="), "fmtp:")
	line = strings.TrimLeft(line, "0123456789")
	f := Format{Codec: codec}
	for _, parameter := range strings.Split(line, ";") {
		name, value, _ := strings.Cut(parameter, "=")
		if err := f.set(strings.ToLower(strings.TrimSpace(name)), strings.TrimSpace(value)); err != nil {
			return Format{}, fmt.Errorf("%.60q: %w", strings.TrimSpace(parameter), err)
		}
	}
	return f, nil
}

func (f *Format) set(name, value string) (err error) {
	var number int
	switch name {
	case "octet-align":
		number, err = parseSwitch(value)
		f.Packing = Packing(number)
	case "mode-set":
		err = f.setModes(value)
	case "mode-change-period":
		f.ModeChangePeriod, err = parseNumber(value, 1, 2)
	case "mode-change-capability":
		f.ModeChangeCapability, err = parseNumber(value, 1, 2)
	case "mode-change-neighbor":
		number, err = parseSwitch(value)
		f.ModeChangeNeighbor = number == 1
	case "max-red":
		number, err = parseNumber(value, 0, 65535)
		f.MaxRedundancy = &number
	case "crc", "robust-sorting", "interleaving":
		if value != "0" {
			err = fmt.Errorf("%w: this option changes the layout of the payloads", errors.ErrUnsupported)
		}
	}
	return err
}

func (f *Format) setModes(list string) error {
	f.ModeSet = nil
	for _, text := range strings.Split(list, ",") {
		mode, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || !isSpeechMode(f.Codec, mode) {
			return fmt.Errorf("%w: %.20q is no speech mode of %v", ErrField, text, f.Codec)
		}
		f.ModeSet = append(f.ModeSet, mode)
	}
	return nil
}

// parseSwitch reads 0 or 1. A name without a value means 1, as in the drafts that older phones follow.
func parseSwitch(value string) (int, error) {
	if value == "" {
		return 1, nil
	}
	return parseNumber(value, 0, 1)
}

func parseNumber(value string, lowest, highest int) (int, error) {
	number, err := strconv.Atoi(value)
	if err != nil || number < lowest || number > highest {
		return 0, fmt.Errorf("%w: want a number from %d to %d", ErrField, lowest, highest)
	}
	return number, nil
}

// Fmtp returns the parameters of the fmtp line, as they follow "a=fmtp:96 " and as pion's SDPFmtpLine
// holds them. It leaves out those that have their zero value, so the result may be empty.
func (f Format) Fmtp() string {
	var parameters []string
	if f.Packing == OctetAligned {
		parameters = append(parameters, "octet-align=1")
	}
	if len(f.ModeSet) > 0 {
		modes := make([]string, len(f.ModeSet))
		for i, mode := range f.ModeSet {
			modes[i] = strconv.Itoa(mode)
		}
		parameters = append(parameters, "mode-set="+strings.Join(modes, ","))
	}
	if f.ModeChangePeriod != 0 {
		parameters = append(parameters, fmt.Sprint("mode-change-period=", f.ModeChangePeriod))
	}
	if f.ModeChangeCapability != 0 {
		parameters = append(parameters, fmt.Sprint("mode-change-capability=", f.ModeChangeCapability))
	}
	if f.ModeChangeNeighbor {
		parameters = append(parameters, "mode-change-neighbor=1")
	}
	if f.MaxRedundancy != nil {
		parameters = append(parameters, fmt.Sprint("max-red=", *f.MaxRedundancy))
	}
	return strings.Join(parameters, "; ")
}

func (f *Format) allows(mode int) bool {
	return len(f.ModeSet) == 0 || slices.Contains(f.ModeSet, mode)
}
