package capture

import (
	"io"
	"net"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
	"github.com/pion/rtp"
)

// A Writer writes a pcap file of one RTP stream, over Ethernet, IPv4 and UDP, with right checksums.
// Its addresses are those that RFC 5737 and RFC 7042 set aside for examples.
type Writer struct {
	file     *pcapgo.Writer
	buffer   gopacket.SerializeBuffer
	sequence uint16
}

const (
	writtenSSRC                       = 0x70756C73
	writtenSource, writtenDestination = 40000, 40002
	// writtenStart is the time of the first packet. It is fixed, so that the same frames give the same file.
	writtenStart = 1_000_000_000 * time.Second
)

// NewWriter writes the file's header.
func NewWriter(w io.Writer) (*Writer, error) {
	const snapLength = 1 << 18
	file := pcapgo.NewWriter(w)
	return &Writer{file: file, buffer: gopacket.NewSerializeBuffer()}, file.WriteFileHeader(snapLength, layers.LinkTypeEthernet)
}

// Write writes the next packet, with p's Time, Timestamp, PayloadType and Payload.
func (w *Writer) Write(p *Packet, marker bool) error {
	header := rtp.Header{Version: rtpVersion, Marker: marker, PayloadType: p.PayloadType, SequenceNumber: w.sequence, Timestamp: p.Timestamp, SSRC: writtenSSRC}
	datagram, err := (&rtp.Packet{Header: header, Payload: p.Payload}).Marshal()
	if err != nil {
		return err
	}
	ethernet := &layers.Ethernet{SrcMAC: net.HardwareAddr{0, 0, 0x5E, 0, 0x53, 1}, DstMAC: net.HardwareAddr{0, 0, 0x5E, 0, 0x53, 2}, EthernetType: layers.EthernetTypeIPv4}
	ip := &layers.IPv4{Version: 4, TTL: 64, Id: w.sequence, Protocol: layers.IPProtocolUDP, SrcIP: net.IP{192, 0, 2, 1}, DstIP: net.IP{192, 0, 2, 2}}
	udp := &layers.UDP{SrcPort: writtenSource, DstPort: writtenDestination}
	if err := udp.SetNetworkLayerForChecksum(ip); err != nil {
		return err
	}
	options := gopacket.SerializeOptions{FixLengths: true, ComputeChecksums: true}
	if err := gopacket.SerializeLayers(w.buffer, options, ethernet, ip, udp, gopacket.Payload(datagram)); err != nil {
		return err
	}
	w.sequence++
	data := w.buffer.Bytes()
	return w.file.WritePacket(gopacket.CaptureInfo{Timestamp: time.Unix(0, int64(writtenStart+p.Time)), CaptureLength: len(data), Length: len(data)}, data)
}

// Lose leaves out a sequence number, as a packet does that is lost on its way.
func (w *Writer) Lose() { w.sequence++ }
