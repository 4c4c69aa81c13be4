package export

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/big"
	"regexp"
	"strings"

	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/testvectors"
)

// A header writes a suite as arrays, for a test in C or C++ that reads no files.
type header struct {
	out  *bufio.Writer
	code codespec.Code
	name string // the prefix of its names
	// limbs is the length of an index as an array, and 0 if it is one number.
	limbs int
}

// identifierOf makes a prefix for C from a file's name.
func identifierOf(name string) string {
	name = strings.Trim(regexp.MustCompile(`[^A-Za-z0-9]+`).ReplaceAllString(name, "_"), "_")
	if name == "" || name[0] <= '9' {
		return strings.TrimSuffix("vectors_"+name, "_")
	}
	return name
}

func writeHeader(w io.Writer, code codespec.Code, suite *testvectors.Suite, name, command string) error {
	h := header{out: bufio.NewWriter(w), code: code, name: name}
	index, meaning := "uint64_t index", ""
	switch {
	case code.Format != nil:
		h.limbs = len(code.Format.Widths())
		index, meaning = "int32_t index[@_INDEX_LENGTH]", " /* the parameters */"
	case code.Bits() > 64:
		h.limbs = code.Bits()/32 + 1
		index, meaning = "uint32_t index[@_INDEX_LENGTH]", " /* 32 bits each, the least significant first */"
	}
	h.print(fmt.Sprintf("/* Test vectors. You may use this file as you like.\n *\n * Made by: %s\n * It covers:\n *   %s\n", command, strings.Join(suite.Covers, "\n *   ")))
	h.print(" * Of the invalid cases, it has only those that fit its types.\n */\n")
	h.print("#ifndef @_VECTORS_H\n#define @_VECTORS_H\n\n#include <stdint.h>\n\n")
	h.print(fmt.Sprintf("#define @_LENGTH %d /* values in a vector */\n#define @_BITS %d\n", code.Len(), code.Bits()))
	if h.limbs > 0 {
		h.print(fmt.Sprintf("#define @_INDEX_LENGTH %d\n", h.limbs))
	}
	length := "@_LENGTH"
	if code.Len() == 0 {
		length = "1 /* C has no empty array */"
	}
	h.print(fmt.Sprintf("\ntypedef struct {\n    int32_t vector["+length+"];\n    "+index+";%s\n} %s_case;\n", meaning, name))

	h.array(suite, testvectors.BothWays, "cases", "Each vector ranks to its index, and each index unranks to its vector.")
	if code.Format != nil {
		h.array(suite, testvectors.UnrankOnly, "unrank_only", "Each index unranks to its vector, though no encoder writes it.")
	}
	h.array(suite, testvectors.BadVector, "bad_vectors", "Each vector must be refused. Its index means nothing.")
	h.array(suite, testvectors.BadIndex, "bad_indices", "Each index must be refused. Its vector means nothing.")
	h.print("\n#endif\n")
	return h.out.Flush()
}

// print writes text, with @ for the prefix of a macro.
func (h header) print(text string) {
	_, _ = h.out.WriteString(strings.ReplaceAll(text, "@", strings.ToUpper(h.name))) // Flush returns the error
}

// array writes the cases of one kind, and their number.
func (h header) array(suite *testvectors.Suite, kind testvectors.Kind, name, comment string) {
	var rows []string
	for _, c := range suite.Cases {
		if c.Kind != kind {
			continue
		}
		vector, vectorFits := h.vector(c)
		if index, indexFits := h.index(c); vectorFits && indexFits {
			rows = append(rows, "    {"+vector+", "+index+"},\n")
		}
	}
	h.print(fmt.Sprintf("\n/* %s */\n#define @_%s_COUNT %d\n", comment, strings.ToUpper(name), len(rows)))
	if len(rows) == 0 {
		rows = []string{"    {{0}, " + h.zeroIndex() + "}, /* not a case: C has no empty array */\n"}
	}
	h.print(fmt.Sprintf("static const %s_case %s_%s[] = {\n%s};\n", h.name, h.name, name, strings.Join(rows, "")))
}

func list(values []int) string {
	return "{" + strings.ReplaceAll(textio.Join(values, ", "), fmt.Sprint(math.MinInt32), "INT32_MIN") + "}"
}

func (h header) vector(c testvectors.Case) (text string, fits bool) {
	if len(c.Vector) == 0 {
		return "{0}", true
	}
	return list(c.Vector), len(c.Vector) == h.code.Len()
}

func (h header) zeroIndex() string {
	if h.limbs > 0 {
		return "{0}"
	}
	return "0"
}

func (h header) index(c testvectors.Case) (text string, fits bool) {
	switch {
	case c.Kind == testvectors.BadVector:
		return h.zeroIndex(), true
	case h.code.Format != nil:
		return list(c.Parameters), len(c.Parameters) == h.limbs
	case h.limbs == 0:
		return fmt.Sprintf("UINT64_C(%d)", c.Index), c.Index.IsUint64()
	}
	var limbs []string
	for i := range h.limbs {
		limbs = append(limbs, fmt.Sprintf("0x%08X", uint32(new(big.Int).Rsh(c.Index, uint(32*i)).Uint64())))
	}
	return "{" + strings.Join(limbs, ", ") + "}", c.Index.Sign() >= 0 && c.Index.BitLen() <= 32*h.limbs
}
