package export

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/testvectors"
)

// maxAVRObject is the most bytes that avr-gcc allows in one array.
const maxAVRObject = math.MaxInt16

// A header writes a suite for a test in C or C++ that reads no files.
//
// It has the cases in two forms. The arrays hold whole vectors of int32_t. Programs depend on their
// types, so they stay as they are. The packed form is for small processors, and for the exported C, which takes int.
type header struct {
	code    codespec.Code
	suite   *testvectors.Suite
	name    string // the prefix of its names
	options VectorOptions
	// parts is the length of an index as an array, and 0 if the index is one number.
	parts int

	rows   map[testvectors.Kind]int // in each array
	packed *packer
	all    int // the cases that could be packed, before any were left out for want of room
}

// identifierOf makes a prefix for C from a file's name.
func identifierOf(name string) string {
	name = strings.Trim(regexp.MustCompile(`[^A-Za-z0-9]+`).ReplaceAllString(name, "_"), "_")
	if name == "" || name[0] <= '9' {
		return strings.TrimSuffix("vectors_"+name, "_")
	}
	return name
}

// newHeader counts the cases and packs them.
func newHeader(code codespec.Code, suite *testvectors.Suite, name string, options VectorOptions) (*header, error) {
	h := &header{code: code, suite: suite, name: name, options: options, rows: map[testvectors.Kind]int{}}
	switch {
	case code.Format != nil:
		h.parts = len(code.Format.Widths())
	case code.Bits() > 64:
		h.parts = code.Bits()/32 + 1
	}
	h.packed = h.newPacker()
	for c := range suite.All() {
		if h.fits(c, 64) {
			h.rows[c.Kind]++
		}
		if h.fits(c, h.packedWidth()) {
			h.packed.add(c)
		}
	}
	h.all = h.packed.cases()
	if options.MaxBytes > 0 {
		return h, h.thin()
	}
	return h, nil
}

// fits reports whether the header's types hold a case. An index that is one number has width bits.
func (h *header) fits(c testvectors.Case, width int) bool {
	switch {
	case c.Kind == testvectors.BadVector:
		return len(c.Vector) == h.code.Len()
	case h.code.Format != nil:
		return len(c.Parameters) == h.parts
	case h.parts > 0:
		width = 32 * h.parts
	}
	return c.Index.Sign() >= 0 && c.Index.BitLen() <= width
}

// A printer writes C, with @ for the prefix of a macro and $ for that of another name.
type printer struct {
	*bufio.Writer
	names *strings.Replacer
}

func (p printer) printf(format string, args ...any) {
	_, _ = p.names.WriteString(p, fmt.Sprintf(format, args...)) // Flush returns the error
}

func (h *header) write(w io.Writer) error {
	out := printer{bufio.NewWriter(w), strings.NewReplacer("@", strings.ToUpper(h.name), "$", h.name)}
	out.printf("/* Test vectors. You may use this file as you like.\n *\n * Made by: %s\n", h.options.command(h.code))
	if kept := h.packed.cases(); kept < h.all {
		out.printf(" * To fit, it has only %d of the %d cases, evenly spread. All of them would cover:\n", kept, h.all)
	} else {
		out.printf(" * It covers:\n")
	}
	out.printf(" *   %s\n", strings.Join(h.suite.Covers, "\n *   "))
	out.printf(" * Of the invalid cases, it has only those that fit its types.\n */\n")
	out.printf("#ifndef @_VECTORS_H\n#define @_VECTORS_H\n\n#include <stdint.h>\n\n")
	out.printf("#define @_LENGTH %d /* values in a vector */\n#define @_BITS %d\n", h.code.Len(), h.code.Bits())
	if h.parts > 0 {
		out.printf("#define @_INDEX_LENGTH %d\n", h.parts)
	}
	if !h.options.Compact {
		h.writeArrays(out)
	}
	if err := h.writePacked(out); err != nil {
		return err
	}
	out.printf("\n#endif\n")
	return out.Flush()
}

