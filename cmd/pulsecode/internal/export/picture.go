package export

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/chart"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

const (
	slotSteps = "Every path starts at the top left and ends at a ring. Each step to the right is an empty slot. " +
		"Each step down is a pulse, and adds its weight."
	// mostListed is the most numbers that a note spells out.
	mostListed = 24
)

// pictureOf says what the picture of a code shows. trellises are those of the code that have a row.
func pictureOf(code codespec.Code, trellises []pulsepos.Trellis) []chart.Trellis {
	if len(trellises) == 0 {
		return nil
	}
	switch values := code.Values(); {
	case code.Tracks != nil:
		return ofTracks(code.Tracks)
	case values == codespec.Symbols:
		return ofSymbols(code.Lists[0], trellises)
	case values == codespec.DistinctSlots:
		return []chart.Trellis{ofCombination(trellises[0], code.Order)}
	case values == codespec.RepeatedSlots:
		return []chart.Trellis{ofMultiset(code, trellises[0])}
	case values == codespec.Counts:
		return []chart.Trellis{ofComposition(code, trellises[0])}
	}
	return []chart.Trellis{ofGroups(code, trellises)}
}

// An example is a trellis with a path in it.
type example struct {
	chart.Trellis
	slots []int // of the path's pulses
	order pulsepos.Order
}

// newExample lays the trellises over each other. They have the same slots, and ever more pulses. An entry
// does not depend on the number of pulses, so they agree where they overlap. The path spreads the most pulses evenly.
func newExample(order pulsepos.Order, trellises ...pulsepos.Trellis) *example {
	last := trellises[len(trellises)-1]
	e := &example{order: order, Trellis: chart.Trellis{Across: "empty slots", Down: "pulses", Slots: last.Slots()}}
	for _, t := range trellises {
		e.Pulses = append(e.Pulses, t.Rows())
	}
	e.Weight = func(row, column int) *big.Int {
		if order != pulsepos.Colex {
			row, column = last.Rows()-1-row, last.Columns()-1-column
		}
		return anatomy.Binomial(row+column, row+1)
	}
	for row := range last.Rows() {
		column := int(int64(last.Columns()) * int64(row+1) / int64(last.Rows()+1))
		e.Path = append(e.Path, column)
		e.slots = append(e.slots, row+column)
		e.Marks = append(e.Marks, fmt.Sprint("slot ", row+column))
	}
	return e
}

// sum works out the path, which stands for what. In lex order it also counts from the other end.
func (e *example) sum(what string) string {
	var terms []string
	sum := new(big.Int)
	for row, column := range e.Path {
		weight := e.Weight(row, column)
		sum.Add(sum, weight)
		terms = append(terms, weight.String())
	}
	worked := sum.String()
	if len(terms) > 1 && len(terms) <= mostListed {
		worked = strings.Join(terms, " + ") + " = " + worked
	}
	words := fmt.Sprintf("The orange path is %s. The sum of its weights is %s.", what, worked)
	if e.order != pulsepos.Lex {
		return words
	}
	last := anatomy.Plus(anatomy.Binomial(e.Slots, len(e.Path)), -1)
	return words + fmt.Sprintf(" Lex order counts back from the last index, so the index is %v − %v = %v.", last, sum, new(big.Int).Sub(last, sum))
}

// indexNotes is sum for a code whose index comes from this path alone.
func (e *example) indexNotes(what string) []string {
	const turned = "This order takes the slots from the other end. So the weights are those of the .csv table, from its last row and column back."
	switch e.order {
	case pulsepos.Colex:
		return []string{e.sum(what) + " That is the index."}
	case pulsepos.RevLex:
		return []string{turned, e.sum(what) + " That is the index."}
	}
	return []string{turned, e.sum(what)}
}

// listed returns values as text, with a gap if they are many.
func listed(values []int) string {
	if len(values) > mostListed {
		return textio.Format(values[:mostListed-1]) + " … " + fmt.Sprint(values[len(values)-1])
	}
	return textio.Format(values)
}

func (e *example) selection() string { return "the selection " + listed(e.slots) }

func ofCombination(t pulsepos.Trellis, order pulsepos.Order) chart.Trellis {
	e := newExample(order, t)
	e.Title = fmt.Sprintf("The trellis of %d of %d, in %v order", t.Rows(), t.Slots(), order)
	e.Notes = append([]string{slotSteps}, e.indexNotes(e.selection())...)
	return e.Trellis
}

func ofMultiset(code codespec.Code, t pulsepos.Trellis) chart.Trellis {
	e := newExample(pulsepos.Colex, t)
	e.Title = fmt.Sprintf("The trellis of %s on %s that may repeat", console.Plural(code.K, "pulse"), console.Plural(code.N, "slot"))
	e.Across = "slot"
	for row, slot := range e.Path {
		e.Marks[row] = fmt.Sprint("slot ", slot)
	}
	e.Notes = append([]string{"Every path starts at the top left and ends at the ring. Each step to the right moves on to the next slot. " +
		"Each step down is a pulse in that slot, and adds its weight."}, e.indexNotes("the selection "+listed(e.Path))...)
	return e.Trellis
}

