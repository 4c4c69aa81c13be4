package main

import (
	"strings"
	"testing"
)

func TestFormatsAndSparseVectors(t *testing.T) {
	d := newDesk(t)
	for line, want := range map[string]string{
		"rank --code g729-17 --sparse 34:1 6:1 10:-1 22:1":   "6922 14\n",
		"unrank --code G729-17 --sparse 6922 14":             "6:1 10:-1 22:1 34:1\n",
		"unrank --code amr-wb-track-1 18":                    "0 0 -1" + strings.Repeat(" 0", 13) + "\n",
		"rank --code mpvq -n 10 -k 10 4 0 1 0 -1 0 0 1 0 -3": "121602\n",
		"rank --code tracks -n 4 --tracks 1,1 0 1 -1 0":      "12\n",
		"rank --code stacked -n 4 -k 0 --sparse":             "0\n",
		"size --code stacked -n 80 -k 6-7":                   "k  vectors       bits\n6  23338104320   35\n7  534067024480  39\n",
		"size --code combination -n 30 -k 6":                 "vectors  bits\n593775   20\n",
		"size --code amr-wb-44":                              "vectors        bits  bits of a perfect index\n7849321168896  44    43\n",
	} {
		if got := d.run(line, 0); got != want {
			t.Errorf("%s: %q, want %q", line, got, want)
		}
	}
	d.expect(d.run("codes", 0), "mpvq ", "evrc-b-35 ", " 16 16 3\n")
	d.feed("unrank --code evs-track-3", "1\n5472\n", exitFailure, "line 2: invalid index")
	d.run("rank --code g729-17 0:1", exitFailure, "give --sparse")
	d.run("rank --code g729-17 --sparse 40:1", exitFailure, "slot 40 is outside")
	for line, hint := range map[string]string{
		"rank --code amr-wb36":                        "did you mean amr-wb-36?",
		"rank --code multiset -n 3 -k 1 --sparse 1:1": "signed vectors",
		"unrank --code pvq -n 3 -k 1 1 2":             "one index",
		"size --code pvq -n 3 -k 5-1":                 "rising range",
		"analyze speech.wav --code multiset":          "no signed pulses",
		"analyze speech.wav --code evs-36 -n 64":      "its own shape",
	} {
		d.run(line, exitUsage, hint)
	}
}

func TestAnalyzeWithAnyCodebook(t *testing.T) {
	d := newDesk(t)
	for flags, want := range map[string]string{
		"stacked": "80 slots, each with 10 pulses\n", "tracks -n 40 --tracks 2,1": "each with 3 pulses\n",
		"codebook --amplitudes 2,1/1": "up to 2 pulses\n", "amr-nb-35": "  7000  ",
	} {
		d.expect(d.run("analyze speech.wav --code "+flags, 0), want)
	}
	d.expect(d.run("analyze speech.wav --code g729-17 --json", 0), `"parameters":[`)
}
