package standard

import (
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/pulsecode/pulsecode/internal/sparse"
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/internal/counting"
)

// A Format is the way in which one standard sends the vectors of one codebook. It is immutable,
// and safe for use by many goroutines at once. Get one from [Lookup].
type Format struct {
	name    string
	slots   int
	widths  []int
	layouts []layout
	wiring  wiring

	overlap  *overlap   // nil if the tracks share no slot
	pairs    *pairTable // a fast path; nil for the formats that it does not serve
	warmUp   func()     // if set, makes the tables that speed the rules up
	books    []*pulsepos.Codebook
	pulses   int // unit pulses in a vector
	prepared sync.Once
}

// The limits of any format.
const maxSlots, maxTracks, maxUnits = 64, 5, 31

// The digits are what lies between the rules and the wiring: the index of each track, and at
// layoutDigit the number of the layout.
type digits [maxTracks + 1]uint64

const layoutDigit = maxTracks

var formats = sync.OnceValue(func() []*Format { return slices.Concat(amrNB(), amrWB(), g729(), evs(), evrcB()) })

// Names returns the names of all formats.
func Names() (names []string) {
	for _, f := range formats() {
		names = append(names, f.name)
	}
	return names
}

// Lookup returns the format that has the given name, such as "amr-wb-36". If the name is not
// one of the [Names], the error is [pulsepos.ErrShape].
func Lookup(name string) (*Format, error) {
	for _, f := range formats() {
		if f.name == name {
			f.prepared.Do(f.prepare)
			return f, nil
		}
	}
	return nil, fmt.Errorf("%w: there is no format %q; Names lists them, as in \"amr-wb-36\"", pulsepos.ErrShape, name)
}

// prepare makes the tables. It runs at the first Lookup, so a program pays only for the formats that it uses.
func (f *Format) prepare() {
	var books [][]pulsepos.Track
	for i := range f.layouts {
		books = append(books, f.layouts[i].prepare())
	}
	for _, t := range books[0] {
		f.pulses += t.Pulses
	}
	if f.overlap != nil {
		books = f.overlap.books(books[0][0].Slots, books[0][1].Slots)
	}
	if f.warmUp != nil {
		f.warmUp()
	}
	f.pairs = newPairTable(f)
	for _, tracks := range books {
		book, _ := pulsepos.NewTracks(f.slots, tracks...) // the shapes are constants, and valid
		f.books = append(f.books, book)
	}
}

// Name returns the format's name.
func (f *Format) Name() string { return f.name }

// Len returns the number of slots, which is the length of a vector.
func (f *Format) Len() int { return f.slots }

// Pulses returns the number of unit pulses that the parameters describe.
func (f *Format) Pulses() int { return f.pulses }

// Widths returns the number of bits in each parameter.
func (f *Format) Widths() []int { return slices.Clone(f.widths) }

// Bits returns the sum of the widths.
func (f *Format) Bits() int { return counting.Sum(f.widths) }

// Codebooks returns the vectors that the format can send, as codebooks of
// [pulsepos.NewTracks]. Most formats have one codebook. A format with a choice of tracks has
// several, and no vector is in two of them. A codebook's own index is not the format's.
func (f *Format) Codebooks() []*pulsepos.Codebook { return slices.Clone(f.books) }

// Size returns the number of vectors that the format can send, as a new big.Int.
func (f *Format) Size() *big.Int {
	size := new(big.Int)
	for _, book := range f.books {
		size.Add(size, book.Size())
	}
	return size
}

// Rank fills dst with the parameters of vector. Some formats have several sets of parameters for
// one vector. Rank gives the canonical set, which is what the standard's encoder writes when it
// lists the pulses in ascending order. If the vector is in none of the [Format.Codebooks], the
// error is [pulsepos.ErrVector].
func (f *Format) Rank(dst, vector []int) error {
	if err := f.checkVector(vector); err != nil {
		return err
	}
	// Each value is written, and kept if it is not zero. A branch would be mispredicted at each pulse.
	var pulses [maxSlots]pulsepos.Pulse
	count := 0
	for slot, value := range vector {
		pulses[count%maxSlots] = pulsepos.Pulse{Slot: slot, Value: value}
		count += int(min(uint(value), 1))
	}
	return f.RankSparse(dst, pulses[:count])
}

// RankSparse is [Format.Rank] for a list of pulses. They may be in any order, and those
// that share a slot add up, so a list of unit pulses will do.
func (f *Format) RankSparse(dst []int, pulses []pulsepos.Pulse) error {
	if len(dst) != len(f.widths) || len(dst) == 0 {
		return fmt.Errorf("%w: room for %d parameters, want %d", pulsepos.ErrVector, len(dst), len(f.widths))
	}
	if f.pairs != nil && f.pairs.rank(dst, pulses, f.slots) {
		return nil
	}
	if !areSummed(pulses, f.slots) {
		return f.sumAndRank(dst, pulses)
	}
	var sorted byTrack
	for i := range f.layouts {
		l := &f.layouts[i]
		sorted.sort(l, pulses)
		if f.overlap != nil {
			f.overlap.share(&sorted, l)
		}
		if sorted.counts != l.counts {
			continue
		}
		d := digits{layoutDigit: uint64(i)}
		for j := range l.tracks {
			t := &l.tracks[j]
			d[j] = t.rule.write(sorted.units[j], t.pulses)
		}
		f.wiring.write(dst, &d)
		return nil
	}
	return f.whyInvalid(pulses)
}

