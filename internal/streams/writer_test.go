package streams

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/internal/testenv"
)

// A repacker is a Listener that writes each frame through its record.
type repacker struct {
	result
	writer *Writer
}

func (r *repacker) Frame(f *Frame) error {
	record := f.Record(false)
	return errors.Join(r.result.Frame(f), r.writer.WriteRecord(&record))
}

func repack(t *testing.T, in *Input, output Output) (before *result, file []byte, warnings []string) {
	var out bytes.Buffer
	r := &repacker{writer: NewWriter(&out, output)}
	err := open(t, in).Streams[0].Parts[0].Read(r)
	_, warnings, finishErr := r.writer.Finish()
	if err := errors.Join(err, finishErr); err != nil {
		t.Fatal(in.Name, err)
	}
	return &r.result, out.Bytes(), warnings
}

func TestACaptureThatWeWriteReadsBack(t *testing.T) {
	for _, name := range []string{
		"frames/streams/amr-dtx.amr", "frames/streams/amr-wb-dtx.awb", "frames/streams/amr-wb-random.awb", "frames/streams/g729-dtx.bit",
		"frames/streams/g729-mixed.bit", "g7231/DTXMIX.RCO", "captures/loss.pcap", "captures/g729-loss.pcap",
	} {
		path := testenv.Shared(t, name)[0]
		for _, frames := range []time.Duration{1, 2, 3} {
			in := inputOf(testenv.ReadFile(t, path), Options{})
			in.Name = path
			output := Output{Format: FormatCapture, PacketTime: frames * 20 * time.Millisecond}
			switch {
			case strings.Contains(name, "mixed") && frames == 3:
				continue // no two packets in a row would have Annex D, and only their timestamps could tell it
			case strings.Contains(name, "g7231"):
				output.PacketTime = frames * 30 * time.Millisecond
			case strings.Contains(name, "amr") && frames == 2:
				output.Packing = amr.OctetAligned
			}
			before, file, _ := repack(t, in, output)
			// No packet shows a pause at either end.
			want := before.data[slices.IndexFunc(before.types, func(t string) bool { return t != Untransmitted }):]
			for i := len(before.types) - 1; before.types[i] == Untransmitted; i-- {
				want = want[:len(want)-1]
			}
			if got := readAll(t, file, Options{}); !slices.EqualFunc(got.data, want, bytes.Equal) || strings.Count(got.runs(), Lost) != strings.Count(before.runs(), Lost) {
				t.Errorf("%s in packets of %v:\n%.300s\nwant\n%.300s", name, output.PacketTime, got.runs(), before.runs())
			}
		}
	}
}

