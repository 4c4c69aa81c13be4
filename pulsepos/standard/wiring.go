package standard

import "slices"

// A wiring says how the digits, which are the tracks' indices, become the codec's parameters. In most
// formats each parameter is just some bits of the digits. For example, amr-nb-35 cuts each track's
// 7 bits in two, and sends the five high parts first:
//
//	digit 0: | 4 bits | 3 bits |    digit 1: | 4 bits | 3 bits |    …
//	parameter:   0        5                      1        6
type wiring struct {
	wires []wire
	// Some formats combine the digits by arithmetic first. Then join does that, and split undoes it.
	join, split func(digits) digits
	// explain shows how join turns before into after, and returns a name for each digit of after.
	explain func(p *page, before, after digits) digitNames
}

// A wire carries width bits of a digit, from bit low up, into a parameter, from bit at up.
type wire struct {
	digit, low, width int
	parameter, at     int
}

// A span is width bits of a digit, from bit low up.
type span struct{ digit, low, width int }

// wired gives f a parameter for each list of spans, and returns f. The first span of a list is the most significant.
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

// each returns a parameter for each track t. It has widths[t] bits of the track's index, from bit
// lows[t] up. If lows is nil, it starts at bit 0.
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

// cut divides the index of each track t into highs[t] high bits and lows[t] low bits. It returns all the
// high parts, and then all the low parts.
func cut(highs, lows []int) [][]span { return append(each(highs, lows), each(lows, nil)...) }

// words cuts a long number into 16-bit parameters, with the lowest word first. The number is given as
// spans, from its lowest bit up.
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
