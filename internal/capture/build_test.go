package capture

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"
)

// The tests build their packets byte by byte, and so do not depend on gopacket's idea of them.

func be16(value int) []byte { return binary.BigEndian.AppendUint16(nil, uint16(value)) }
func be32(value int) []byte { return binary.BigEndian.AppendUint32(nil, uint32(value)) }
func zeros(n int) []byte    { return make([]byte, n) }

var join = slices.Concat[[]byte]

func rtpPacket(payloadType, sequence, timestamp, ssrc int, payload []byte) []byte {
	return join([]byte{0x80, byte(payloadType)}, be16(sequence), be32(timestamp), be32(ssrc), payload)
}

// speech returns packet i of a steady stream.
func speech(i int) []byte { return rtpPacket(96, i, 160*i, 7, payloadOf(i)) }

func payloadOf(i int) []byte { return bytes.Repeat(be16(i+1), 16) }

func udp(source, destination int, data []byte) []byte {
	return join(be16(source), be16(destination), be16(8+len(data)), zeros(2), data)
}

func tcp(sequence int, data []byte) []byte {
	return join(be16(554), be16(5000), be32(sequence), zeros(4), []byte{0x50, 0x18}, zeros(6), data)
}

func ipv4Fragment(protocol, id, flagsAndOffset int, data []byte) []byte {
	return join([]byte{0x45, 0}, be16(20+len(data)), be16(id), be16(flagsAndOffset), []byte{64, byte(protocol), 0, 0, 192, 0, 2, 1, 192, 0, 2, 2}, data)
}

func ipv4(protocol int, data []byte) []byte { return ipv4Fragment(protocol, 0, 0, data) }

func ipv6(next int, data []byte) []byte {
	address := func(last byte) []byte { return join([]byte{0x20, 1, 0x0D, 0xB8}, zeros(11), []byte{last}) }
	return join([]byte{0x60, 0, 0, 0}, be16(len(data)), []byte{byte(next), 64}, address(1), address(2), data)
}

func ethernet(kind int, data []byte) []byte { return join(zeros(12), be16(kind), data) }

// plain returns a datagram as raw IPv4.
func plain(data []byte) []byte { return ipv4(17, udp(4000, 4002, data)) }

const linkRaw = 101

// pcapOf returns a big-endian pcap file whose packets are 20 ms apart.
func pcapOf(link int, packets ...[]byte) []byte {
	file := join(be32(-0x5E4D3C2C), be16(2), be16(4), zeros(8), be32(65535), be32(link))
	for i, packet := range packets {
		file = append(file, join(be32(i/50), be32(i%50*20000), be32(len(packet)), be32(len(packet)), packet)...)
	}
	return file
}

func block(kind int, body ...[]byte) []byte {
	padded := join(body...)
	padded = append(padded, zeros(-len(padded)&3)...)
	return join(be32(kind), be32(12+len(padded)), padded, be32(12+len(padded)))
}

func section(links ...int) []byte {
	file := block(sectionBlock, be32(byteOrderMark), be16(1), zeros(2), bytes.Repeat([]byte{0xFF}, 8))
	for _, link := range links {
		file = append(file, block(interfaceBlock, be16(link), zeros(2), be32(-1))...)
	}
	return file
}

func packetIn(device int, packet []byte) []byte {
	return block(packetBlock, be32(device), zeros(8), be32(len(packet)), be32(len(packet)), packet)
}

func rtpdumpOf(packets ...[]byte) []byte {
	file := join([]byte("#!rtpplay1.0 192.0.2.2/4002\n"), zeros(16))
	for i, packet := range packets {
		file = append(file, join(be16(8+len(packet)), be16(len(packet)), be32(20*i), packet)...)
	}
	return file
}

// read reads a capture, and keeps all payloads.
func read(t testing.TB, file []byte) (*Capture, []*Stream, error) {
	c := &Capture{Keep: func(*PayloadType) bool { return true }}
	t.Cleanup(c.Close)
	err := c.Read(bytes.NewReader(file))
	return c, c.Streams(c.Packets()), err
}

func packetsOf(t testing.TB, s *Stream) (packets []*Packet) {
	if err := s.Replay(func(p *Packet) error { packets = append(packets, p); return nil }); err != nil {
		t.Fatal(err)
	}
	return packets
}

// wantSpeech checks that a capture has one stream, of the first count packets of speech.
func wantSpeech(t *testing.T, name string, file []byte, count int) *Stream {
	t.Helper()
	_, streams, err := read(t, file)
	if err != nil || len(streams) != 1 {
		t.Fatalf("%s: %d streams, %v", name, len(streams), err)
	}
	packets := packetsOf(t, streams[0])
	for i, p := range packets {
		if !bytes.Equal(p.Payload, payloadOf(i)) || p.Timestamp != uint32(160*i) || p.Missing != 0 || p.PayloadType != 96 {
			t.Errorf("%s: packet %d is %+v", name, i, p)
		}
	}
	if len(packets) != count {
		t.Errorf("%s: %d packets, want %d", name, len(packets), count)
	}
	return streams[0]
}