func TestHowFramesAreDealtIntoPackets(t *testing.T) {
	frames := map[rune]amr.Frame{'a': {Type: amr.NB4750}, 'b': {Type: amr.NB12200}, 's': {Type: amr.NBSID}, '.': {Type: amr.NBUntransmitted}}
	var file bytes.Buffer
	writer := NewWriter(&file, Output{Format: FormatCapture, PacketTime: 60 * time.Millisecond})
	for _, letter := range "abaass..saab" {
		fields := frames[letter]
		frame := amrFrame(&fields)
		if err := writer.WriteFrame(&frame); err != nil {
			t.Fatal(err)
		}
	}
	if _, _, err := writer.Finish(); err != nil {
		t.Fatal(err)
	}
	var got []string
	const fileHead, recordHead, beforeRTP = 24, 16, 42
	for rest := file.Bytes()[fileHead:]; len(rest) > 0; {
		end := recordHead + int(binary.LittleEndian.Uint32(rest[8:]))
		packet := rest[recordHead+beforeRTP : end]
		got = append(got, fmt.Sprint(len(allReadings[0].parse(packet[12:]).frames), " at ", binary.BigEndian.Uint32(packet[4:])/160, ", marker ", packet[1]>>7))
		rest = rest[end:]
	}
	if want := []string{"3 at 0, marker 1", "3 at 3, marker 0", "1 at 8, marker 0", "3 at 9, marker 1"}; !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestARecordShowsItsCodec(t *testing.T) {
	for line, want := range map[string]*Codec{
		`{"type":"5.3"}`: G7231, `{"type":"sid","lsp":1}`: G7231, `{"type":"sid","lsp":[0,0,0]}`: G729, `{"type":"8"}`: G729,
		`{"type":"sid","sid_update":false}`: AMR, `{"type":"4.75"}`: AMR, `{"type":"23.85"}`: AMRWB, `{"type":"lost"}`: nil,
	} {
		if record, _ := framejson.Parse([]byte(line)); codecOf(&record) != want {
			t.Errorf("%s shows %v, want %v", line, codecOf(&record), want)
		}
	}
}

func TestSavedPayloadsOfAnyLength(t *testing.T) {
	var file []byte
	for _, packet := range amrCall(amr.WB23850, amr.BandwidthEfficient, 100) {
		file = append(file, packet.payload...)
	}
	if r := readAll(t, file, Options{}); r.runs() != "100×23.85" || r.offsets[99] != 99*61 || !r.says("") {
		t.Errorf("%s, %q", r.runs(), r.faults)
	}
}

func TestStandInsKeepTheTime(t *testing.T) {
	lossy := func(packets []sent) *Input { return inputOf(pcapOf(slices.Delete(packets, 2, 3)...), Options{}) }
	for _, c := range []struct {
		in            *Input
		format        string
		runs, warning string
		invalid       int
	}{
		{lossy(amrCall(amr.NB7400, 0, 5)), FormatAMR, "2×7.4 1×12.2 2×7.4", "damaged frame of silence: 1 in all", 1},
		{lossy(amrCall(amr.WB6600, 0, 5)), FormatAMR, "2×6.6 1×lost 2×6.6", "", 0},
		{lossy(g729Call(5)), FormatG729, "10×8", "0 SID, 0 untransmitted and 2 lost", 2},
		{lossy(g729Call(5)), FormatSerial, "4×8 2×lost 4×8", "", 0},
		{lossy(steady(4, 240, each(5, g7231Of)...)), FormatG7231, "5×6.3", "an invalid frame, which decoders conceal: 1 in all", 1},
	} {
		_, file, warnings := repack(t, c.in, Output{Format: c.format})
		if r := readAll(t, file, Options{Format: c.format}); r.runs() != c.runs || len(r.warnings) != c.invalid || !(&result{warnings: warnings}).says(c.warning) {
			t.Errorf("%s: %s, %q, %q", c.format, r.runs(), r.warnings, warnings)
		}
	}
}

// FFmpeg sends to a socket of the test's own, on the loopback address.
func TestWhatFFmpegSends(t *testing.T) {
	t.Parallel()
	socket, err := net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = socket.Close() }()
	address := fmt.Sprintf("rtp://%s?rtcpport=%d&localaddr=127.0.0.1", socket.LocalAddr(), socket.LocalAddr().(*net.UDPAddr).Port)
	paths := []string{testenv.Shared(t, "frames/streams/amr-dtx.amr")[0], testenv.Shared(t, "frames/streams/amr-wb-23.85.awb")[0]}
	description := filepath.Join(t.TempDir(), "sdp")
	command := exec.Command(testenv.Program(t, "ffmpeg"), "-v", "error", "-i", paths[0], "-i", paths[1], "-sdp_file", description,
		"-map", "0", "-c", "copy", "-ssrc", "1", "-seq", "65530", "-max_delay", "100000", "-f", "rtp", address,
		"-map", "1", "-c", "copy", "-ssrc", "2", "-max_delay", "400000", "-f", "rtp", address)
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	const end = "the end"
	if _, err := socket.WriteTo([]byte(end), socket.LocalAddr()); err != nil {
		t.Fatal(err)
	}
	_ = socket.SetReadDeadline(time.Now().Add(time.Minute))
	var packets []sent
	for len(packets) == 0 || string(packets[len(packets)-1].payload) != end {
		data := make([]byte, 2048)
		n, err := socket.Read(data)
		if err != nil {
			t.Fatal(err)
		}
		packets = append(packets, sent{raw: true, payload: data[:n], milliseconds: len(packets)})
	}
	sdp := sent{raw: true, payload: testenv.ReadFile(t, description)}
	sdp.payload = bytes.ReplaceAll(sdp.payload, fmt.Append(nil, "m=audio ", socket.LocalAddr().(*net.UDPAddr).Port), []byte("m=audio 4002"))
	for _, capture := range [][]sent{packets, append([]sent{sdp}, packets...)} {
		streams := open(t, inputOf(pcapOf(capture...), Options{})).Streams
		for _, stream := range streams {
			r := new(result)
			err := stream.Parts[0].Read(r)
			want := readAll(t, testenv.ReadFile(t, paths[stream.Call.SSRC-1]), Options{})
			// FFmpeg does not send the frames of its last packet.
			if err != nil || len(streams) != 2 || len(r.types) < len(want.types)-20 || !bytes.HasPrefix(want.bytes(), r.bytes()) || !r.says("") {
				t.Errorf("%s, by %s, of %d streams: %s, %q, %v", stream.Call.Codec(), stream.Call.Basis(), len(streams), r.runs(), r.warnings, err)
			}
		}
	}
}
