package testvectors

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/pulsecode/pulsecode/internal/streams"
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

func TestEveryContainerPairsWithItsRecords(t *testing.T) {
	for _, name := range []string{
		"faults/g7231-tag-0111.wav", "captures/amr.wav", "captures/g729.wav", "captures/wb.3gp", "captures/loss.pcap",
		"captures/g729.rtpdump", "captures/saved-payloads.raw", "captures/real/rtp-nanobts-2-phones-amr-dtx.pcap",
	} {
		data, input := testenv.ReadFile(t, testenv.Shared(t, name)[0]), "a"+filepath.Ext(name)
		file, err := streams.Open(inputOf(data, input))
		if err != nil {
			t.Fatal(err)
		}
		var records recorder
		if err := file.Streams[len(file.Streams)-1].Parts[0].Read(&records); err != nil {
			t.Fatal(err)
		}
		// Without records, and with PCM in it, a container is no set.
		files := fstest.MapFS{input: {Data: data}, "a.jsonl": {Data: records.Bytes()}, "b.pcap": {Data: data}, "a.WAV": {Data: testenv.ReadFile(t, "../samples/speech.wav")}}
		if cases := checkPasses(t, files, 1); cases != bytes.Count(records.Bytes(), []byte("\n")) {
			t.Errorf("%s: %d cases", name, cases)
		}
		files["a.jsonl"] = &fstest.MapFile{Data: replace(`"lag":`, `"lag":1`)(records.Bytes())}
		if results, _ := Verify(files, input); len(results) != 1 || len(results[0].Mismatches) == 0 {
			t.Errorf("%s passes with wrong records: %v", name, results)
		}
	}
}

// A recorder writes the records of a stream.
type recorder struct{ bytes.Buffer }

func (r *recorder) Frame(f *streams.Frame) error {
	_, err := r.WriteString(f.Record(false).String() + "\n")
	return err
}

func (*recorder) Warn(error)  {}
func (*recorder) Fault(error) {}
