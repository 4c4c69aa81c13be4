package testvectors

import (
	"encoding/csv"
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"
)

// saved returns a table of ours as a spreadsheet would write it.
func saved(table string, separator rune) string {
	var text strings.Builder
	w := csv.NewWriter(&text)
	w.Comma, w.UseCRLF = separator, true
	for _, line := range strings.Split(strings.TrimSpace(table), "\n") {
		_ = w.Write(append(strings.Split(line, "\t"), ""))
	}
	w.Flush()
	return text.String()
}

func TestTablesAsSpreadsheetsSaveThem(t *testing.T) {
	for _, name := range []string{"codes/multilevel.tsv", "standards/g729.tsv"} {
		data, _ := fs.ReadFile(Embedded(), name)
		clean := string(data)
		want, _ := Verify(Embedded(), name)
		_, rows, _ := strings.Cut(clean, "\n")
		titled := "Pulses of our port\t\t\t\t\npvq and g729-17, checked on Monday, by machine\n\t\t\t\t\n" + clean
		for file, text := range map[string]string{
			"comma.csv": saved(clean, ','), "semicolon.CSV": "\uFEFFsep=;\r\n" + saved(clean, ';'), "comma.tsv": saved(clean, ','),
			"tabs.csv": clean, "tabs.txt": clean, "bare.csv": saved(rows, ';'), "title.tsv": titled, "title.csv": saved(titled, ','),
			"decimals.tsv": strings.ReplaceAll(clean, "0\n", "0.00\n"),
			"comment.csv":  saved("# Made by: --counts 4,2,3\n"+clean, ','),
		} {
			got, err := Verify(fstest.MapFS{file: {Data: []byte(text)}}, ".")
			if err != nil || got[0].Cases != want[0].Cases {
				t.Errorf("%s as %s: %.300s, want %d cases", name, file, fmt.Sprint(got, err), want[0].Cases)
			}
		}
	}
}

func TestSpoiledTablesAreRefused(t *testing.T) {
	const heading, row = "code,order,shape,vector,index\n", "combination,lex,n=5 k=3,0 2 4,4\n"
	for text, want := range map[string]string{
		heading + "multilevel,colex,counts=1,1,1 0,1\n":     "line 2: it has 6 cells, want 5",
		heading + "combination,lex,n=5 k=3,0 2 4,4.1E+15\n": "rounded by a spreadsheet",
		heading + "combination,lex,n=5 k=3,0 2 4,\n":        "line 2: too few columns",
		"combination,lex,n=5 k=3\n" + heading + row:         "line 1: too few columns",
		"combinatio,lex,n=5 k=3,0 2 4,4\n" + heading + row:  "line 1",
		"combination,lex,n=5 k=3,0 2 4,5\n" + heading + row: "mismatch",
		"pulses are what this note is about, and no more\n": "no vectors",
	} {
		if _, err := Verify(fstest.MapFS{"a.csv": {Data: []byte(text)}}, "."); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
}
