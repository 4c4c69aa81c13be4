package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

// takeCaptures copies files of other programs onto the desk.
func (d *desk) takeCaptures(names ...string) {
	for _, name := range names {
		d.write(filepath.Base(name), testenv.ReadFile(d, testenv.Shared(d, "captures/"+name)[0]))
	}
}

func (d *desk) table(line string) (rows [][]string) {
	rows, err := csv.NewReader(strings.NewReader(d.run(line, 0))).ReadAll()
	if err != nil {
		d.Fatal(line, err)
	}
	return rows
}

// packetsOf returns a pcap file without its header, so that it can follow another.
func packetsOf(pcap []byte) []byte { return pcap[24:] }

// twoCalls returns a capture of AMR and then of G.729, which have different SSRCs.
func (d *desk) twoCalls() []byte {
	d.takeCaptures("copies.pcap", "g729-loss.pcap")
	return slices.Concat(d.read("copies.pcap"), bytes.ReplaceAll(packetsOf(d.read("g729-loss.pcap")), []byte("\x00\x00\x11\x11"), []byte("\x00\x00\x22\x22")))
}

func TestTheStreamsOfACapture(t *testing.T) {
	d := newDesk(t)
	d.write("two.pcap", d.twoCalls())
	list := lines(d.feed("inspect -", string(d.read("two.pcap")), 0))
	for i, want := range []string{"0x00001111 96 1.00 50 0 50 0 payloads AMR bandwidth-efficient", "0x00002222 18 0.20 9 1 0 0 payload type G.729"} {
		d.expect(strings.Join(strings.Fields(list[1+i]), " "), want)
	}
	records := d.records(d.run("inspect --json two.pcap", 0, "stream 1: warning: the capture has copies", "stream 2: G.729 (RTP), 20 frames"))
	if len(records) != 70 || records[49].Stream != 1 || records[58].String() != `{"frame":8,"offset":80,"timestamp":640,"stream":2,"type":"lost","valid":true}` {
		t.Errorf("%d records; %v", len(records), records[58])
	}
	both, second := d.table("inspect --csv two.pcap"), d.table("inspect --csv --stream 2 two.pcap")
	if len(both) != 1+200+36 || len(second) != 1+36 || both[0][len(both[0])-1] != "stream" {
		t.Fatalf("%d and %d rows under %q", len(both), len(second), both[0])
	}
	for i, name := range second[0] {
		if got := both[201][slices.Index(both[0], name)]; got != second[1][i] {
			t.Errorf("beside another codec, %s is %q, want %q", name, got, second[1][i])
		}
	}
	d.run("inspect two.pcap --stream 3", exitFailure, "no stream 3")
	d.feed("inspect --json -", string(d.read("two.pcap")[:1000]), exitFailure, "cut short after packet 11", "6 frames")
	d.feed("pack - -o two.amr", d.run("inspect --json two.pcap", 0), exitFailure, `line 51: "stream" changes from 1 to 2`)

	d.takeCaptures("encrypted.pcap", "extra-zero.pcap")
	d.expect(d.run("inspect encrypted.pcap extra-zero.pcap", 0, "zero bytes"), "encrypted, or not G.729: no pulses")
	d.run("inspect --stream 1 encrypted.pcap", exitFailure, "stream 1 has no pulses")
	if out := d.run("inspect --json encrypted.pcap", 0, "warning: no pulses: encrypted"); out != "" {
		t.Errorf("an encrypted stream gives %.100s", out)
	}
	for line, hint := range map[string]string{
		"inspect two.pcap --stream 0": "count from 1", "inspect - -": "only once", "inspect two.pcap --format g729 --octet-align": "for AMR",
		"extract a b -o x.amr": "give a folder", "pack x -o x.amr --packet-time 40": "for a capture",
		"pack x -o x.pcap --packet-time 15": "whole frames", "pack x -o x.pcap --payload-type 72": "96 to 127",
	} {
		d.run(line, exitUsage, hint)
	}
}

func TestTsharksLinesOfRTPInTCP(t *testing.T) {
	d := newDesk(t)
	testenv.Program(t, "tshark")
	d.takeCaptures("rtsp-tcp.pcap", "nb.amr")
	d.check(d.shell(`tshark -r rtsp-tcp.pcap -T fields -e rtp.timestamp -e rtp.seq -e rtp.payload |
		"$PULSECODE" extract - --format amr-rtp --octet-align -o out.amr && cmp out.amr nb.amr`), 0)
}

