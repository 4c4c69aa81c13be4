package ranking

import (
	"cmp"
	"fmt"
	"io"
	"math/big"
	"slices"
	"sort"
	"strings"

	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// A budget is the bits that a designer has, and the slots that they must cover.
type budget struct{ bits, slots int }

// The limits of a budget keep the answer within seconds.
const maxBudgetBits, maxBudgetSlots = 4096, 1 << 16

// Fits writes the largest shape of each signed code that has the given number of slots and fits in bits,
// and the standards' formats that do.
func Fits(w io.Writer, bits, slots int) error {
	if bits < 1 || bits > maxBudgetBits || slots < 1 || slots > maxBudgetSlots {
		return fmt.Errorf("--bits %d -n %d: give 1 to %d bits, and 1 to %d slots", bits, slots, maxBudgetBits, maxBudgetSlots)
	}
	b := budget{bits, slots}
	pulses := b.pulses()
	codes := slices.Concat(b.stacked(), b.tracks(), pulses, b.codebook(pulses), b.formats())
	if len(codes) == 0 {
		_, err := fmt.Fprintf(w, "Nothing fits: one pulse in %d slots takes %d bits.\n", slots, big.NewInt(2*int64(slots)-1).BitLen())
		return err
	}
	rows := []string{"pulses\tbits\tunused\tflags"}
	for _, code := range codes {
		rows = append(rows, fmt.Sprint(code.Pulses(), "\t", code.Bits(), "\t", bits-code.Bits(), "\t", code.Flags()))
	}
	return table(w, rows)
}

// build returns a code of b's slots, if that exists and fits.
func (b budget) build(name, shape string) (code codespec.Code, fits bool) {
	code, err := codespec.Parse(name, "", fmt.Sprintf("n=%d %s", b.slots, shape)).Build()
	return code, err == nil && code.Bits() <= b.bits
}

// last returns the code of the last shape from 1 to most that fits, if there is one. The shapes must grow.
func (b budget) last(name string, most int, shape func(int) string) []codespec.Code {
	count := sort.Search(most, func(i int) bool {
		_, fits := b.build(name, shape(i+1))
		return !fits
	})
	if count == 0 {
		return nil
	}
	code, _ := b.build(name, shape(count))
	return []codespec.Code{code}
}

// mostUnits returns the most unit pulses that are worth trying on slots. On one slot, more would give no more vectors.
func mostUnits(slots int) int {
	if slots == 1 {
		return 1
	}
	return pulsepos.MaxLen
}

func (b budget) stacked() (codes []codespec.Code) {
	for _, largest := range b.last("stacked", mostUnits(b.slots), func(k int) string { return fmt.Sprint("k=", k) }) {
		for _, name := range []string{"stacked", "pvq", "mpvq"} {
			code, _ := b.build(name, fmt.Sprint("k=", largest.K))
			codes = append(codes, code)
		}
	}
	return codes
}

// tracks spreads the pulses evenly over two to eight tracks, with at least one on each.
func (b budget) tracks() (codes []codespec.Code) {
	for count := 2; count <= min(8, b.slots/2); count++ {
		codes = append(codes, b.last("tracks", pulsepos.MaxLen, func(step int) string {
			total, pulses := count-1+step, make([]int, count)
			for t := range pulses {
				pulses[t] = (total + count - 1 - t) / count
			}
			return "tracks=" + textio.Join(pulses, ",")
		})...)
	}
	return codes
}

// pulses gives the most pulses of one size, and then for each of a few fewer the most sizes that those can have.
func (b budget) pulses() (codes []codespec.Code) {
	const fewer = 3
	// Past two thirds of the slots, more pulses of one size have fewer vectors.
	codes = b.last("pulses", (2*b.slots+2)/3, func(k int) string { return fmt.Sprintf("k=%d max-amplitude=1", k) })
	if len(codes) == 0 {
		return nil
	}
	for k := codes[0].K; k > max(codes[0].K-fewer, 1); k-- {
		sized := b.last("pulses", pulsepos.MaxSlots, func(top int) string { return fmt.Sprintf("k=%d max-amplitude=%d", k, top) })
		if sized[0].MaxAmplitude > codes[len(codes)-1].MaxAmplitude {
			codes = append(codes, sized...)
		}
	}
	return codes
}

// codebook starts with the most pulses of one size, which are the first of units, and fills the bits that those leave with more histograms:
// those with the most pulses first, and with as few pulses of 2 as can be.
func (b budget) codebook(units []codespec.Code) (codes []codespec.Code) {
	const histograms, depth = 4, 3
	if len(units) == 0 {
		return nil
	}
	var lists []string
	for pulses := units[0].K; pulses > max(units[0].K-depth, 0); pulses-- {
		for twos := 0; twos < min(pulses, depth) && len(lists) < histograms; twos++ {
			sizes := slices.Concat(slices.Repeat([]int{2}, twos), slices.Repeat([]int{1}, pulses-twos))
			more := append(slices.Clone(lists), textio.Join(sizes, ","))
			if code, fits := b.build("codebook", "amplitudes="+strings.Join(more, "/")); fits {
				lists, codes = more, []codespec.Code{code}
			}
		}
	}
	return codes
}

func (b budget) formats() (codes []codespec.Code) {
	for _, name := range standard.Names() {
		if code, _ := (codespec.Spec{Code: name}).Build(); code.Len() == b.slots && code.Bits() <= b.bits {
			codes = append(codes, code)
		}
	}
	slices.SortStableFunc(codes, func(x, y codespec.Code) int { return cmp.Compare(y.Bits(), x.Bits()) })
	return codes
}
