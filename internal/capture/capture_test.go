package capture

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"
	"time"
)

// A wrapping puts an RTP packet into a link's packet.
type wrapping struct {
	link int
	wrap func(rtp []byte) []byte
}

func wrappings() map[string]wrapping {
	overIPv6 := func(p []byte) []byte { return ipv6(17, udp(4000, 4002, p)) }
	gtp := func(flags byte, options, inner []byte) []byte {
		return ipv4(17, udp(2152, 2152, join([]byte{flags, 0xFF}, be16(len(options)+len(inner)), be32(1), options, inner)))
	}
	prefixed := func(link int, header ...[]byte) wrapping {
		return wrapping{link, func(p []byte) []byte { return join(join(header...), plain(p)) }}
	}
	return map[string]wrapping{
		"raw IP": prefixed(linkRaw), "IPv4": prefixed(228), "Linux's raw IP": prefixed(12), "IPv6": {229, overIPv6},
		"loopback": prefixed(0, []byte{2, 0, 0, 0}), "OpenBSD's loopback": prefixed(108, be32(2)),
		"Ethernet with a trailer": {1, func(p []byte) []byte { return join(ethernet(0x800, plain(p)), be32(-1)) }},
		"two VLAN tags":           prefixed(1, ethernet(0x88A8, nil), be16(5), be16(0x8100), be16(6), be16(0x800)),
		"PPPoE":                   prefixed(1, ethernet(0x8864, nil), zeros(6), be16(0x21)),
		"MPLS":                    prefixed(1, ethernet(0x8847, nil), be32(0x1000), be32(0x2100)),
		"cooked":                  prefixed(113, zeros(4), be16(400), zeros(8), be16(0x8100), be16(5), be16(0x800)),
		"cooked, version 2":       {276, func(p []byte) []byte { return join(be16(0x86DD), zeros(9), []byte{16}, zeros(8), overIPv6(p)) }},
		"IPv6 with options": {linkRaw, func(p []byte) []byte {
			return ipv6(0, join([]byte{60, 0, 1, 4}, zeros(4), []byte{17, 1}, zeros(14), udp(4000, 4002, p)))
		}},
		"GTP-U":               {linkRaw, func(p []byte) []byte { return gtp(0x30, nil, overIPv6(p)) }},
		"GTP-U with a number": {linkRaw, func(p []byte) []byte { return gtp(0x32, []byte{0, 1, 0, 0x85}, plain(p)) }},
		"GTP-U in 5G":         {linkRaw, func(p []byte) []byte { return gtp(0x34, []byte{0, 0, 0, 0x85, 1, 0, 9, 0}, plain(p)) }},
		"IP in IP":            {linkRaw, func(p []byte) []byte { return ipv4(41, overIPv6(p)) }},
		"ERSPAN":              {linkRaw, func(p []byte) []byte { return ipv4(47, join(be32(0x100088BE), zeros(12), ethernet(0x800, plain(p)))) }},
		"VXLAN": {linkRaw, func(p []byte) []byte {
			return ipv4(17, udp(9, 4789, join([]byte{8}, zeros(7), ethernet(0x800, plain(p)))))
		}},
		"TURN": {linkRaw, func(p []byte) []byte { return plain(join(be16(0x4000), be16(len(p)), p, zeros(2))) }},
		"RTP's own extras": {linkRaw, func(p []byte) []byte {
			return plain(join([]byte{0xB2}, p[1:12], zeros(8), be32(0x10000001), zeros(4), p[12:], []byte{0, 0, 3}))
		}},
	}
}

func TestEveryWrapping(t *testing.T) {
	for name, w := range wrappings() {
		stream := wantSpeech(t, name, pcapOf(w.link, w.wrap(speech(0)), w.wrap(speech(1)), w.wrap(speech(2))), 3)
		if stream.Source.Port() != 4000 || stream.Destination.Port() != 4002 || stream.SSRC != 7 || !stream.Source.Addr().Less(stream.Destination.Addr()) {
			t.Errorf("%s: %+v", name, stream.Key)
		}
		// No cut may panic, and a cut within the payload leaves its start.
		whole := w.wrap(speech(0))
		var cuts [][]byte
		for length := range len(whole) {
			cuts = append(cuts, whole[:length])
		}
		if _, streams, err := read(t, pcapOf(w.link, cuts...)); err != nil || len(streams) > 0 {
			t.Errorf("%s, cut at each byte: %d streams, %v", name, len(streams), err)
		}
		length := bytes.Index(whole, payloadOf(0)) + 5
		_, streams, err := read(t, pcapOf(w.link, whole[:length], w.wrap(speech(1))[:length]))
		if err != nil || len(streams) != 1 || streams[0].Cut != 2 || !bytes.Equal(streams[0].Last.Payload, payloadOf(1)[:5]) || streams[0].Last.Missing < 27 {
			t.Errorf("%s, cut to %d bytes: %d streams, %v", name, length, len(streams), err)
		}
	}
}