func TestFFmpegPlaysWhatIsExtractedAtFullLength(t *testing.T) {
	d := newDesk(t)
	inputs := []string{"loss.pcap", "dtmf.pcap", "g729-loss.pcap", "g729b.pcap", "comfort-noise.pcap", "clock-back.pcap", "wb.3gp"}
	d.takeCaptures(inputs...)
	d.run("extract --keep-pauses clock-back.pcap", 0, "skips 48 frames")
	d.run("extract -o out "+strings.Join(inputs, " "), 0, "holds only speech, so 7 SID", "g729b.pcap, stream 1 -> out")
	d.feed("pack - -o packed.g729", d.run("inspect --json g729-loss.pcap", 0), 0, "2 lost frames are written as zeros")
	d.feed("pack - -o wide.pcap", strings.Repeat(`{"type":"sid","codec":"amr-wb","sid_update":false,"sid_mode":0}`+"\n", 2), 0)
	d.feed("pack - -o g.pcap", `{"type":"sid","lsp":1,"sid_gain":1}`+"\n"+`{"type":"lost"}`+"\n"+`{"type":"sid","lsp":1,"sid_gain":1}`, 0)
	d.run("extract -o out/ wide.pcap g.pcap", 0)
	samples := map[string]int{
		"out/loss-1.amr": 8000, "out/dtmf-1.awb": 16000, "out/g729-loss-1.g729": 1600, "out/g729b-1.g729": 502 * 80, "out/comfort-noise-1.g729": 8000,
		"out/clock-back-1.amr": 88 * 160, "out/wb-1.awb": 16000, "packed.g729": 1600, "out/wide-1.awb": 640, "out/g-1.g7231": 720,
	}
	args, outputs := []string{"-v", "fatal"}, []string{}
	for name := range samples {
		if filepath.Ext(name) == ".g7231" {
			args = append(args, "-f", "g723_1")
		}
		args = append(args, "-i", d.path(name))
		outputs = append(outputs, "-map", fmt.Sprint(len(outputs)/5), "-f", "s16le", d.path(name+".pcm"))
	}
	testenv.Run(t, "ffmpeg", append(args, outputs...)...)
	for name, want := range samples {
		if got := len(d.read(name+".pcm")) / 2; got != want {
			t.Errorf("%s plays %d samples, want %d", name, got, want)
		}
	}
	// The first pause lasts from frame 10 to 33, and the speech before it has died away by frame 15.
	if pause := d.read("out/clock-back-1.amr.pcm")[15*320 : 33*320]; len(bytes.Trim(pause, "\x00")) > 0 {
		t.Errorf("a filled pause is not silent: %x", pause[:40])
	}
}

func TestExtractKeepsWhatExists(t *testing.T) {
	d := newDesk(t)
	d.write("two.pcap", d.twoCalls())
	d.write("other/two.pcap", d.read("two.pcap"))
	d.takeCaptures("splice.amr", "nb.amr", "encrypted.pcap")
	d.run("extract two.pcap other/two.pcap -o out/", exitFailure, "other/two.pcap: its outputs would have the same names")
	d.run("extract two.pcap -o out/", exitFailure, "two-2.g729 exists")
	d.run("extract two.pcap -o one.amr", exitFailure, "choose one with --stream")
	d.run("extract two.pcap --stream 2 -o one.amr", exitFailure, "should end in .g729")
	d.run("extract -f nb.amr -o nb.amr", exitFailure, "never overwritten")
	d.run("extract encrypted.pcap -o none/", exitFailure, "no stream has pulses")
	d.run("extract splice.amr", exitFailure, "at byte 326")
	if want := string(d.read("nb.amr")); string(d.read("splice-1.amr")) != want || string(d.read("out/two-1.amr")) != want || d.run("extract two.pcap --stream 1 -o -", 0) != want {
		t.Error("the frames are not those that were sent")
	}
	if _, err := os.Stat(d.path("none")); err == nil || strings.Contains(d.files(), "one.amr") {
		t.Errorf("failures leave %s", d.files())
	}
}