func ofComposition(code codespec.Code, t pulsepos.Trellis) chart.Trellis {
	order, steps := code.Order, "Every path starts at the top left and ends at the ring. Each step to the right adds one to a count. "+
		"Each step down ends that count, and adds its weight. The last count is what is left."
	if code.Order == pulsepos.Colex {
		order = pulsepos.Lex
		steps += " Colex order is lex order on the counts read backward, so the path starts with the vector's last count."
	}
	e := newExample(order, t)
	e.Title = fmt.Sprintf("The trellis of %d counts that sum to %d, in %v order", code.N, code.K, code.Order)
	e.Across, e.Down = "sum of the counts", "counts"
	var counts []int
	before := 0
	for row, column := range e.Path {
		counts = append(counts, column-before)
		e.Marks[row] = fmt.Sprint("count ", column-before)
		before = column
	}
	counts = append(counts, code.K-before)
	if code.Order == pulsepos.Colex {
		slices.Reverse(counts)
	}
	e.Notes = append([]string{steps}, e.indexNotes("the vector "+listed(counts))...)
	return e.Trellis
}

// ofSymbols draws the split order, which has a trellis for each symbol whose count is not 0.
func ofSymbols(counts []int, trellises []pulsepos.Trellis) (list []chart.Trellis) {
	weight := big.NewInt(1)
	for symbol, count := range counts {
		if count == 0 {
			continue
		}
		t := trellises[len(list)]
		e := newExample(pulsepos.Colex, t)
		e.Title = fmt.Sprintf("Symbol %d: %d of the %s that lower symbols leave", symbol, count, console.Plural(t.Slots(), "slot"))
		e.Across, e.Down = "slots with a higher symbol", "taken"
		if list == nil {
			e.Notes = []string{"Every path starts at the top left and ends at the ring. Each step to the right is a slot with a higher symbol. " +
				"Each step down is a slot with this symbol, and adds its weight."}
		}
		e.Notes = append(e.Notes, e.sum(e.selection())+fmt.Sprintf(" That sum, times %v, is added to the index.", weight))
		weight.Mul(weight, anatomy.Binomial(t.Slots(), t.Rows()))
		list = append(list, e.Trellis)
	}
	return list
}

// pulsesOf says how many pulses a path of e has.
func (e *example) pulsesOf() string {
	fewest, most := e.Pulses[0], e.Pulses[len(e.Pulses)-1]
	if fewest == most {
		return console.Plural(most, "pulse")
	}
	return fmt.Sprintf("%d to %d pulses", fewest, most)
}

// positionsNote says where the sum of a path stands in the index of a signed code on n slots.
func positionsNote(index string, n int) string {
	return fmt.Sprintf("That sum numbers the positions. With d pulses, %s is offset + (amplitudes · 2^d + signs) · C(%d, d) + positions.", index, n)
}

// ofGroups draws a code that has histograms or categories.
func ofGroups(code codespec.Code, trellises []pulsepos.Trellis) chart.Trellis {
	e := newExample(pulsepos.Colex, trellises...)
	e.Title = fmt.Sprintf("The trellis of %s on %s", e.pulsesOf(), console.Plural(code.N, "slot"))
	e.Notes = []string{slotSteps + " Any value that is not zero is one pulse.", e.sum(e.selection()), positionsNote("the index", code.N)}
	if !code.Signed() {
		e.Notes = []string{slotSteps + " Any slot that repeats is one pulse.", e.sum(e.selection()),
			"That sum numbers the different slots. The index also tells how they repeat: pulsecode rank --explain shows its terms."}
	}
	return e.Trellis
}

// ofTracks draws one trellis for all the tracks that have equally many slots and pulses.
func ofTracks(tracks []pulsepos.Track) (list []chart.Trellis) {
	var alike [][]int // the numbers of the tracks of each trellis
	for number, track := range tracks {
		i := slices.IndexFunc(alike, func(numbers []int) bool {
			return tracks[numbers[0]].Pulses == track.Pulses && len(tracks[numbers[0]].Slots) == len(track.Slots)
		})
		if i >= 0 {
			alike[i] = append(alike[i], number)
		} else if track.Pulses > 0 {
			alike = append(alike, []int{number})
		}
	}
	for _, numbers := range alike {
		first := tracks[numbers[0]]
		e := newExample(pulsepos.Colex, anatomy.TrackCode(first).Plain.Trellises()...)
		e.Title = fmt.Sprintf("Track %d", numbers[0])
		if len(numbers) > 1 {
			e.Title = "Tracks " + strings.ReplaceAll(listed(numbers), " ", ", ")
		}
		e.Title += fmt.Sprintf(": %s on %s", console.Plural(first.Pulses, "unit pulse"), console.Plural(len(first.Slots), "slot"))
		e.Across = "empty slots of the track"
		for row, place := range e.slots {
			e.slots[row] = first.Slots[place]
			e.Marks[row] = fmt.Sprint("slot ", first.Slots[place])
		}
		var members []string
		for _, number := range numbers[:min(len(numbers), mostListed)] {
			members = append(members, fmt.Sprintf("Track %d has the slots %s.", number, listed(tracks[number].Slots)))
		}
		e.Notes = []string{strings.Join(members, " ")}
		if list == nil {
			e.Notes = append(e.Notes, slotSteps+" Pulses that share a slot count as one.")
		}
		e.Notes = append(e.Notes, e.sum(fmt.Sprintf("%s of track %d", e.selection(), numbers[0])), positionsNote("the track's index", len(first.Slots)))
		list = append(list, e.Trellis)
	}
	return list
}