func TestRTPOnAnyPort(t *testing.T) {
	for _, port := range []int{53, 2152, 4789, 5060, 5005} {
		wantSpeech(t, fmt.Sprint("port ", port), pcapOf(linkRaw, ipv4(17, udp(port, port, speech(0))), ipv4(17, udp(port, port, speech(1)))), 2)
	}
}

func TestFragmentsInAnyOrder(t *testing.T) {
	for name, fragment := range map[string]func(id, offset int, more bool, part []byte) []byte{
		"IPv4": func(id, offset int, more bool, part []byte) []byte {
			return ipv4Fragment(17, id, offset/8|map[bool]int{true: 0x2000}[more], part)
		},
		"IPv6": func(id, offset int, more bool, part []byte) []byte {
			return ipv6(44, join([]byte{17, 0}, be16(offset|map[bool]int{true: 1}[more]), be32(id), part))
		},
	} {
		var packets [][]byte
		for i, order := range [][]int{{0, 1, 2}, {2, 1, 1, 0}, {1, 2, 0}, {0, 2}} { // the last stays incomplete
			whole := udp(4000, 4002, speech(i))
			for _, part := range order {
				packets = append(packets, fragment(i, 24*part, part < 2, whole[24*part:min(24*part+24, len(whole))]))
			}
		}
		wantSpeech(t, name, pcapOf(linkRaw, packets...), 3)
	}
}

func TestWhatIsNoStream(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	var packets [][]byte
	for i := range 200 {
		noise := make([]byte, 60)
		rng.Read(noise)
		answer := join(be16(0x8012), be16(0x8180+i%4), be16(1), zeros(6), []byte("\x07example\x03com\x00"), be16(1), be16(1))
		report := join([]byte{0x80, 200}, be16(6+i%2), be32(160*i), be32(7), zeros(16))
		esp := join(be32(-0x7FFFFFFF), be32(i), zeros(4), noise)
		packets = append(packets, plain(noise), ipv4(17, udp(53, 999, answer)), plain(report), plain(esp), ipv4(50, udp(1, 2, speech(i))),
			ipv4(1, join([]byte{3, 3}, zeros(6), plain(speech(i)))), ipv6(58, join([]byte{1, 4}, zeros(6), plain(speech(i)))))
	}
	if _, streams, err := read(t, pcapOf(linkRaw, packets...)); len(streams) > 0 || err != nil {
		t.Errorf("%d streams, the first %+v; %v", len(streams), streams[0], err)
	}
	wantSpeech(t, "a lone packet", pcapOf(linkRaw, plain(speech(0))), 1)
}

func TestStreamsCountInTheOrderOfTheirFirstPackets(t *testing.T) {
	from := func(port, ssrc, i int) []byte { return ipv4(17, udp(port, 2, rtpPacket(0, i, 160*i, ssrc, nil))) }
	c := &Capture{Keep: func(*PayloadType) bool { return true }, LastWanted: 1}
	file := pcapOf(linkRaw, from(1, 9, 0), from(1, 8, 0), from(3, 9, 0), from(1, 8, 1), from(3, 9, 1), from(1, 9, 1))
	if err := c.Read(bytes.NewReader(file)); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, s := range c.Streams(c.Packets()) {
		got = append(got, fmt.Sprint(s.Number, s.Source.Port(), s.SSRC, len(packetsOf(t, s))))
	}
	// When the second stream was found, it could still have been the first. The third could not.
	if !slices.Equal(got, []string{"1 1 9 2", "2 1 8 2", "3 3 9 0"}) {
		t.Error(got)
	}
}

func TestTheLimitOfStreams(t *testing.T) {
	c := &Capture{streams: map[Key]*Stream{}}
	for ssrc := range uint32(MaxStreams + 1) {
		c.open(Key{SSRC: ssrc}, []Packet{{}})
	}
	if len(c.Streams(0)) != MaxStreams || !strings.Contains(fmt.Sprint(c.Warnings()), "limit of 65536 streams, so 1 packets") {
		t.Errorf("%d streams, %v", len(c.Streams(0)), c.Warnings())
	}
}

