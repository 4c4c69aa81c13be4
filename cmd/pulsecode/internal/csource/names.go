package csource

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A name starts NAME_rank, NAME_unrank and NAME_index, and in capitals NAME_LENGTH, NAME_BITS, NAME_LAST
// and NAME_H. No other identifier of the templates has one of these endings, so none can clash with them.

var keywords = strings.Fields(`auto break case char const continue default do double else enum extern float for goto if inline int long
	register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while _Bool _Complex _Imaginary`)

// builtIn has the names that would make a word of a compiler's own.
var builtIn = map[string]string{"__builtin": "__builtin_index", "__array": "__array_rank"}

func checkName(name string) error {
	const longest = 200 // leaves room in a file's name
	if !regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`).MatchString(name) || slices.Contains(keywords, name) || len(name) > longest {
		return fmt.Errorf("--name %.40q: give a C identifier, of up to %d letters, digits and _, that starts with no digit and is no keyword", name, longest)
	}
	if word, taken := builtIn[name]; taken {
		return fmt.Errorf("--name %s: compilers have a %s of their own, so give another C identifier", name, word)
	}
	return nil
}

// guardOf returns the macro that guards NAME.h. The headers of C libraries have guards that start
// with an underscore, such as _STDINT_H, so ours never does.
func guardOf(name string) string {
	guard := strings.ToUpper(name) + "_H"
	if strings.HasPrefix(name, "_") {
		return "PULSECODE" + guard
	}
	return guard
}

// HidesAHeader reports whether NAME.h has the name of a standard header that the files include.
// It then takes that header's place, if its folder is on the compiler's include path.
func HidesAHeader(name string) bool {
	return slices.Contains([]string{"stdint", "stddef", "inttypes", "limits", "stdio", "stdarg", "string", "strings", "features"}, strings.ToLower(name))
}
