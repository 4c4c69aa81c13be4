package codespec

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// trackSlots is the one key that a shape may leave out. Tracks without it are evenly interleaved.
const trackSlots = "track-slots"

// A Shape is a Spec's, parsed. It has what the code takes of these.
type Shape struct {
	N, K, MaxAmplitude int
	// Lists has the counts, the category or the pulses of the tracks, or each list of amplitudes.
	Lists [][]int
	// Tracks has the slots and the pulses of each track, once the code tracks is built.
	Tracks []pulsepos.Track
	Order  pulsepos.Order

	onTracks bool // Lists counts pulses
}

// Units returns the number of unit pulses that a signed code stacks, or else its K.
func (s Shape) Units() int64 {
	units := int64(s.K)
	if s.onTracks {
		for _, pulses := range s.Lists[0] {
			units += int64(min(max(pulses, 0), pulsepos.MaxSlots))
		}
	}
	return units
}

// LargestAmplitude returns the largest amplitude that the shape of a signed code names.
func (s Shape) LargestAmplitude() int {
	return slices.Max(append(slices.Concat(s.Lists...), s.MaxAmplitude))
}

// numbers returns the fields of s that hold one number, by their keys.
func (s *Shape) numbers() map[string]*int {
	return map[string]*int{"n": &s.N, "k": &s.K, "max-amplitude": &s.MaxAmplitude}
}

// Interleaved reports whether track t of T has just the slots t, t+T, and so on.
func (s Shape) Interleaved() bool {
	slots := 0
	for t, track := range s.Tracks {
		if slices.ContainsFunc(track.Slots, func(slot int) bool { return slot%len(s.Tracks) != t }) {
			return false
		}
		slots += len(track.Slots)
	}
	return s.Tracks == nil || slots == s.N
}

func (s Spec) parseShape(k kind) (parsed Shape, err error) {
	values := maps.Clone(s.Shape)
	var slots [][]int
	if text, given := values[trackSlots]; given && s.Takes("tracks") {
		delete(values, trackSlots)
		if slots, err = parseLists(trackSlots, strings.Split(text, "/")); err != nil {
			return parsed, err
		}
		if _, given := values["n"]; !given {
			highest := slices.Max(append(slices.Concat(slots...), 0))
			values["n"] = strconv.Itoa(min(highest, pulsepos.MaxLen) + 1)
		}
	}
	if err := k.checkKeys(values); err != nil {
		return parsed, err
	}
	for _, key := range k.shape {
		if err := parsed.set(key, values[key]); err != nil {
			return parsed, err
		}
	}
	if slots != nil && len(slots) != len(parsed.Lists[0]) {
		return parsed, fmt.Errorf("--tracks has the pulses of %d tracks, and --track-slots the slots of %d; put / between the tracks' slots",
			len(parsed.Lists[0]), len(slots))
	}
	parsed.onTracks = s.Takes("tracks")
	for t := range slots {
		parsed.Tracks = append(parsed.Tracks, pulsepos.Track{Slots: slots[t], Pulses: parsed.Lists[0][t]})
	}
	return parsed, nil
}

// checkKeys returns an error unless values has just the keys that k needs.
func (k kind) checkKeys(values map[string]string) error {
	_, hasSlots := values[trackSlots]
	switch {
	case slices.Equal(slices.Sorted(maps.Keys(values)), slices.Sorted(slices.Values(k.shape))):
		return nil
	case k.shape == nil:
		return fmt.Errorf("the format %s has its own shape, so leave out the shape flags", k.name)
	case hasSlots:
		return errors.New("--track-slots is for --code tracks, with --tracks")
	}
	var flags []string
	for _, key := range k.shape {
		flags = append(flags, flagOf(key))
	}
	return fmt.Errorf("the code %s needs %s and no other shape flag", k.name, strings.Join(flags, " and "))
}

func (s *Shape) set(key, text string) error {
	texts := []string{text}
	if key == "amplitudes" {
		texts = strings.Split(text, "/")
	}
	lists, err := parseLists(key, texts)
	switch number := s.numbers()[key]; {
	case err != nil:
		return err
	case number == nil:
		s.Lists = lists
	case len(lists[0]) != 1:
		return fmt.Errorf("%s: %q is not one whole number", key, text)
	default:
		*number = lists[0][0]
	}
	return nil
}

func parseLists(key string, texts []string) (lists [][]int, err error) {
	for _, text := range texts {
		values, err := textio.Ints(strings.Trim(text, "( )")) // a shape has no negative numbers
		if err != nil {
			return nil, fmt.Errorf("%s: %w", key, err)
		}
		lists = append(lists, values)
	}
	return lists, nil
}
