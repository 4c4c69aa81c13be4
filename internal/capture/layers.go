package capture

import (
	"encoding/binary"
	"net/netip"
	"slices"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
)

// Each function here takes one header off a packet, and calls the function for what is inside. A packet
// that is malformed, or of a protocol that carries no RTP, is dropped. That includes ICMP, whose errors
// quote other packets.

// A layerSet holds gopacket's decoders, which are used again for each packet.
type layerSet struct {
	ethernet layers.Ethernet
	vlan     layers.Dot1Q
	ipv4     layers.IPv4
	ipv6     layers.IPv6
	udp      layers.UDP
	// depth counts the IP headers of the current packet.
	depth int
}

const (
	// maxDepth limits the tunnels within tunnels.
	maxDepth = 8

	gtpPort, vxlanPort = 2152, 4789

	// Some systems write their own number for raw IP.
	linkRawLinux, linkRawOpenBSD layers.LinkType = 12, 14
	// ethernetOldQinQ is the type of an outer VLAN tag in switches from before 802.1ad.
	ethernetOldQinQ layers.EthernetType = 0x9100
)

var noFeedback = gopacket.NilDecodeFeedback

func (c *Capture) readLink(link layers.LinkType, data []byte) {
	c.layers.depth = 0
	switch link {
	case layers.LinkTypeEthernet:
		c.readEthernet(data)
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6, linkRawLinux, linkRawOpenBSD:
		c.readIP(data)
	case layers.LinkTypeNull, layers.LinkTypeLoop:
		c.readIP(after(data, 4))
	// gopacket's decoders of the cooked headers panic on the long addresses of tunnel devices.
	case layers.LinkTypeLinuxSLL:
		c.readTyped(typeAt(data, 14), after(data, 16))
	case layers.LinkTypeLinuxSLL2:
		c.readTyped(typeAt(data, 0), after(data, 20))
	default:
		c.unknownLinks[int(link)]++
	}
}

// after returns what follows the first n bytes of data, which may be nothing.
func after(data []byte, n int) []byte { return data[min(n, len(data)):] }

// typeAt returns the Ethernet type at an offset, or 0 if data ends before it.
func typeAt(data []byte, offset int) layers.EthernetType {
	if len(data) < offset+2 {
		return 0
	}
	return layers.EthernetType(binary.BigEndian.Uint16(data[offset:]))
}

func (c *Capture) readEthernet(data []byte) {
	if frame := &c.layers.ethernet; frame.DecodeFromBytes(data, noFeedback) == nil {
		c.readTyped(frame.EthernetType, frame.Payload)
	}
}

// readTyped reads what a link or a tunnel carries, by its Ethernet type.
func (c *Capture) readTyped(kind layers.EthernetType, data []byte) {
	for kind == layers.EthernetTypeDot1Q || kind == layers.EthernetTypeQinQ || kind == ethernetOldQinQ {
		if c.layers.vlan.DecodeFromBytes(data, noFeedback) != nil {
			return
		}
		kind, data = c.layers.vlan.Type, c.layers.vlan.Payload
	}
	switch kind {
	case layers.EthernetTypeIPv4, layers.EthernetTypeIPv6:
		c.readIP(data)
	case layers.EthernetTypePPPoESession:
		c.readIP(after(data, 8))
	case layers.EthernetTypeMPLSUnicast:
		for len(data) >= 4 && data[2]&1 == 0 { // that bit marks the last label
			data = data[4:]
		}
		c.readIP(after(data, 4))
	case layers.EthernetTypeTransparentEthernetBridging:
		c.readEthernet(data)
	case layers.EthernetTypeERSPAN:
		c.readEthernet(after(data, 8))
	}
}

// An ipPacket is the payload of an IP packet, with what its header says.
type ipPacket struct {
	source, destination netip.Addr
	protocol            layers.IPProtocol
	payload             []byte
}

func (c *Capture) readIP(data []byte) {
	c.layers.depth++
	switch {
	case len(data) == 0 || c.layers.depth > maxDepth:
	case data[0]>>4 == 4:
		c.readIPv4(data)
	case data[0]>>4 == 6:
		c.readIPv6(data)
	}
}

func (c *Capture) readIPv4(data []byte) {
	ip := &c.layers.ipv4
	if ip.DecodeFromBytes(data, noFeedback) != nil {
		return
	}
	packet := ipPacket{netip.AddrFrom4([4]byte(ip.SrcIP)), netip.AddrFrom4([4]byte(ip.DstIP)), ip.Protocol, ip.Payload}
	if more := ip.Flags&layers.IPv4MoreFragments != 0; more || ip.FragOffset != 0 {
		c.readFragment(packet, uint32(ip.Id), 8*int(ip.FragOffset), more)
	} else {
		c.readTransport(packet)
	}
}

