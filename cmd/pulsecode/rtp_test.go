package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

const sampleCall = "../../samples/call.pcap"

func TestPayloadsAsTsharkPrintsThem(t *testing.T) {
	d := newDesk(t)
	const sid, speech = "1234", "00000020000000000000"
	// Each frame is shown as its type, and its timestamp if it has one.
	for _, c := range []struct {
		flags, text, want string
		status            int
		message           string
	}{
		{"g729-rtp", sid + "\n" + speech + "12:34\n", "sid 8 sid", 0, ""},
		{"g729-rtp", "rtp.timestamp\trtp.payload\n\t\n10\t\n80\t12:34\n160\n321\t" + speech, "sid@80 untransmitted@161 untransmitted@241 8@321", 0, "1 pause (0.03 s)"},
		{"g729-rtp", "4294967216\t" + sid + "\n80\t" + sid, "sid@4294967216 untransmitted@0 sid@80", 0, ""},
		{"g729-rtp", "0,1234\n,abcc\n160.0,1234", "sid@0 sid sid@160", 0, ""},
		{"g729-rtp", "80\t1234\n80\t1234", "sid@80", 0, "line 2: it is a copy of line 1"},
		{"g729-rtp", "0\t1234\n160\t1234\n80\t1234\n240\t1234", "sid@0 sid@80 sid@160 sid@240", 0, ""},
		{"g729-rtp", "800000\t1234\n0\t1234\n160\t1234", "sid@800000 sid@0 untransmitted@80 sid@160", 0, "line 2: the timestamp goes back by 100.01 s"},
		{"g729-rtp", "65535\t0\t1234\n2\t240\t1234\n0\t80\t1234", "sid@0 sid@80 lost@160 sid@240", 0, ""},
		{"g729-rtp", "0\t7\t1234\n160\t9\t1234", "sid@0 lost@80 sid@160", 0, ""},
		{"g729-rtp", "160\t9\t1234\n0\t7\t1234", "sid@0 lost@80 sid@160", 0, ""},
		{"g729-rtp", "rtp.timestamp,rtp.payload,rtp.seq\n0,1234,7\n160,1234,9", "sid@0 lost@80 sid@160", 0, ""},
		{"g729-rtp", "0\t12cc\t7\n160\t1234\t9", "sid@0 lost@80 sid@160", 0, ""},
		{"g729-rtp", "7\t0\t\n8\t80\t1234\n9\t160\t\n10\t240\t1234", "sid@80 untransmitted@160 sid@240", 0, ""},
		{"g729-rtp", "0,80\t1234,abcc\n160\t1234", "sid@0 sid@80 sid@160", 0, ""},
		{"g729-rtp", "abcc,1234", "sid sid", 0, ""},
		{"g729-rtp", "0\t1234\n80\t050a00a0\n80\t058a0140\n160\t40\n240\t1234", "sid@0 untransmitted@80 untransmitted@160 sid@240", 0, ""},
		{"g729-rtp", "0\t1234\n80000000\t1234\n80000160\t1234", "sid@0 sid@80000000 untransmitted@80000080 sid@80000160", 0, "line 2: the timestamp jumps by 10000 s"},
		{"g729-rtp", "123456\n" + sid, "sid", exitFailure, "line 1: wrong frame length"},
		{"g729-rtp", sid + "\nxyz\n" + sid, "sid", exitFailure, `line 2: "xyz" is not a payload`},
		{"g729-rtp", sid + "\n1.5\t" + sid, "sid", exitFailure, `line 2: "1.5" is not an RTP timestamp`},
		{"g729-rtp", sid + "\n1\t2\t3\t" + sid, "sid", exitFailure, "line 2: it has 4 values"},
		{"g729d-rtp", speech, "6.4 sid", 0, ""},
		{"g7231-rtp", "0\t0200000003\n720\t0300", "sid@0 untransmitted@240 untransmitted@480 untransmitted@720", exitFailure, "line 2: the payload's frame 1 at byte 1"},
		{"amr-wb-rtp", "0\t27c0\n640\tf740", "untransmitted@0 untransmitted@320 lost@640", 0, ""},
		{"amr-rtp", "f7c0\nf0440000000000", "untransmitted", exitFailure, "fits octet-aligned AMR: give --format amr-rtp --octet-align"},
		{"amr-rtp", "f004" + strings.Repeat("00", 12), "4.75", 0, "damaged; the payload fits octet-aligned AMR"},
		{"amr-rtp --octet-align", "f07c\nf7c0", "untransmitted", exitFailure, "fits bandwidth-efficient AMR: give --format amr-rtp without --octet-align"},
		{"amr-rtp --octet-align", "f07c\nf074", "untransmitted", exitFailure, "--format amr-wb-rtp --octet-align"},
		{"amr-rtp --octet-align", "f07c\n010a00a0", "untransmitted", exitFailure, "neither packing"},
	} {
		var got []string
		for i, record := range d.records(d.feed("inspect --json - --format "+c.flags, c.text, c.status, c.message)) {
			if record.Timestamp != nil {
				record.Type += fmt.Sprint("@", *record.Timestamp)
			}
			if record.Frame == int64(i) {
				got = append(got, record.Type)
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%q gives %q, want %s", c.text, got, c.want)
		}
	}
	d.feed("inspect - --format amr-rtp", "\t\n", 0, "no payloads")
}

// TestTheManualsExamples runs the shell examples of the page on real streams, and checks what they leave.
func TestTheManualsExamples(t *testing.T) {
	d := newDesk(t)
	testenv.Program(t, "tshark")
	testenv.Program(t, "jq")
	d.write("samples/call.pcap", testenv.ReadFile(t, sampleCall))
	d.write("testvectors/data/g7231/random.g7231", d.vector("g7231/random.g7231"))
	page := testenv.ReadFile(t, "../../docs/streams.md")
	var script string
	for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllSubmatch(page, -1) {
		script += string(block[1])
	}
	stdout, _ := d.check(d.shell(`set -e; pulsecode() { "$PULSECODE" "$@"; }; `+script), 0)
	listing := regexp.MustCompile("(?s)```text\n(.*?)```").FindSubmatch(page)[1]
	d.expect(stdout, string(listing), "calls/call-1.amr: AMR, 231 frames", "standard input: AMR (RTP, bandwidth-efficient), 231 frames")
	d.expect(d.run("inspect test-call.pcap", 0), "AMR octet-aligned")
	before, after := d.records(d.run("inspect --json calls/call-1.amr", 0)), d.records(d.run("inspect --json edited.amr", 0))
	if slices.Equal(*before[40].Subframes[0].Values, *after[40].Subframes[0].Values) || before[41].String() != after[41].String() {
		t.Errorf("the edit gives %v", after[40:42])
	}
}