func TestTsharkTakesOurCaptures(t *testing.T) {
	d := newDesk(t)
	var joined []byte
	for i, c := range [][2]string{{"amr-dtx.amr", "--packet-time 60"}, {"amr-wb-dtx.awb", "--payload-type 97"}, {"g729-dtx.bit", "--packet-time 20"}} {
		d.write(c[0], testenv.ReadFile(t, testenv.Shared(t, "frames/streams/"+c[0])[0]))
		file := []byte(d.feed("pack - -o - --format pcap "+c[1], d.run("inspect --json "+c[0], 0), 0))
		if i > 0 {
			file = packetsOf(file)
		}
		joined = append(joined, file...)
	}
	d.write("all.pcap", joined)
	// Without an SDP, tshark must be told the codecs.
	got := string(testenv.Run(t, "tshark", "-r", d.path("all.pcap"), "-o", "rtp.heuristic_rtp:TRUE", "-o", "ip.check_checksum:TRUE", "-o", "udp.check_checksum:TRUE",
		"-d", "rtp.pt==96,amr", "-d", "rtp.pt==97,amr_wb", "-o", "amr.encoding.version:RFC 3267 BW-efficient",
		"-T", "fields", "-e", "rtp.p_type", "-e", "rtp.marker", "-e", "amr.nb.toc.ft", "-e", "amr.wb.toc.ft", "-e", "_ws.expert.message", "-e", "_ws.malformed"))
	markers := map[string]int{}
	for _, line := range strings.Split(strings.TrimSuffix(got, "\n"), "\n") {
		cells := strings.Split(line, "\t")
		if cells[0] == "" || (cells[0] == "18") != (cells[2]+cells[3] == "") || cells[4]+cells[5] != "" {
			t.Fatalf("tshark says %q", line)
		}
		if cells[1] == "1" || cells[1] == "True" {
			markers[cells[0]]++
		}
	}
	if markers["96"] < 2 || markers["96"] > 3 || markers["97"] < 2 || markers["18"] < 2 {
		t.Errorf("the starts of speech have the markers %v", markers)
	}
}

func TestManyFilesAtOnceKeepTheirOrderAndNames(t *testing.T) {
	d := newDesk(t)
	names := map[string]string{"=1+1.amr": "amr/narrowband.amr", "007": "amr/wideband.awb", `a,"b".bit`: "g729/serial.bit", "c.g7231": "g7231/random.g7231"}
	for name, vector := range names {
		d.write(name, d.vector(vector))
	}
	d.write("d.pulse", d.vector("files/pauses.pulse"))
	order, cells := []string{"=1+1.amr", "d.pulse", "007", `a,"b".bit`, "c.g7231"}, []string{"./=1+1.amr", "d.pulse", "./007", `a,"b".bit`, "c.g7231"}
	all := d.table("inspect --csv --unit-pulses -j 3 " + strings.Join(order, " "))
	heading, rows, records := all[0], all[1:], ""
	for i, name := range order {
		alone := d.table("inspect --csv --unit-pulses " + name)
		if i == 0 && !slices.Equal(heading[:len(alone[0])], alone[0]) {
			t.Errorf("the first file's columns have moved: %q", heading)
		}
		for j, row := range alone[1:] {
			want := make([]string, len(heading))
			want[len(want)-1] = cells[i]
			for column, cell := range row {
				want[slices.Index(heading, alone[0][column])] = cell
			}
			if !slices.Equal(rows[j], want) {
				t.Fatalf("%s: %q, want %q", name, rows[j], want)
			}
		}
		rows = rows[len(alone)-1:]
		records += strings.ReplaceAll(d.run("inspect --json "+name, 0), "}\n", fmt.Sprintf(",\"file\":%q}\n", name))
	}
	if got := d.run("inspect --json -j 3 missing "+strings.Join(order, " "), exitFailure, "missing: no such file"); got != records || len(rows) > 0 {
		t.Errorf("%d rows are left over; the records are %.300s", len(rows), got)
	}
}

func TestUnitPulsesAndBadParity(t *testing.T) {
	d := newDesk(t)
	d.takeCaptures("parity.g729", "nb.amr")
	bad := d.records(d.run("inspect --json parity.g729", 0, "frame 2 at byte 20"))[2]
	if bad.Valid || len(*bad.LSP) != 4 || bad.Subframes[1].Lag != nil || len(*bad.Subframes[1].Positions) != 4 || bad.Subframes[0].UnitPulses != nil {
		t.Errorf("a frame that fails its parity shows %v", bad)
	}
	text, shared := d.run("inspect --json --unit-pulses nb.amr", 0), 0
	for _, record := range d.records(text) {
		for _, sub := range record.Subframes {
			if len(sub.UnitPulses) != 10 {
				t.Fatalf("%v has other than 10 unit pulses", record)
			}
			shared += 10 - len(*sub.Positions)
		}
	}
	if shared == 0 || d.feed("pack - -o - --format amr", text, 0) != string(d.read("nb.amr")) {
		t.Errorf("%d pulses share a slot, or the records pack to other frames", shared)
	}
	d.expect(d.run("inspect --unit-pulses parity.g729", 0), "-1 +25 +27 -38  sent as 0:+25 1:-1 2:+27 3:-38  invalid")
	d.expect(d.feed("inspect --csv --unit-pulses --format g7231 -", "\x0c\x08\x04"+strings.Repeat("\x00", 21), 0), "unit_sign_5,lsp_part_0,lsp_part_1,lsp_part_2\n", ",1,2,3\n")
}
