package codespec

import (
	"cmp"
	"strings"
	"testing"
)

func TestSpecsBuildTheirCodes(t *testing.T) {
	for spec, size := range map[[3]string]int64{
		{"Combination", "LEX", "n=30 k=6"}: 593775, {"multilevel", "-", "counts=4,2,3"}: 1260, {"codebook", "", "n=3 amplitudes=1,1/2"}: 18,
	} {
		if code, err := Parse(spec[0], spec[1], spec[2]).Build(); err != nil || code.Plain.Size().Int64() != size {
			t.Errorf("%q: %v", spec, err)
		}
	}
}

func TestBadSpecsSayWhatIsWrong(t *testing.T) {
	for spec, want := range map[[3]string]string{
		{"pvq", "", "n=3"}: "needs -n and -k", {"pvq", "", "n=3,4 k=1"}: "not one whole number", {"multiset", "lex", "n=3 k=1"}: "only colex",
		{"pvk", "", ""}: "mean pvq?", {"G.729_17", "", ""}: "mean g729-17?", {"amr-wb-37", "", ""}: "amr-wb-36", {"g729e", "", ""}: "g729e-35, g729e-44?",
		{"zzz", "", ""}: "the codes are", {"evs-7", "", "n=3"}: "its own shape", {"tracks", "", "n=2 tracks=1,1,1"}: "track 2",
		{"tracks", "", "tracks=1,1 track-slots=0,1,2"}: "the slots of 1", {"pvq", "", "n=3 k=1 track-slots=0"}: "is for --code tracks",
		{"tracks", "", "n=3 tracks=1,1 track-slots=0,1/3"}: "slot 3 is outside", {"tracks", "", "tracks=1,1 track-slots=0,1/1"}: "given twice",
		{"tracks", "", "tracks=1 track-slots=0,x"}: "track-slots: ", {"tracks", "", "track-slots=0"}: "needs -n and --tracks",
	} {
		if _, err := Parse(spec[0], spec[1], spec[2]).Build(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", spec, err, want)
		}
	}
}

func TestACodebookIsNamedAsItWasBuilt(t *testing.T) {
	for given, want := range map[string]string{
		"pulses n=30 k=6 max-amplitude=3": "", "stacked n=4 k=9": "", "pvq n=16 k=8": "", "mpvq n=4 k=0": "",
		"codebook n=9 amplitudes=1,1/2,1,1": "", "tracks n=7 tracks=2,0,1": "", "tracks n=5 tracks=1,2 track-slots=0,2/1,3": "",
		"tracks tracks=1,2 track-slots=5,0/1,2":     "tracks n=6 tracks=1,2 track-slots=0,5/1,2",
		"tracks n=4 tracks=1,2 track-slots=2,0/1,3": "tracks n=4 tracks=1,2",
	} {
		name, shape, _ := strings.Cut(given, " ")
		built, err := Parse(name, "", shape).Build()
		if err != nil {
			t.Fatalf("%s: %v", given, err)
		}
		for _, code := range []Code{built, OfBook(built.Book)} {
			if got := code.Name + " " + code.ShapeText(); got != cmp.Or(want, given) {
				t.Errorf("%s is named %s, want %s", given, got, cmp.Or(want, given))
			}
		}
	}
}
