package testvectors

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

func TestOtherPeoplesStreams(t *testing.T) {
	t.Parallel()
	for folder, want := range map[string]struct{ sets, cases int }{"frames/streams": {29, 3560}, "frames/real": {7, 1787}} {
		if cases := checkPasses(t, os.DirFS(filepath.Dir(testenv.Shared(t, folder+"/*.jsonl")[0])), want.sets); cases != want.cases {
			t.Errorf("%s: %d cases, want %d", folder, cases, want.cases)
		}
	}
}

func TestAStreamPairsWithItsRecordsUnderAnyOfItsNames(t *testing.T) {
	own := embedded(t)
	for name, source := range map[string]string{
		"a.g723_1": "g7231/edges.g7231", "a.AMR": "amr/wideband.awb", "a.G729": "g729/raw.g729", "a.br012": "g729/serial.bit",
	} {
		records := own[stem(source)+".jsonl"]
		files := fstest.MapFS{name: own[source], "a.jsonl": records, "other.bit": {Data: []byte("no stream")}}
		checkPasses(t, files, 1)
		for _, path := range []string{name, "a.jsonl"} {
			if results, err := Verify(files, path); err != nil || len(results) != 1 {
				t.Errorf("%s: %d sets, %v", path, len(results), err)
			}
		}
		for _, wrong := range [][]byte{replace(`"lag":`, `"lag":1`)(records.Data), bytes.Repeat(records.Data, 2)} {
			files["a.jsonl"] = &fstest.MapFile{Data: wrong}
			if results, _ := Verify(files, "."); len(results[0].Mismatches) == 0 {
				t.Errorf("%s passes with wrong records: %v", name, results)
			}
		}
	}
}
