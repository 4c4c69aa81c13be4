package standard

// A UnitPulse is one pulse as the parameters send it, before it is added to the others in its slot.
type UnitPulse struct {
	// Track counts the format's tracks from 0, in the order in which the parameters send them.
	Track int
	Slot  int
	// Sign is +1 or −1.
	Sign int
}

// UnrankUnits appends to dst the [Format.Pulses] unit pulses of the parameters, track by track.
// Unlike [Format.Unrank], it keeps apart two pulses that share a slot, even if they cancel.
func (f *Format) UnrankUnits(dst []UnitPulse, parameters []int) ([]UnitPulse, error) {
	var lists [maxTracks]units
	l, err := f.read(&lists, parameters)
	if err != nil {
		return dst, err
	}
	for i := range l.tracks {
		t, list := &l.tracks[i], lists[i]
		for range t.pulses {
			dst = append(dst, UnitPulse{Track: i, Slot: t.slots[list.position()], Sign: list.sign()})
			list = list.rest()
		}
	}
	return dst, nil
}
