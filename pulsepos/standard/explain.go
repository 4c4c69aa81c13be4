package standard

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
)

// Explain returns the steps by which [Format.Rank] turns vector into parameters, as text for someone
// whose own program gets other parameters. The last line is the parameters. The wording of the other
// lines may change in a later release. The errors are those of Rank.
func (f *Format) Explain(vector []int) (string, error) {
	parameters := make([]int, len(f.widths))
	if err := f.Rank(parameters, vector); err != nil {
		return "", err
	}
	var lists [maxTracks]units
	l, err := f.read(&lists, parameters)
	if err != nil {
		return "", err
	}
	var d digits
	f.wiring.read(&d, parameters)

	p := new(page)
	if len(f.layouts) > 1 {
		p.say("The pulses fit layout %d. The layouts are numbered 0 to %d.", d[layoutDigit], len(f.layouts)-1)
	}
	names := digitNames{layoutDigit: "the layout"}
	for i := range l.tracks {
		names[i] = f.trackName(l, i)
		p.track(names[i], &l.tracks[i], lists[i], d[i])
	}
	if f.overlap != nil && f.overlap.drops(&lists, l) {
		p.say("A lone pulse is sent twice. The decoder lets the second replace the first.")
	}
	if f.wiring.join != nil {
		joined := f.wiring.join(d)
		names, d = f.wiring.explain(p, d, joined), joined
	}
	p.parameters(f, &names, &d, parameters)
	p.say("%s", list(parameters))
	return strings.TrimSuffix(p.String(), "\n"), nil
}

// trackName returns the standard's name for track i of l. The formats of narrow, which alone have two
// parameters and no join, number their pulses. The others number a track by its first slot.
func (f *Format) trackName(l *layout, i int) string {
	if len(f.widths) == 2 && f.wiring.join == nil {
		return fmt.Sprint("pulse ", i)
	}
	return fmt.Sprint("track ", l.tracks[i].slots[0])
}

// digitNames has what an explanation calls each of the digits.
type digitNames [len(digits{})]string

// A page is the text of an explanation, as it is written.
type page struct{ strings.Builder }

func (p *page) say(format string, values ...any) { fmt.Fprintf(&p.Builder, format+"\n", values...) }

// table prints indented rows that have tabs between their cells. It aligns each cell that ends in a tab to the right.
func (p *page) table(rows []string) {
	columns := tabwriter.NewWriter(p, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		_, _ = fmt.Fprintln(columns, "\t\t"+row) // a Builder never fails
	}
	_ = columns.Flush()
}

func list(values []int) string { return strings.Trim(fmt.Sprint(values), "[]") }

// abridged is list, but leaves out the middle of a long list that rises in even steps.
func abridged(slots []int) string {
	last := len(slots) - 1
	for i, slot := range slots {
		if last < 8 || slot != slots[0]+i*(slots[1]-slots[0]) {
			return list(slots)
		}
	}
	return fmt.Sprint(list(slots[:3]), " … ", slots[last])
}

func binaryText(value uint64, width int) string { return fmt.Sprintf("%0*b", width, value) }

// pulse returns the first pulse of u as slot:value.
func (t *track) pulse(u units) string { return fmt.Sprint(t.slots[u.position()], ":", u.sign()) }

// track explains the index of one track, whose pulses are u.
func (p *page) track(name string, t *track, u units, index uint64) {
	name = strings.ToUpper(name[:1]) + name[1:]
	if t.pulses == 0 {
		p.say("%s has no pulse.", name)
		return
	}
	p.say("%s has the slots %s, as its positions 0 to %d.", name, abridged(t.slots), len(t.slots)-1)
	t.rule.explain(p, t, u, index)
	p.say("    Its index is %d.", index)
}

// parameters shows which bits of the digits d make each parameter.
func (p *page) parameters(f *Format, names *digitNames, d *digits, parameters []int) {
	p.say("The parameters take these bits, the highest first. Bit 0 of a number is its lowest.")
	rows := []string{"parameter\tvalue\tbits\t  from"}
	for i, value := range parameters {
		head := fmt.Sprint(i, "\t", value)
		for _, w := range slices.Backward(f.wiring.wires) {
			if w.parameter != i || w.width == 0 {
				continue
			}
			which := fmt.Sprintf("bits %d to %d", w.low+w.width-1, w.low)
			if w.width == 1 {
				which = fmt.Sprint("bit ", w.low)
			}
			rows = append(rows, fmt.Sprintf("%s\t%s\t  %s, %s", head, binaryText(field(d[w.digit], w.low, w.width), w.width), names[w.digit], which))
			head = "\t"
		}
	}
	p.table(rows)
}
