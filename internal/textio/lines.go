package textio

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	// maxLine bytes and maxValues hold the longest vector of any code, with its index.
	maxLine, maxValues = 64 << 20, 1<<22 + 1<<10
	// commentStart is how many bytes of a comment are looked at.
	commentStart = 64
)

// errorCell matches what a spreadsheet, in any language, puts in a cell that it could not work out:
// #DIV/0!, #N/A, #¿NOMBRE?. Words after it make it a comment.
var errorCell = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(#(?:[¡¿]?\p{Lu}[\p{Lu}/0_]*[!?]|\p{Lu}/\p{Lu}|NV|NA|YOK|GETTING_DATA|HIÁNYZIK))(?:$|[,;"\t\])]| +(?:$|[^ \pL]))`)
})

// Lines calls f with each line of r that is not blank once its comment is cut off.
// An error ends it, and gets the line's number.
func Lines(r io.Reader, f func(number int, line string) error) error { return Rows(r, maxValues, f) }

// Rows is Lines for lines of up to most values. It fails as soon as a line has one more, without reading the rest.
func Rows(r io.Reader, most int, f func(number int, line string) error) error {
	s := scanner{r: decode(r), most: most}
	for number := 1; !s.ended; number++ {
		err := s.scan()
		if err == nil && s.values > 0 {
			err = f(number, string(s.line))
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
	}
	return nil
}

// decode turns UTF-16 with a byte-order mark into UTF-8.
func decode(r io.Reader) *bufio.Reader {
	buffered := bufio.NewReader(r)
	switch first, err := buffered.Peek(1); {
	case err != nil:
		return bufio.NewReader(failed{err})
	case first[0] >= 0xFE:
		return bufio.NewReader(transform.NewReader(buffered, unicode.BOMOverride(transform.Nop)))
	}
	return buffered
}

type failed struct{ err error }

func (f failed) Read([]byte) (int, error) { return 0, f.err }

// A scanner holds one line.
type scanner struct {
	r              *bufio.Reader
	most, values   int
	line, comment  []byte
	afterCR, ended bool
}

func (s *scanner) scan() error {
	s.line, s.comment, s.values = s.line[:0], s.comment[:0], 0
	for inValue := false; ; {
		c, _, err := s.r.ReadRune()
		s.ended = errors.Is(err, io.EOF)
		if err != nil && !s.ended {
			return err
		}
		secondHalf := c == '\n' && s.afterCR
		s.afterCR = c == '\r'
		switch {
		case secondHalf, c == '\uFEFF' && len(s.line) == 0:
		case s.ended || c == '\r' || c == '\n':
			return s.checkComment()
		case c == '#' || len(s.comment) > 0:
			if len(s.comment) < commentStart {
				s.comment = utf8.AppendRune(s.comment, c)
			}
		case c == 0:
			return errors.New("it is not text, or is UTF-16 without a byte-order mark; save it as UTF-8")
		case len(s.line) >= maxLine:
			return fmt.Errorf("it is longer than %d MiB", maxLine>>20)
		default:
			wasInValue := inValue
			inValue = !isSeparator(c)
			if inValue && !wasInValue {
				s.values++
			}
			if s.values > s.most {
				return fmt.Errorf("it has too many values, want at most %d", s.most)
			}
			s.line = utf8.AppendRune(s.line, c)
		}
	}
}

func (s *scanner) checkComment() error {
	if len(s.comment) == 0 {
		return nil
	}
	if cell := errorCell().FindSubmatch(s.comment); cell != nil {
		return fmt.Errorf("%s is a spreadsheet's error, where a value should be; a comment may start with \"# \"", cell[1])
	}
	return nil
}
