package export

import (
	_ "embed"
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"
	"text/template"

	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/testvectors"
)

// packedText is the C that reads the packed cases. Its comments give their layout.
//
//go:embed packed.tmpl
var packedText string

// The flags in the first number of a packed case. Its kind is below them, and the count of its changes above.
const (
	fromZeros = 1 << 2
	needsLong = 1 << 3
	flagBits  = 4
)

// A packer writes each case as what differs from the case before it.
type packer struct {
	bytes  []byte
	counts map[testvectors.Kind]int

	// The reader's state after the last case. It has no vector before the first.
	vector []int
	index  []uint32
}

// packedWidth returns the width of an index that is one number. It is that of the exported C.
func (h *header) packedWidth() int {
	if h.code.Bits() > 32 {
		return 64
	}
	return 32
}

func (h *header) newPacker() *packer {
	parts := h.parts
	if parts == 0 {
		parts = h.packedWidth() / 32
	}
	return &packer{counts: map[testvectors.Kind]int{}, index: make([]uint32, parts)}
}

func (p *packer) cases() (all int) {
	for _, count := range p.counts {
		all += count
	}
	return all
}

func (p *packer) add(c testvectors.Case) {
	p.counts[c.Kind]++
	head, changes, count := uint64(c.Kind), []byte(nil), 0
	if c.Kind != testvectors.BadIndex {
		changes, count = changesTo(c.Vector, p.vector)
		if fresh, freshCount := changesTo(c.Vector, nil); len(fresh) <= len(changes) {
			changes, count = fresh, freshCount
			head |= fromZeros
		}
		p.vector = c.Vector
	}
	if slices.ContainsFunc(c.Vector, func(value int) bool { return value < -math.MaxInt16 || value > math.MaxInt16 }) {
		head |= needsLong
	}
	p.bytes = binary.AppendUvarint(p.bytes, head|uint64(count)<<flagBits)
	p.bytes = append(p.bytes, changes...)
	if c.Kind == testvectors.BadVector {
		return
	}
	for _, parameter := range c.Parameters {
		p.bytes = binary.AppendVarint(p.bytes, int64(parameter))
	}
	if c.Index != nil {
		for i, before := range p.index {
			p.index[i] = partOf(c.Index, i)
			p.bytes = binary.AppendUvarint(p.bytes, uint64(p.index[i]^before))
		}
	}
}

// changesTo returns the packed changes that make vector out of before, and their number. A nil before is all zeros.
func changesTo(vector, before []int) (changes []byte, count int) {
	const other = 3 // the code of a value that follows as a number of its own
	next := 0
	for place, value := range vector {
		if before == nil && value == 0 || before != nil && value == before[place] {
			continue
		}
		gap := uint64(place - next)
		if -1 <= value && value <= 1 {
			changes = binary.AppendUvarint(changes, 4*gap+uint64(value+1))
		} else {
			changes = binary.AppendVarint(binary.AppendUvarint(changes, 4*gap+other), int64(value))
		}
		next = place + 1
		count++
	}
	return changes, count
}

// thin packs ever fewer cases, until they fit in the bytes that the options allow. Of each kind it keeps
// the same share, evenly spread, and at least the first and the last.
func (h *header) thin() error {
	limit, all, share := h.options.MaxBytes, maps.Clone(h.packed.counts), 1.0
	// Fewer cases differ more, and so take more bytes each. Every further try therefore aims lower.
	for aim := 0.99; len(h.packed.bytes) > limit; aim *= aim {
		if share*float64(h.all) < 1 {
			return fmt.Errorf("--max-bytes %d: the fewest cases of this shape take %d bytes", limit, len(h.packed.bytes))
		}
		share *= aim * float64(limit) / float64(len(h.packed.bytes))
		h.packed = h.newPacker()
		seen := map[testvectors.Kind]int{}
		for c := range h.suite.All() {
			if !h.fits(c, h.packedWidth()) {
				continue
			}
			last := int64(all[c.Kind] - 1)
			steps := max(int64(share*float64(last)), 1)
			if int64(seen[c.Kind])*steps >= int64(h.packed.counts[c.Kind])*last {
				h.packed.add(c)
			}
			seen[c.Kind]++
		}
	}
	return nil
}

func (h *header) writePacked(out printer) error {
	parsed, err := template.New("").Parse(out.names.Replace(packedText))
	if err != nil {
		return err
	}
	facts := struct {
		Cases, Bytes, Width   int
		Vector, Index         string
		Format, Parts, Values bool
		NotForAVR, NoneForAVR bool
	}{
		Cases: h.packed.cases(), Bytes: len(h.packed.bytes), Width: h.packedWidth(),
		Vector: out.names.Replace(h.vectorLength()), Index: out.names.Replace(h.indexMember(h.packedWidth())),
		Format: h.code.Format != nil, Parts: h.parts > 0, Values: h.code.Len() > 0,
		NotForAVR: len(h.packed.bytes) > maxAVRObject, NoneForAVR: h.options.Compact || h.tooLargeForAVR(h.rows[testvectors.BothWays]),
	}
	if err := parsed.ExecuteTemplate(out, "before the bytes", facts); err != nil {
		return err
	}
	for line := range slices.Chunk(h.packed.bytes, 24) {
		values := make([]int, len(line))
		for i, b := range line {
			values[i] = int(b)
		}
		fmt.Fprintf(out.Writer, "    %s,\n", textio.Join(values, ", "))
	}
	return parsed.ExecuteTemplate(out, "after the bytes", facts)
}
