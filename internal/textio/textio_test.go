package textio

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
)

func numbered(text string) (string, error) {
	var all string
	err := Lines(iotest.OneByteReader(strings.NewReader(text)), func(number int, line string) error {
		values, err := Ints(line)
		all += fmt.Sprint(number, values)
		return err
	})
	return all, err
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	texts := []string{
		"1 -2 3\n\n# note\n4\n", "\uFEFF1,-2,3\r\n,,\r\n\r\n4 # last", "1\t\u22122\t+3\r \r#\r4\r", "[1; -2; 03]\n\n\n\"4\"\u00a0\n\x1a",
	}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		wide, _ := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(texts[2])
		texts = append(texts, wide)
	}
	for _, text := range texts {
		if got, err := numbered(text); got != "1 [1 -2 3]4 [4]" || err != nil {
			t.Errorf("%q gives %q, %v", text, got, err)
		}
	}
}

func TestSpreadsheets(t *testing.T) {
	for text, want := range map[string]string{
		"0,(2),\"(13)\",1": "1 [0 -2 -13 1]", "(1)(2)": "1 [-1 -2]", "(0, 2)\n(2,)\n(-2)": "1 [0 2]2 [2]3 [-2]",
		"#TODO! mend\n#I/O notes\n#####\n# N/A\n1 #ok": "5 [1]",
	} {
		if got, err := numbered(text); got != want || err != nil {
			t.Errorf("%q gives %q, %v", text, got, err)
		}
	}
	for _, row := range []string{"#DIV/0!", "#N/A,#N/A", "\"#NAME?\"", "#VALUE! 1", "3\t#REF!\t", "#NV;2", "#¡VALOR!", "#Н/Д"} {
		if _, err := numbered("1\n" + row + "\n2"); err == nil || !strings.Contains(err.Error(), "line 2: #") {
			t.Errorf("%q: %v", row, err)
		}
	}
}

func TestTheFirstValueTooManyEndsTheReading(t *testing.T) {
	text := strings.NewReader("1 2 3 # 4\n" + strings.Repeat("1 ", 1<<20))
	err := Rows(text, 3, func(int, string) error { return nil })
	if read := int(text.Size()) - text.Len(); err == nil || !strings.Contains(err.Error(), "line 2: it has too many") || read > 1<<13 {
		t.Errorf("%v, after %d bytes", err, read)
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"1\r\n\r\n2.5\r\n":         `line 3: "2.5" is not a whole number`,
		"99999999999999999999":     "line 1: 99999999999999999999 is too large",
		"1\x00 \x002\x00\n\x00":    "line 1: it is not text",
		"1\n" + "0x10\n" + "3\n\n": "line 2",
	} {
		if _, err := numbered(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
	for _, text := range []string{"1,234", "0x10", "1_000", "1e3", strings.Repeat("9", maxDigits+1)} {
		if value, err := Big(text); err == nil {
			t.Errorf("%.20q is read as the index %v", text, value)
		}
	}
}

func TestLosses(t *testing.T) {
	lost, err := Losses(strings.NewReader("0\r\n1\r\n0\r\n"))
	if err != nil || lost(0) || !lost(1) || lost(2) || lost(3) {
		t.Errorf("the pattern is misread: %v", err)
	}
	for _, text := range []string{"0\n2\n", "0\n0 1\n", "0\n01\n", "0\n#N/A\n1\n"} {
		if _, err := Losses(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), "line 2") {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func FuzzLines(f *testing.F) {
	f.Add("\uFEFF1, -2\r\n# note\r0\n")
	f.Add("\xff\xfe1\x00\n\x00")
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = Losses(strings.NewReader(text))
		_ = Lines(strings.NewReader(text), func(_ int, line string) error {
			values, err := Ints(line)
			if again, _ := Ints(Format(values)); err == nil && (len(values) == 0 || !slices.Equal(again, values)) {
				t.Fatalf("%q gives %v, and then %v", line, values, again)
			}
			if index, _ := Big(line); err == nil && len(values) == 1 && len(line) < maxDigits && index.Int64() != int64(values[0]) {
				t.Fatalf("%q is %v and %v", line, values, index)
			}
			return nil
		})
	})
}