func (c *Capture) readIPv6(data []byte) {
	ip := &c.layers.ipv6
	if ip.DecodeFromBytes(data, noFeedback) != nil {
		return
	}
	// gopacket may have taken an extension header off the payload, so cut that anew.
	const headBytes = 40
	payload := data[headBytes:min(headBytes+int(ip.Length), len(data))]
	c.readTransport(ipPacket{netip.AddrFrom16([16]byte(ip.SrcIP)), netip.AddrFrom16([16]byte(ip.DstIP)), ip.NextHeader, payload})
}

func (c *Capture) readTransport(p ipPacket) {
	const shortestHeader = 8
	for len(p.payload) >= shortestHeader {
		data := p.payload
		switch p.protocol {
		case layers.IPProtocolIPv6HopByHop, layers.IPProtocolIPv6Routing, layers.IPProtocolIPv6Destination:
			p.protocol, p.payload = layers.IPProtocol(data[0]), after(data, 8+8*int(data[1]))
			continue
		case layers.IPProtocolIPv6Fragment:
			place := int(binary.BigEndian.Uint16(data[2:]))
			p.protocol, p.payload = layers.IPProtocol(data[0]), data[8:]
			c.readFragment(p, binary.BigEndian.Uint32(data[4:]), place&^7, place&1 != 0)
		case layers.IPProtocolIPv4, layers.IPProtocolIPv6:
			c.readIP(data)
		case layers.IPProtocolGRE:
			c.readGRE(data)
		case layers.IPProtocolUDP:
			c.readUDP(p)
		case layers.IPProtocolTCP:
			c.readTCP(p)
		}
		return
	}
}

// readGRE reads the tunnel through which switches mirror a port.
func (c *Capture) readGRE(data []byte) {
	length := 4
	for _, field := range []byte{0x80, 0x20, 0x10} { // a checksum, a key and a sequence number
		if data[0]&field != 0 {
			length += 4
		}
	}
	c.readTyped(typeAt(data, 2), after(data, length))
}

func (p *ipPacket) route() Route {
	source, destination := binary.BigEndian.Uint16(p.payload), binary.BigEndian.Uint16(p.payload[2:])
	return Route{netip.AddrPortFrom(p.source, source), netip.AddrPortFrom(p.destination, destination)}
}

func (c *Capture) readUDP(p ipPacket) {
	const headBytes = 8
	udp := &c.layers.udp
	if udp.DecodeFromBytes(p.payload, noFeedback) != nil || len(udp.Payload) < 8 {
		return
	}
	c.datagrams++
	data, length := udp.Payload, max(int(udp.Length)-headBytes, len(udp.Payload))
	switch {
	case c.readRTP(p.route(), data, length):
	case isGTP(data) && (udp.SrcPort == gtpPort || udp.DstPort == gtpPort || int(binary.BigEndian.Uint16(data[2:])) == length-8):
		c.readIP(gtpPayload(data))
	case udp.DstPort == vxlanPort:
		c.readEthernet(data[8:])
	case data[0]>>4 == 4 && (length-int(binary.BigEndian.Uint16(data[2:])))/4 == 1 && c.readRelayed(p.route(), data):
	case len(data) == length && data[length-1] != '\n' && hasMedia(data):
		c.sessions.read(append(slices.Clone(data), '\n')) // some phones do not end the last line
	default:
		c.sessions.read(data)
	}
}

// readRelayed reads RTP from a channel of a TURN server, which puts a number and a length before it.
func (c *Capture) readRelayed(route Route, data []byte) bool {
	length := int(binary.BigEndian.Uint16(data[2:]))
	return c.readRTP(route, data[4:min(4+length, len(data))], length)
}

// isGTP reports whether data starts as a user's packet does in GTP-U, the tunnel of mobile networks.
func isGTP(data []byte) bool { return data[0]>>4 == 3 && data[1] == 0xFF }

// gtpPayload returns the packet in a GTP-U message. gopacket's decoder refuses one that a snap length has cut.
func gtpPayload(data []byte) []byte {
	const hasOptions, hasExtension = 0x07, 0x04
	if data[0]&hasOptions == 0 {
		return data[8:]
	}
	// The options and each extension end with the type of the next extension, or with 0.
	// An extension starts with its length, in units of 4 bytes.
	end := 12
	for data[0]&hasExtension != 0 && end < len(data) && data[end-1] != 0 && data[end] != 0 {
		end += 4 * int(data[end])
	}
	return after(data, end)
}