// areSummed reports whether the pulses' slots ascend and are below n, so that none is listed twice,
// and whether every value is within ±maxUnits.
func areSummed(pulses []pulsepos.Pulse, n int) bool {
	last := -1
	for _, p := range pulses {
		if p.Slot <= last || uint(p.Value+maxUnits) > 2*maxUnits {
			return false
		}
		last = p.Slot
	}
	return last < n
}

// sumAndRank adds the pulses up, and ranks the vector.
func (f *Format) sumAndRank(dst []int, pulses []pulsepos.Pulse) error {
	var vector [maxSlots]int
	for _, p := range pulses {
		if p.Slot < 0 || p.Slot >= f.slots {
			return fmt.Errorf("%w: slot %d is outside 0 to %d", pulsepos.ErrVector, p.Slot, f.slots-1)
		}
		sum, fits := sparse.CheckedAdd(vector[p.Slot], p.Value)
		if !fits {
			return fmt.Errorf("%w: the values in slot %d overflow", pulsepos.ErrVector, p.Slot)
		}
		vector[p.Slot] = sum
	}
	for slot, value := range vector[:f.slots] {
		if value < -maxUnits || value > maxUnits {
			return fmt.Errorf("%w: slot %d has more than the %d pulses of %s", pulsepos.ErrVector, slot, f.pulses, f.name)
		}
	}
	return f.Rank(dst, vector[:f.slots])
}

// Unrank fills dst with the vector of the parameters, exactly as the standard's decoder
// makes it. Pulses may cancel, which leaves a vector that no encoder sends. For parameters
// that the standard does not define, the error is [pulsepos.ErrIndex].
func (f *Format) Unrank(dst, parameters []int) error {
	if f.pairs != nil && len(dst) == f.slots && len(parameters) == len(f.widths) && f.pairs.unrank(dst, parameters) {
		return nil
	}
	return f.unrank(dst, parameters)
}

func (f *Format) unrank(dst, parameters []int) error {
	if err := f.checkVector(dst); err != nil {
		return err
	}
	var lists [maxTracks]units
	l, err := f.read(&lists, parameters)
	if err != nil {
		return err
	}
	clear(dst)
	for i := range l.tracks {
		t, list := &l.tracks[i], lists[i]
		for range t.pulses {
			dst[t.slots[list.position()]] += list.sign()
			list = list.rest()
		}
	}
	if f.overlap != nil && f.overlap.drops(&lists, l) {
		dst[l.tracks[0].slots[lists[0].position()]] -= lists[0].sign()
	}
	return nil
}

// UnrankSparse is [Format.Unrank] for a list of pulses. It appends the values that are
// not zero to dst, by ascending slot. It appends at most [Format.Pulses] of them.
func (f *Format) UnrankSparse(dst []pulsepos.Pulse, parameters []int) ([]pulsepos.Pulse, error) {
	var vector [maxSlots]int
	if err := f.Unrank(vector[:f.slots], parameters); err != nil {
		return dst, err
	}
	for slot, value := range vector[:f.slots] {
		if value != 0 {
			dst = append(dst, pulsepos.Pulse{Slot: slot, Value: value})
		}
	}
	return dst, nil
}

func (f *Format) checkVector(vector []int) error {
	if len(vector) != f.slots {
		return fmt.Errorf("%w: %d values, want %d", pulsepos.ErrVector, len(vector), f.slots)
	}
	return nil
}

// read fills lists with the pulses that the parameters give each track, and returns their layout.
func (f *Format) read(lists *[maxTracks]units, parameters []int) (*layout, error) {
	if len(parameters) != len(f.widths) || len(parameters) == 0 {
		return nil, fmt.Errorf("%w: %d parameters, want %d", pulsepos.ErrIndex, len(parameters), len(f.widths))
	}
	for i, width := range f.widths {
		if parameters[i]>>uint(width&31) != 0 {
			return nil, fmt.Errorf("%w: parameter %d is %d, outside 0 to %d", pulsepos.ErrIndex, i, parameters[i], 1<<width-1)
		}
	}
	var d digits
	f.wiring.read(&d, parameters)
	// Only g729e-44 has values to spare, and its decoder takes them as the last layout.
	l := &f.layouts[min(d[layoutDigit], uint64(len(f.layouts)-1))]
	for i := range l.tracks {
		t := &l.tracks[i]
		if d[i] >= t.indices {
			return nil, fmt.Errorf("%w: it gives track %d the index %d, and the last is %d", pulsepos.ErrIndex, i, d[i], t.indices-1)
		}
		lists[i] = t.rule.read(d[i], t.pulses)
	}
	return l, nil
}

// whyInvalid returns the error for pulses that no layout holds. They must pass areSummed.
func (f *Format) whyInvalid(pulses []pulsepos.Pulse) error {
	total := 0
	for _, p := range pulses {
		total += max(p.Value, -p.Value)
	}
	switch {
	case total != f.pulses:
		return fmt.Errorf("%w: the sizes sum to %d, want %d", pulsepos.ErrVector, total, f.pulses)
	case len(f.books) > 1:
		return fmt.Errorf("%w: no choice of tracks that %s has puts the pulses in those slots", pulsepos.ErrVector, f.name)
	}
	return f.books[0].RankSparseBig(new(big.Int), pulses)
}
