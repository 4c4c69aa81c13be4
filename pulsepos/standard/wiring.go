package standard

import "slices"

// A wiring says how the digits of an index become the codec's parameters. In most formats each
// parameter is just some bits of the digits.
type wiring struct {
	wires []wire
	// If these are set, they recode the digits on their way to the wires, and back.
	join, split func(digits) digits
}

// A wire carries some bits of a digit to their place in a parameter.
type wire struct {
	digit, low, width int
	parameter, at     int
}

// A span is so many bits of a digit, from bit low up.
type span struct{ digit, low, width int }

// wired makes each list of spans a parameter, the first span the most significant.
func wired(f *Format, parameters ...[]span) *Format {
	for i, spans := range parameters {
		at := 0
		for _, s := range slices.Backward(spans) {
			f.wiring.wires = append(f.wiring.wires, wire{s.digit, s.low, s.width, i, at})
			at += s.width
		}
		f.widths = append(f.widths, at)
	}
	return f
}

// each returns a parameter for each track t, of widths[t] bits from bit lows[t] up, or from bit 0.
func each(widths, lows []int) (parameters [][]span) {
	for t, width := range widths {
		s := span{t, 0, width}
		if lows != nil {
			s.low = lows[t]
		}
		parameters = append(parameters, []span{s})
	}
	return parameters
}

// cut returns the high parts of the tracks' indices, and then their low parts.
func cut(highs, lows []int) [][]span { return append(each(highs, lows), each(lows, nil)...) }

// words cuts a number, given as spans from its lowest bit up, into 16-bit parameters with the lowest first.
func words(number ...span) (parameters [][]span) {
	room := 0
	for _, s := range number {
		for s.width > 0 {
			if room == 0 {
				parameters, room = append(parameters, nil), 16
			}
			piece, last := span{s.digit, s.low, min(s.width, room)}, len(parameters)-1
			parameters[last] = slices.Insert(parameters[last], 0, piece)
			s.low += piece.width
			s.width -= piece.width
			room -= piece.width
		}
	}
	return parameters
}

func (g *wiring) write(dst []int, d *digits) {
	if g.join != nil {
		*d = g.join(*d)
	}
	clear(dst)
	for i := range g.wires {
		w := &g.wires[i]
		dst[w.parameter] |= int(field(d[w.digit], w.low, w.width) << (w.at & 63))
	}
}

func (g *wiring) read(d *digits, parameters []int) {
	for i := range g.wires {
		w := &g.wires[i]
		d[w.digit] |= field(uint64(parameters[w.parameter]), w.at, w.width) << (w.low & 63)
	}
	if g.split != nil {
		*d = g.split(*d)
	}
}
