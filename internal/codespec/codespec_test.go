package codespec

import (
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
	} {
		if _, err := Parse(spec[0], spec[1], spec[2]).Build(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", spec, err, want)
		}
	}
}