func TestKindsOfFile(t *testing.T) {
	pcap := pcapOf(linkRaw, plain(speech(0)), plain(speech(1)), plain(speech(2)))
	var compressed bytes.Buffer
	w := gzip.NewWriter(&compressed)
	_, _ = w.Write(pcap)
	_ = w.Close()
	pcapng := join(section(linkRaw, 1), packetIn(0, plain(speech(0))), block(0xBAD, zeros(9)), packetIn(1, ethernet(0x800, plain(speech(1)))),
		section(1), packetIn(0, ethernet(0x800, plain(speech(2)))))
	for name, file := range map[string][]byte{"pcap": pcap, "pcapng": pcapng, "rtpdump": rtpdumpOf(speech(0), speech(1), speech(2)), "gzip": compressed.Bytes()} {
		if stream := wantSpeech(t, name, file, 3); !Detect(file) || stream.Destination.String() != "192.0.2.2:4002" {
			t.Errorf("%s: %+v", name, stream.Key)
		}
		// Wherever the last packet is cut, the others come out, and an error says so.
		last := map[string]int{"pcap": 16 + 72, "pcapng": 120, "rtpdump": 8 + 44}[name]
		for cut := 1; cut < last; cut += 3 {
			if _, streams, err := read(t, file[:len(file)-cut]); len(streams) != 1 || streams[0].Packets != 2 || !strings.Contains(fmt.Sprint(err), fmt.Sprint("cut short after packet 2, at byte ", len(file)-last)) {
				t.Fatalf("%s without %d bytes: %d streams, %v", name, cut, len(streams), err)
			}
		}
	}
	noLength := bytes.Clone(pcap)
	clear(noLength[24+12 : 24+16])
	wantSpeech(t, "an original length of 0", noLength, 3)
	if _, _, err := read(t, []byte("text")); Detect([]byte("text")) || !errors.Is(err, ErrFormat) {
		t.Errorf("text: %v", err)
	}
	if c, _, _ := read(t, pcapOf(105, zeros(40))); !strings.Contains(fmt.Sprint(c.Warnings()), "link type 105") {
		t.Errorf("WLAN: %v", c.Warnings())
	}
}

func TestDamagedFiles(t *testing.T) {
	start := join(section(linkRaw), packetIn(0, plain(speech(0))), packetIn(0, plain(speech(1))))
	for name, file := range map[string][]byte{
		"a huge packet":        join(start, block(packetBlock, zeros(12), be32(-1), be32(-1))),
		"a huge simple packet": join(start, block(simpleBlock, be32(-1))),
		"a huge block":         join(start, be32(packetBlock), be32(-4), zeros(40)),
		"a wrong last length":  join(start, be32(packetBlock), be32(32), zeros(24)),
		"no such interface":    join(start, packetIn(5, nil)),
		"a resolution of 2^64": join(start, block(interfaceBlock, zeros(8), be16(9), be16(1), []byte{0xC0, 0, 0, 0}), packetIn(1, nil)),
		"pcap":                 join(pcapOf(linkRaw, plain(speech(0)), plain(speech(1))), zeros(8), be32(1<<30), be32(1<<30)),
		"rtpdump":              join(rtpdumpOf(speech(0), speech(1)), zeros(8)),
	} {
		if _, streams, err := read(t, file); len(streams) != 1 || !strings.Contains(fmt.Sprint(err), "cannot be read after packet 2") {
			t.Errorf("%s: %d streams, %v", name, len(streams), err)
		}
	}
}

// invite has its lines in an order that the standard forbids, as phones send them.
const invite = "INVITE sip:b@example.com SIP/2.0\r\nContent-Type: application/sdp\r\n\r\nv=0\r\no=a 1 1 IN IP4 a\r\nc=IN IP4 192.0.2.2\r\ns=\r\nb=XY:1\r\n" +
	"m=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\nm=audio 4002 RTP/AVP 96 97\r\na=fmtp:96 octet-align=1\r\nb=AS:40\r\na=rtpmap:96 amr-wb/16000/2\r\n"

