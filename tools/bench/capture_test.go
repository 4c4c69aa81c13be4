//go:build linux

package bench

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"flag"
	"fmt"
	"math/rand"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

var captureMB = flag.Int("capture-mb", 100, "the size of BenchmarkCapture's file")

const calls = 1000

// BenchmarkCapture runs the command and tshark on a capture of a thousand calls at once. Beside the
// time, it reports the processor time and the peak memory of each.
func BenchmarkCapture(b *testing.B) {
	folder := b.TempDir()
	command, path := filepath.Join(folder, "pulsecode"), filepath.Join(folder, "calls.pcap")
	if output, err := exec.Command("go", "build", "-C", "../..", "-o", command, "./cmd/pulsecode").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	if err := writeCalls(path, *captureMB*1e6); err != nil {
		b.Fatal(err)
	}
	for _, run := range []struct {
		name string
		args []string
		// Each stream shows once in the output, by mark.
		mark    string
		streams int
	}{
		{"list", []string{command, "inspect", path}, " 0x", 2 * calls},
		{"one-stream", []string{command, "inspect", "--json", "--stream", "7", path}, ", stream 7: ", 1},
		{"extract", []string{command, "extract", "-f", path, "-o", filepath.Join(folder, "out") + "/"}, " -> ", 2 * calls},
		{"tshark", []string{"tshark", "-n", "-q", "-r", path, "-z", "rtp,streams"}, " 0x", 2 * calls},
	} {
		b.Run(run.name, func(b *testing.B) {
			for range b.N {
				process := exec.Command(run.args[0], run.args[1:]...)
				output, err := process.CombinedOutput()
				if streams := bytes.Count(output, []byte(run.mark)); err != nil || streams != run.streams {
					b.Fatalf("%d streams, %v: %.300s", streams, err, output)
				}
				b.ReportMetric((process.ProcessState.UserTime() + process.ProcessState.SystemTime()).Seconds(), "cpu-s")
				b.ReportMetric(float64(process.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)*1024/1e6, "peak-MB")
			}
		})
	}
}

// A callCodec is how one call's packets look. Its payloads have random fields, and are sent in turn.
type callCodec struct {
	payloadType byte
	rtpmap      string
	ticks       uint32
	payloads    [][]byte
}

func callCodecs() []callCodec {
	codecs := []callCodec{{96, "AMR/8000", 160, nil}, {97, "AMR-WB/16000", 320, nil}, {18, "G729/8000", 160, nil}}
	rng := rand.New(rand.NewSource(1))
	for range 97 {
		for i, kind := range []amr.Type{amr.NB12200, amr.WB12650} {
			frames := []amr.Frame{{Type: kind}}
			data, _ := frames[0].Append(nil)
			rng.Read(data[1:])
			_ = frames[0].Parse(data, kind.Codec())
			payload, _ := amr.AppendPayload(nil, frames, amr.NoRequest, amr.BandwidthEfficient)
			codecs[i].payloads = append(codecs[i].payloads, payload)
		}
		data := make([]byte, 20)
		rng.Read(data)
		frames, _ := g729.ParsePayload(nil, data, g729.Rate8000)
		frames[0].BadParity, frames[1].BadParity = false, false
		payload, _ := g729.AppendPayload(nil, frames)
		codecs[2].payloads = append(codecs[2].payloads, payload)
	}
	return codecs
}

// writeCalls writes a pcap file of about size bytes. Each call has an SDP and a stream in each direction.
func writeCalls(path string, size int) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, written, codecs := bufio.NewWriterSize(file, 1<<20), 0, callCodecs()
	_, _ = out.WriteString("\xa1\xb2\xc3\xd4\x00\x02\x00\x04\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xff\xff\x00\x00\x00\x01")
	send := func(microseconds, source, destination int, data []byte) {
		n, _ := out.Write(datagram(microseconds, source, destination, data)) // a failure shows at Flush
		written += n
	}
	port := func(stream int) int { return 10000 + 2*stream }
	for stream := range 2 * calls {
		codec := &codecs[stream/2%len(codecs)]
		sdp := fmt.Sprintf("v=0\r\no=- 1 1 IN IP4 192.0.2.2\r\ns=-\r\nc=IN IP4 192.0.2.2\r\nt=0 0\r\nm=audio %d RTP/AVP %d\r\na=rtpmap:%[2]d %s\r\n", port(stream), codec.payloadType, codec.rtpmap)
		send(0, 5060, 5060, fmt.Appendf(nil, "INVITE sip:b@example.com SIP/2.0\r\nCall-ID: %d\r\nCSeq: 1 INVITE\r\nContent-Type: application/sdp\r\nContent-Length: %d\r\n\r\n%s", stream, len(sdp), sdp))
	}
	for packet := 0; written < size; packet++ {
		for stream := range 2 * calls {
			codec := &codecs[stream/2%len(codecs)]
			header := binary.BigEndian.AppendUint16([]byte{0x80, codec.payloadType}, uint16(packet+31*stream))
			header = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(header, uint32(packet)*codec.ticks), uint32(stream+1))
			send(20000*packet+10*stream, port(stream)+20000, port(stream), append(header, codec.payloads[(packet+stream)%len(codec.payloads)]...))
		}
	}
	if err := out.Flush(); err != nil {
		return err
	}
	return file.Close()
}

// datagram returns the pcap record of a UDP packet over Ethernet and IPv4.
func datagram(microseconds, source, destination int, data []byte) []byte {
	short := func(value int) []byte { return binary.BigEndian.AppendUint16(nil, uint16(value)) }
	long := func(value int) []byte { return binary.BigEndian.AppendUint32(nil, uint32(value)) }
	const headers = 14 + 20 + 8
	return slices.Concat(long(microseconds/1e6), long(microseconds%1e6), long(headers+len(data)), long(headers+len(data)),
		make([]byte, 12), short(0x0800), short(0x4500), short(28+len(data)), []byte("\x00\x00\x00\x00\x40\x11\x00\x00\xc0\x00\x02\x01\xc0\x00\x02\x02"),
		short(source), short(destination), short(8+len(data)), short(0), data)
}