// vectorLength returns the length of a vector's array, in C.
func (h *header) vectorLength() string {
	if h.code.Len() == 0 {
		return "1 /* C has no empty array */"
	}
	return "@_LENGTH"
}

// indexMember returns the index as a member of a struct. If it is one number, it has width bits.
func (h *header) indexMember(width int) string {
	switch {
	case h.code.Format != nil:
		return "int32_t index[@_INDEX_LENGTH]; /* the parameters */"
	case h.parts > 0:
		return "uint32_t index[@_INDEX_LENGTH]; /* 32 bits each, the least significant first */"
	}
	return fmt.Sprintf("uint%d_t index;", width)
}

// tooLargeForAVR reports whether avr-gcc would refuse an array of rows cases.
func (h *header) tooLargeForAVR(rows int) bool {
	indexBytes := 4 * h.parts
	if h.parts == 0 {
		indexBytes = 8
	}
	return rows > maxAVRObject/(4*max(h.code.Len(), 1)+indexBytes)
}

func (h *header) writeArrays(out printer) {
	if h.parts == 0 {
		out.printf("\n#ifndef UINT64_C /* before C++11, some libraries hide it */\n#define UINT64_C(digits) digits##ULL\n#endif\n")
	}
	out.printf("\ntypedef struct {\n    int32_t vector[%s];\n    %s\n} $_case;\n", h.vectorLength(), h.indexMember(64))
	h.writeArray(out, testvectors.BothWays, "cases", "Each vector ranks to its index, and each index unranks to its vector.")
	if h.code.Format != nil {
		h.writeArray(out, testvectors.UnrankOnly, "unrank_only", "Each index unranks to its vector, though no encoder writes it.")
	}
	h.writeArray(out, testvectors.BadVector, "bad_vectors", "Each vector must be refused. Its index means nothing.")
	h.writeArray(out, testvectors.BadIndex, "bad_indices", "Each index must be refused. Its vector means nothing.")
}

// writeArray writes the cases of one kind, and their number.
func (h *header) writeArray(out printer, kind testvectors.Kind, name, comment string) {
	rows := h.rows[kind]
	out.printf("\n/* %s */\n#define @_%s_COUNT %d\n", comment, strings.ToUpper(name), rows)
	if h.tooLargeForAVR(rows) {
		out.printf("#ifndef __AVR__ /* it allows no array of this size */\n")
		defer out.printf("#endif\n")
	}
	out.printf("static const $_case $_%s[] = {\n", name)
	if rows == 0 {
		out.printf("    {{0}, %s}, /* not a case: C has no empty array */\n", h.indexText(testvectors.Case{Kind: testvectors.BadVector}))
	}
	for c := range h.suite.All() {
		if rows == 0 {
			break
		}
		if c.Kind == kind && h.fits(c, 64) {
			fmt.Fprintf(out.Writer, "    {%s, %s},\n", list(c.Vector), h.indexText(c))
			rows--
		}
	}
	out.printf("};\n")
}

// list returns the initializer of an array of int32_t.
func list(values []int) string {
	if len(values) == 0 {
		return "{0}"
	}
	text := textio.Join(values, ", ")
	if slices.Contains(values, math.MinInt32) {
		text = strings.ReplaceAll(text, fmt.Sprint(math.MinInt32), "-2147483647 - 1") // 2147483648 is no int32_t
	}
	return "{" + text + "}"
}

// partOf returns the bits of index from 32·i to 32·i+31.
func partOf(index *big.Int, i int) uint32 {
	return uint32(new(big.Int).Rsh(index, uint(32*i)).Uint64())
}

func (h *header) indexText(c testvectors.Case) string {
	switch {
	case c.Kind == testvectors.BadVector && h.parts == 0:
		return "0"
	case c.Kind == testvectors.BadVector || h.code.Format != nil:
		return list(c.Parameters)
	case h.parts == 0:
		return fmt.Sprintf("UINT64_C(%d)", c.Index)
	}
	parts := make([]string, h.parts)
	for i := range parts {
		parts[i] = fmt.Sprintf("0x%08X", partOf(c.Index, i))
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
