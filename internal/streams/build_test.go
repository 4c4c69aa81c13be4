package streams

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// A sent is one packet of a test's capture.
type sent struct {
	sequence, timestamp int
	// milliseconds is its time of capture.
	milliseconds int
	payloadType  byte
	payload      []byte
	// raw makes the payload the whole datagram, and cut is how many bytes the snap length takes off.
	raw  bool
	cut  int
	ssrc int
}

func be16(value int) []byte { return binary.BigEndian.AppendUint16(nil, uint16(value)) }
func be32(value int) []byte { return binary.BigEndian.AppendUint32(nil, uint32(value)) }

func pcapOf(packets ...sent) []byte {
	file := []byte("\xa1\xb2\xc3\xd4\x00\x02\x00\x04\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xff\xff\x00\x00\x00\x65")
	for _, p := range packets {
		data := p.payload
		if !p.raw {
			data = slices.Concat([]byte{0x80, p.payloadType}, be16(p.sequence), be32(p.timestamp), be32(p.ssrc), data)
		}
		data = slices.Concat([]byte{0x45, 0}, be16(28+len(data)), []byte("\x00\x00\x00\x00\x40\x11\x00\x00\xc0\x00\x02\x01\xc0\x00\x02\x02"),
			be16(4000), be16(4002), be16(8+len(data)), be16(0), data)
		file = append(file, slices.Concat(be32(p.milliseconds/1000), be32(p.milliseconds%1000*1000), be32(len(data)-p.cut), be32(len(data)), data[:len(data)-p.cut])...)
	}
	return file
}

// announce returns the SDP of payload type 96.
func announce(protocol, rtpmap, fmtp string) sent {
	return sent{raw: true, payload: fmt.Appendf(nil, "v=0\r\nc=IN IP4 192.0.2.2\r\nm=audio 4002 %s 96\r\na=rtpmap:96 %s\r\na=fmtp:96 %s\r\n", protocol, rtpmap, fmtp)}
}

// steady returns a packet for each payload, with ticks and 20 ms from one to the next.
func steady(payloadType byte, ticks int, payloads ...[]byte) (packets []sent) {
	for i, payload := range payloads {
		packets = append(packets, sent{sequence: i, timestamp: i * ticks, milliseconds: 20 * i, payloadType: payloadType, payload: payload})
	}
	return packets
}

func noise(seed, length int) []byte {
	data := make([]byte, length)
	rand.New(rand.NewSource(int64(seed))).Read(data)
	return data
}

// amrOf returns a good frame whose bits follow from a number.
func amrOf(t amr.Type, number int) (f amr.Frame) {
	head, _ := (&amr.Frame{Type: t}).Append(nil)
	_ = f.Parse(append(head[:1], noise(number, len(head)-1)...), t.Codec())
	f.Padding = 0
	return f
}

func amrPayload(packing amr.Packing, frames ...amr.Frame) []byte {
	payload, _ := amr.AppendPayload(nil, frames, amr.NoRequest, packing)
	return payload
}

func g729Of(t g729.Type, number int) []byte {
	var f g729.Frame
	_ = f.Parse(noise(number, t.FrameBytes()))
	f.BadParity, f.BadMode, f.Padding = false, false, 0
	data, _ := f.Append(nil)
	return data
}

func g7231Of(number int) []byte {
	data, _ := (&g7231.Frame{LSP: number}).Append(nil)
	return data
}

// each returns count payloads, made from their numbers.
func each(count int, payload func(i int) []byte) (payloads [][]byte) {
	for i := range count {
		payloads = append(payloads, payload(i))
	}
	return payloads
}

func amrCall(t amr.Type, packing amr.Packing, count int) []sent {
	return steady(96, int(amrCodecs[t.Codec()].ticks), each(count, func(i int) []byte { return amrPayload(packing, amrOf(t, i)) })...)
}

func g729Call(count int) []sent {
	return steady(18, 160, each(count, func(i int) []byte { return slices.Concat(g729Of(g729.Rate8000, 2*i), g729Of(g729.Rate8000, 2*i+1)) })...)
}

// A result is a Listener that keeps all it is told.
type result struct {
	types            []string
	data             [][]byte
	offsets          []int64
	warnings, faults []string
}

func (r *result) Frame(f *Frame) error {
	if f.Frame != int64(len(r.types)) {
		return fmt.Errorf("frame %d has the number %d", len(r.types), f.Frame)
	}
	r.types, r.data, r.offsets = append(r.types, f.Type), append(r.data, f.bytes()), append(r.offsets, f.Offset)
	return nil
}

func (r *result) Warn(err error)  { r.warnings = append(r.warnings, err.Error()) }
func (r *result) Fault(err error) { r.faults = append(r.faults, err.Error()) }

// runs returns the types of the frames, such as "20×12.2 5×lost".
func (r *result) runs() string {
	var words []string
	for rest := r.types; len(rest) > 0; {
		count := slices.IndexFunc(append(slices.Clone(rest), ""), func(t string) bool { return t != rest[0] })
		words = append(words, fmt.Sprint(count, "×", rest[0]))
		rest = rest[count:]
	}
	return strings.Join(words, " ")
}

func (r *result) bytes() []byte { return slices.Concat(r.data...) }

// says reports whether there is exactly one message, and it has a text. For an empty text, there must be none.
func (r *result) says(text string) bool {
	messages := slices.Concat(r.warnings, r.faults)
	return text == "" && len(messages) == 0 || text != "" && len(messages) == 1 && strings.Contains(messages[0], text)
}

func inputOf(data []byte, options Options) *Input {
	return &Input{Reader: bufio.NewReaderSize(bytes.NewReader(data), 1<<16), Whole: io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), Options: options}
}

func open(t testing.TB, in *Input) *File {
	t.Helper()
	file, err := Open(in)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(file.Close)
	return file
}

// readFirst returns the first part of a file, with the file's own messages.
func readFirst(t testing.TB, file *File) *result {
	t.Helper()
	r := new(result)
	for _, warning := range file.Warnings {
		r.Warn(warning)
	}
	if file.Fault != nil {
		r.Fault(file.Fault)
	}
	if parts, _ := file.Parts(0); len(parts) > 0 {
		if err := parts[0].Read(r); err != nil {
			t.Fatal(err)
		}
	}
	return r
}

func readAll(t testing.TB, data []byte, options Options) *result {
	t.Helper()
	return readFirst(t, open(t, inputOf(data, options)))
}
