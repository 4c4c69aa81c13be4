package main

import (
	"github.com/pulsecode/pulsecode/bitstream/g7231"
)

// g7231 writes random frames of every type, and frames at the edges of each field.
func (m *maker) g7231() {
	var random, edges []g7231.Frame
	for i := range 80 {
		kind := []g7231.Type{g7231.MPMLQ, g7231.ACELP, g7231.MPMLQ, g7231.SID, g7231.Untransmitted}[i%5]
		data := make([]byte, kind.FrameBytes())
		m.rng.Read(data)
		data[0] = data[0]&^3 | byte(kind)
		var f g7231.Frame
		_ = f.Parse(data) // some are invalid, as they should be
		random = append(random, f)
	}
	for _, kind := range []g7231.Type{g7231.MPMLQ, g7231.ACELP} {
		for _, lagCode := range []int{0, 39, 40, 123, 124} {
			for _, gainCode := range []int{0, 85*24 - 1, 85 * 24, 2048 + 85*24 - 1, 170*24 - 1, 170 * 24} {
				sub := g7231.Subframe{LagCode: lagCode, GainCode: gainCode}
				edges = append(edges, g7231.Frame{Type: kind, Subframes: [4]g7231.Subframe{sub, {LagCode: 3}, sub, {GainCode: gainCode}}})
			}
		}
	}
	edges = append(edges,
		g7231.Frame{Type: g7231.MPMLQ, LSP: 1<<24 - 1, Subframes: [4]g7231.Subframe{
			{Index: 593774, SignBits: 32, Grid: 1}, {Index: 142505, SignBits: 1}, {Index: 593775, SignBits: 63}, {Index: 142506, SignBits: 31},
		}},
		g7231.Frame{Type: g7231.ACELP, Subframes: [4]g7231.Subframe{{Index: 0o7777, Grid: 1, SignBits: 5}, {Index: 0o7000}, {Index: 0o0700, SignBits: 15}, {Index: 0o6666}}},
		g7231.Frame{Type: g7231.SID, LSP: 1, SIDGain: 63},
	)
	m.writeG7231("random", random)
	m.writeG7231("edges", edges)
}

func (m *maker) writeG7231(name string, frames []g7231.Frame) {
	var stream, records []byte
	for i, f := range frames {
		records = append(f.AppendJSON(records, int64(i), int64(len(stream))), '\n')
		var err error
		stream, err = f.Append(stream)
		check(err)
	}
	m.write("g7231/"+name+".g7231", stream)
	m.write("g7231/"+name+".jsonl", records)
}
