package testvectors

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/testvectors/internal/codecvector"
)

func checkPasses(t *testing.T, files fs.FS, sets int) (cases int) {
	t.Helper()
	results, err := Verify(files, ".")
	if err != nil || len(results) != sets {
		t.Errorf("%d sets, want %d: %v", len(results), sets, err)
	}
	for _, r := range results {
		cases += r.Cases
		if len(r.Mismatches) > 0 {
			t.Errorf("%s: %+v", r.Name, r.Mismatches[0])
		}
	}
	return cases
}

func embedded(t testing.TB) fstest.MapFS {
	files := fstest.MapFS{}
	err := fs.WalkDir(Embedded(), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name] = new(fstest.MapFile)
			files[name].Data, err = fs.ReadFile(Embedded(), name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestEmbeddedVectors(t *testing.T) { checkPasses(t, Embedded(), 87) }

// The vectors are what users' stored data relies on. A new set gets a line in
// testdata/frozen.sha256, and a line there changes only for the output of a set with losses.
func TestVectorsAreFrozenAndSmall(t *testing.T) {
	sums, size := string(testenv.ReadFile(t, "testdata/frozen.sha256")), 0
	files := embedded(t)
	for name, file := range files {
		size += len(file.Data)
		if !strings.Contains(sums, fmt.Sprintf("%x  data/%s\n", sha256.Sum256(file.Data), name)) {
			t.Errorf("%s is not as it was frozen", name)
		}
	}
	if frozen := strings.Count(sums, "\n"); size >= 2_000_000 || frozen != len(files) {
		t.Errorf("%d files of %d, in %d bytes", len(files), frozen, size)
	}
}

// The sets with losses have the most extreme frames. Without the losses, their output is
// frozen too: this is the sum of what the first release makes of them.
func TestLossySetsWithoutTheirLosses(t *testing.T) {
	sum := sha256.New()
	for _, name := range strings.Fields("limits-clips limits-lost-high limits-lost-low limits-unvoiced lost-frames random-frames") {
		frames, _ := fs.ReadFile(Embedded(), "codec/"+name+".frames")
		pcm, err := codecvector.Decode(strings.NewReader(strings.ReplaceAll(string(frames), codecvector.Lost, "")))
		if err := errors.Join(err, binary.Write(sum, binary.LittleEndian, pcm)); err != nil {
			t.Fatal(err)
		}
	}
	if got := hex.EncodeToString(sum.Sum(nil)); got != "10729ef81d01d259c8e393228ef59e8ef696a6affb8f5233cd166f29acb2fd04" {
		t.Errorf("the sum is %s", got)
	}
}

func TestOtherPeoplesVectors(t *testing.T) {
	t.Parallel()
	for pattern, want := range map[string]struct{ sets, cases int }{"g7231/*.jsonl": {7, 2446}, "vectors/*.tsv": {2, 1135}, "standards/*.tsv": {6, 12749}} {
		if cases := checkPasses(t, os.DirFS(filepath.Dir(testenv.Shared(t, pattern)[0])), want.sets); cases != want.cases {
			t.Errorf("%s: %d cases, want %d", pattern, cases, want.cases)
		}
	}
}

func replace(from, to string) func([]byte) []byte {
	return func(data []byte) []byte { return bytes.Replace(data, []byte(from), []byte(to), 1) }
}

func TestDamagedVectorsFail(t *testing.T) {
	flip := func(data []byte) []byte { data[len(data)/2&^1] ^= 1; return data }
	cut := func(data []byte) []byte { return data[:len(data)-2] }
	lastLineOff := func(data []byte) []byte { return data[:bytes.LastIndexByte(data[:len(data)-1], '\n')+1] }
	for _, c := range []struct {
		name   string
		damage func([]byte) []byte
		report string
	}{
		{"codes/combination.tsv", replace("0 1 2 3 4 5\t0", "0 1 2 3 4 5\t9"), "{line 2, combination colex n=30 k=6, rank of 0 1 2 3 4 5 9 0}"},
		{"codes/combination.tsv", replace("error\t593775", "error\t0"), "unrank of 0 error 0 1 2 3 4 5}"},
		{"codes/pvq.tsv", replace("code\torder", "cod\torder"), "line 1"},
		{"codes/pvq.tsv", replace("n=16", "n=sixteen"), "line 2"},
		{"codes/pvq.tsv", func(data []byte) []byte { return data[:bytes.IndexByte(data, '\n')] }, "no vectors"},
		{"standards/g729.tsv", replace("0 0\t0:-1 ", "0 0\t0:1 "), "unrank of 0 0"},
		{"standards/g729.tsv", replace("3:-1\t1", "3:-1\t0"), "canonical of 0 0"},
		{"standards/g729.tsv", replace("g729-17", "g729-18"), "did you mean g729-17"},
		{"g7231/edges.g7231", func(data []byte) []byte { data[1]++; return data }, `"lsp":64`},
		{"g7231/edges.g7231", cut, "wrong frame length"},
		{"g7231/edges.jsonl", replace(`"lag":18`, `"lag":19`), "frame 0"},
		{"g7231/edges.jsonl", lastLineOff, "no frame"},
		{"g7231/edges.jsonl", nil, "not exist"},
		{"g7231/edges.g7231", nil, "not exist"},
		{"codec/speech-6400.pcm", flip, "frame 37, sample 6000"},
		{"codec/speech-6400.pcm", cut, "length"},
		{"codec/speech-6400.pcm", nil, "not exist"},
		{"codec/speech-6400.frames", lastLineOff, "length"},
		{"codec/speech-6400.frames", cut, "line 75"},
		{"custom/limits-arithmetic.pcm", flip, "mismatch"},
		{"custom/limits-arithmetic.frames", replace("8000 3", "8000"), "line 1: want the sample rate"},
		{"custom/limits-arithmetic.frames", replace("8000 3", "7999 3"), "a sample rate of 7999"},
		{"custom/limits-arithmetic.frames", replace("pulses n=16 k=3 max-amplitude=1", "multiset n=16 k=3"), "no signed pulses"},
		{"custom/limits-arithmetic.frames", replace("=1\n", "=1\n00\n"), "line 2: \"00\" is neither a frame of"},
		{"custom/limits-arithmetic.frames", replace("code", "lost\ncode"), "line 2: only the first line"},
		{"rtp/frames.payloads", replace("repeat:", ""), "line 2"},
		{"rtp/frames.payloads", replace("00", "0"), "line 1: the payload is not hexadecimal"},
		{"rtp/frames.payloads", replace("error", ""), "line 3: want a payload"},
		{"files/one-rate.pulse", flip, "mismatch"},
		{"files/one-rate.pcm", cut, "length"},
	} {
		files := embedded(t)
		for name := range files {
			if stem(name) != stem(c.name) {
				delete(files, name)
			}
		}
		if c.damage == nil {
			delete(files, c.name)
		} else {
			files[c.name].Data = c.damage(files[c.name].Data)
		}
		if results, err := Verify(files, "."); err == nil || !strings.Contains(fmt.Sprint(results), c.report) {
			t.Errorf("%s: want %q in %.400s", c.name, c.report, fmt.Sprint(results))
		}
	}
}

func TestWhichSetsAreFound(t *testing.T) {
	files := embedded(t)
	files["other/list.tsv"], files["other/log.jsonl"] = &fstest.MapFile{Data: []byte("file\tsize\n")}, &fstest.MapFile{Data: []byte("{}\n")}
	files["other/pipe.txt"] = &fstest.MapFile{Mode: fs.ModeNamedPipe, Data: []byte("combination\tlex\tn=5 k=3\t0 2 4\t4\n")}
	files["sorted/a.tsv"] = &fstest.MapFile{Data: []byte("note\tindex\tvector\tcode\torder\tshape\nx\t2\t0 -1\tpvq\t-\tn=2 k=1\n")}
	for name, want := range map[string]int{"sorted": 1, "g7231": 2, "g7231/edges.jsonl": 1, "codec/speech-6400.pcm": 1, "codes/pvq.tsv": 1, "other": 0, "other/list.tsv": 0} {
		if results, err := Verify(files, name); len(results) != want || errors.Is(err, ErrNoVectors) != (want == 0) || want > 0 && err != nil {
			t.Errorf("%s: %d sets, %v", name, len(results), err)
		}
	}
}

func FuzzVerify(f *testing.F) {
	files := embedded(f)
	files["mine.csv"] = &fstest.MapFile{Data: []byte("A title\ncode;order;shape;vector;index\nmultilevel;-;\"counts=1,1\";1 0;0\n")}
	pairs := [][2]string{{"codes/repeats.tsv", "x"}, {"standards/g729.tsv", "x"}, {"rtp/frames.payloads", "x"},
		{"amr/two-channels.amr", "amr/two-channels.jsonl"}, {"g729/serial.bit", "g729/serial.jsonl"},
		{"g7231/edges.g7231", "g7231/edges.jsonl"}, {"codec/full-scale.frames", "codec/full-scale.pcm"}, {"files/empty.pulse", "files/empty.pcm"},
		{"custom/limits-wide.frames", "custom/limits-wide.pcm"}, {"mine.csv", "x"}}
	head := func(name string) []byte {
		data, _ := fs.ReadFile(files, name)
		return data[:min(len(data), 600)]
	}
	for kind, pair := range pairs {
		f.Add(uint8(kind), head(pair[0]), head(pair[1]))
	}
	f.Fuzz(func(t *testing.T, kind uint8, input, expected []byte) {
		pair := pairs[int(kind)%len(pairs)]
		results, err := Verify(fstest.MapFS{pair[0]: {Data: input}, pair[1]: {Data: expected}}, pair[0])
		if err == nil && (len(results) != 1 || results[0].Cases == 0 || results[0].Mismatches != nil) {
			t.Fatalf("passes with %+v", results)
		}
	})
}