func TestTheSDPIsFound(t *testing.T) {
	want := Format{Name: "AMR-WB", ClockRate: 16000, Channels: 2, Parameters: "octet-align=1"}
	sip := func(text string) []byte { return ipv4(17, udp(5060, 5060, []byte(text))) }
	edited := func(pairs ...string) []byte { return sip(strings.NewReplacer(pairs...).Replace(invite)) }
	first, second := plain(speech(0)), plain(speech(1))
	cases := map[string][][]byte{
		"before": {sip(invite), first, second}, "after": {first, second, sip(invite)}, "for a lone packet": {sip(invite), first},
		"before a video":        {sip(invite + "m=video 9 RTP/AVP 96\r\n"), first, second},
		"without its last end":  {sip(strings.TrimSpace(invite)), first, second},
		"the sender's":          {edited("192.0.2.2", "192.0.2.1", "4002", "4000"), first, second},
		"behind a NAT":          {edited("192.0.2.2", "198.51.100.1"), first, second},
		"with bare line feeds":  {edited("\r\n", "\n"), first, second},
		"for the medium":        {edited("192.0.2.2", "0.0.0.0", "b=AS:40", "c=IN IP4 192.0.2.2"), edited("192.0.2.2", "0.0.0.0", "amr-wb", "opus"), first, second},
		"the port's latest one": {edited("amr-wb", "opus"), sip(invite), first, second, edited("amr-wb", "EVS")},
		"the receiver's first":  {sip(invite), edited("192.0.2.2", "192.0.2.1", "4002", "4000", "amr-wb", "opus"), first, second},
	}
	for at := strings.Index(invite, "\r\n\r\n"); at < len(invite); at += 7 {
		head := ipv4(6, tcp(100, []byte(invite[:at])))
		cases[fmt.Sprint("in TCP, split at ", at)] = [][]byte{head, head, ipv4(6, tcp(100+at, []byte(invite[at:]))), first, second}
	}
	for name, packets := range cases {
		if _, streams, err := read(t, pcapOf(linkRaw, packets...)); err != nil || len(streams) != 1 || streams[0].Types[0].Format != want {
			t.Errorf("%s: %d streams, %v", name, len(streams), err)
		}
	}
	for _, secure := range [][]byte{edited("RTP/AVP", "RTP/SAVP"), edited("b=AS:40", "a=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:x")} {
		if _, streams, _ := read(t, pcapOf(linkRaw, secure, first, second)); !streams[0].Types[0].Format.Secure {
			t.Errorf("%q is not secure", secure)
		}
	}
}

func TestRTPInterleavedInTCP(t *testing.T) {
	data := []byte("RTSP/1.0 200 OK\r\n\r\n")
	for i := range 6 {
		data = join(data, []byte("$\x00"), be16(len(speech(i))), speech(i))
	}
	for _, size := range []int{21, 48, 67, 1000} {
		var packets [][]byte
		for at := 0; at < len(data); at += size {
			segment := ipv4(6, tcp(at, data[at:min(at+size, len(data))]))
			packets = append(packets, segment, segment)
		}
		wantSpeech(t, fmt.Sprint("segments of ", size), pcapOf(linkRaw, packets...), 6)
	}
}

func TestPacketsMoveToATemporaryFile(t *testing.T) {
	defer func(before int) { memoryBytes = before }(memoryBytes)
	memoryBytes = 500
	var packets [][]byte
	for i := range 100 {
		packets = append(packets, plain(speech(i)))
	}
	stream := wantSpeech(t, "on disk", pcapOf(linkRaw, packets...), 100)
	if len(stream.stored.pieces) < 10 || stream.Span(8000) != 1980*time.Millisecond || stream.Span(0) != stream.Span(8000) {
		t.Errorf("%d pieces over %v", len(stream.stored.pieces), stream.Span(8000))
	}
	if samples := stream.Types[0].Samples; len(samples) != firstSamples+2 || samples[firstSamples].Sequence != sampleStep {
		t.Errorf("%d samples", len(samples))
	}
	t.Setenv("TMPDIR", t.TempDir()+"/missing")
	t.Setenv("TMP", t.TempDir()+"/missing")
	if _, _, err := read(t, pcapOf(linkRaw, packets...)); !strings.Contains(fmt.Sprint(err), "TMPDIR") {
		t.Errorf("without a temporary folder: %v", err)
	}
}

func TestAWriterIsReadBack(t *testing.T) {
	var file bytes.Buffer
	w, err := NewWriter(&file)
	for i := range 3 {
		err = errors.Join(err, w.Write(&Packet{Timestamp: uint32(160 * i), PayloadType: 96, Payload: payloadOf(i)}, i == 0))
		w.Lose()
	}
	if stream := wantSpeech(t, "written", file.Bytes(), 3); err != nil || stream.Lost() != 2 {
		t.Errorf("%d lost, %v", stream.Lost(), err)
	}
}

func FuzzCapture(f *testing.F) {
	for _, w := range wrappings() {
		f.Add(pcapOf(w.link, w.wrap(speech(0)), w.wrap(speech(1))))
	}
	f.Add(join(section(linkRaw), packetIn(0, plain([]byte(invite))), packetIn(0, plain(speech(1)))))
	f.Add(pcapOf(linkRaw, ipv4(6, tcp(0, join([]byte(invite+"$\x00\x00\x2c"), speech(0)))), ipv4Fragment(17, 1, 0x2000, zeros(16)), ipv4Fragment(17, 1, 2, zeros(9))))
	f.Add(rtpdumpOf(speech(0), speech(1)))
	f.Fuzz(func(t *testing.T, file []byte) {
		_, streams, _ := read(t, file)
		for _, s := range streams {
			if stored := packetsOf(t, s); int64(len(stored)) != s.Packets || s.Lost() < 0 || s.Span(8000) < 0 {
				t.Fatalf("%d of %d packets are stored, %d lost, over %v", len(stored), s.Packets, s.Lost(), s.Span(8000))
			}
		}
	})
}
