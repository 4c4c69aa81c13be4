package streams

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

func shared(t testing.TB, name string) []byte {
	return testenv.ReadFile(t, testenv.Shared(t, "captures/"+name)[0])
}

// Each of these files stands for a kind of trouble, most of them after a public bug report.
func TestCapturesAndContainersOfOtherPrograms(t *testing.T) {
	narrow, wide, plain := shared(t, "nb.amr")[len("#!AMR\n"):], shared(t, "wb.awb")[len("#!AMR-WB\n"):], shared(t, "plain.g729")
	const pause = "1×sid 7×untransmitted "
	for name, c := range map[string]struct {
		runs    string
		frames  []byte // if they are known
		message string
	}{
		"swap.pcap":             {"50×12.2", narrow, ""},
		"copies.pcap":           {"50×12.2", narrow, "copies of packets, which are left out: 50 in all"},
		"redundancy.pcap":       {"50×12.2", narrow, ""},
		"icmp.pcap":             {"50×12.2", narrow, ""},
		"padding.pcap":          {"50×12.2", narrow, ""},
		"rtsp-tcp.pcap":         {"50×12.2", narrow, ""},
		"saved-payloads.raw":    {"50×12.2", narrow, ""},
		"amr.wav":               {"50×12.2", narrow, ""},
		"splice.amr":            {"50×12.2", narrow, "frame 10 at byte 326"},
		"loss.pcap":             {"20×12.2 5×lost 25×12.2", slices.Concat(narrow[:20*32], narrow[25*32:]), ""},
		"ft14.pcap":             {"10×12.2 1×lost 39×12.2", slices.Concat(narrow[:10*32], narrow[11*32:]), "packet 11: the frame type 14"},
		"ft14.amr":              {"10×12.2 1×lost 39×12.2", slices.Concat(narrow[:10*32], narrow[11*32:]), "14 is reserved"},
		"clock-back.pcap":       {"10×12.2 " + pause + pause + pause + "20×12.2 " + pause + pause + pause + "10×12.2", nil, "packet 24: the timestamp goes back"},
		"two-frames.pcap":       {"50×12.65", wide, ""},
		"saved-payloads-wb.raw": {"50×12.65", wide, ""},
		"wb.3gp":                {"50×12.65", wide, ""},
		"unfinished.3gp":        {"50×12.65", wide, "has no index"},
		"dtmf.pcap":             {"20×12.65 6×untransmitted 24×12.65", slices.Concat(wide[:20*33], []byte("||||||"), wide[26*33:]), ""},
		"extra-zero.pcap":       {"50×23.85", nil, "zero bytes follow"},
		"storage-in-rtp.pcap":   {"50×23.85", nil, "as a file has them"},
		"g729-swap.pcap":        {"20×8", plain[:200], ""},
		"g729.rtpdump":          {"100×8", plain, ""},
		"g729.wav":              {"100×8", plain, ""},
		"plain.g729":            {"100×8", plain, ""}, // by its content alone
		"g729-loss.pcap":        {"8×8 2×lost 10×8", slices.Concat(plain[:80], plain[100:200]), ""},
		"comfort-noise.pcap":    {"40×8 20×untransmitted 40×8", slices.Concat(plain[:400], plain[600:]), ""},
		"encrypted.pcap":        {"", nil, ""},

		"real/bbb_mono_16kHz_23.05kbps_amrwb.3gp": {"150×23.05", nil, ""},
		"real/bbb_mono_8kHz_12.2kbps_amrnb.3gp":   {"151×12.2", nil, ""},
	} {
		in := inputOf(shared(t, name), Options{})
		in.Whole = nil // as from a pipe
		if r := readFirst(t, open(t, in)); r.runs() != c.runs || c.frames != nil && !bytes.Equal(r.bytes(), c.frames) || !r.says(c.message) {
			t.Errorf("%s: %s, %q, %q", name, r.runs(), r.warnings, r.faults)
		}
	}
	if a, b := readAll(t, shared(t, "extra-zero.pcap"), Options{}), readAll(t, shared(t, "storage-in-rtp.pcap"), Options{}); !bytes.Equal(a.bytes(), b.bytes()) {
		t.Error("two senders of the same frames differ")
	}
	for _, format := range []string{FormatAMRWB, "amr-wb-rtp"} {
		if r := readAll(t, shared(t, "saved-payloads-wb.raw"), Options{Format: format}); !bytes.Equal(r.bytes(), wide) {
			t.Errorf("saved payloads as %s: %s", format, r.runs())
		}
	}
	if r := readAll(t, shared(t, "saved-payloads.raw")[:100], Options{Format: FormatAMR}); len(r.faults) == 0 {
		t.Errorf("three payloads and a bit pass as %s", r.runs())
	}
	if r := readAll(t, shared(t, "saved-payloads.raw")[:1000], Options{}); r.runs() != "31×12.2" || !r.says("frame 31 at byte 992") {
		t.Errorf("saved payloads, cut short: %s, %q", r.runs(), r.faults)
	}
	if r := readAll(t, shared(t, "amr.wav")[:92+64], Options{}); !slices.Equal(r.offsets, []int64{92, 124}) || !r.says("cut short by 1536 bytes") {
		t.Errorf("WAV, cut short: %v, %q", r.offsets, r.faults)
	}
	if r := readAll(t, shared(t, "g729b.pcap"), Options{}); len(r.types) != 502 || !r.says("") {
		t.Errorf("G.729 with SIDs: %s", r.runs())
	}
	if r := readAll(t, shared(t, "encrypted.pcap"), Options{Format: FormatG729}); r.runs() != "150×8" {
		t.Errorf("encrypted, on demand: %s", r.runs())
	}
}

func TestACaptureOfABaseStation(t *testing.T) {
	var got []string
	for _, stream := range open(t, inputOf(shared(t, "real/rtp-nanobts-2-phones-amr-dtx.pcap"), Options{})).Streams {
		r := new(result)
		err := stream.Parts[0].Read(r)
		got = append(got, fmt.Sprint(stream.Call.Codec(), " ", stream.Call.Duration(), " ", r.runs(), " ", err))
	}
	const codec = "AMR octet-aligned "
	if want := []string{codec + "5.62s 281×5.9 <nil>", codec + "5.62s 281×5.9 <nil>", codec + "5.88s 294×5.9 <nil>", codec + "5.68s 284×5.9 <nil>"}; !slices.Equal(got, want) {
		t.Errorf("%q", got)
	}
}
