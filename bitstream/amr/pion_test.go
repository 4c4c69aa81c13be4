package amr

import (
	"bytes"
	"errors"
	"math/rand"
	"reflect"
	"slices"
	"testing"

	"github.com/pion/rtp"
)

func goodFrame(rng *rand.Rand, t Type) Frame {
	f := randomFrame(rng, t)
	f.Damaged, f.Padding = false, 0
	return f
}

func TestFramesPassThroughPion(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, kind := range speechTypes() {
		for _, packing := range []Packing{BandwidthEfficient, OctetAligned} {
			format, request := Format{Codec: kind.Codec(), Packing: packing}, 2
			frames := []Frame{goodFrame(rng, kind), goodFrame(rng, kind)}
			frames[1].Damaged = true
			packetizer := rtp.NewPacketizer(1200, 96, 1, &Payloader{Format: format, Request: &request}, rtp.NewFixedSequencer(1), 8000)
			packets := packetizer.Packetize(bytesOf(frames...), 320)
			want, _ := AppendPayload(nil, frames, request, packing)
			if len(packets) != 1 || !bytes.Equal(packets[0].Payload, want) {
				t.Fatalf("%v, %v: %v", kind, packing, packets)
			}
			ours := &Depacketizer{Format: format}
			var d rtp.Depacketizer = ours
			data, err := d.Unmarshal(want)
			if err != nil || !bytes.Equal(data, bytesOf(frames...)) || !slices.Equal(ours.Frames, frames) || ours.Request != request {
				t.Errorf("%v, %v: %x, %v", kind, packing, data, err)
			}
			if _, err := d.Unmarshal(want[:len(want)-1]); !errors.Is(err, ErrLength) || len(ours.Frames) > 0 {
				t.Errorf("a payload that is cut short: %v", err)
			}
			if !d.IsPartitionHead(want) || !d.IsPartitionTail(false, want) {
				t.Error("a payload is not whole")
			}
		}
	}
}

func TestWhatAPayloaderRefuses(t *testing.T) {
	speech, sid, mode := bytesOf(Frame{Type: NB12200}), bytesOf(Frame{Type: NBSID}), 3
	for i, c := range []struct {
		payloader Payloader
		mtu       uint16
		data      []byte
		sent      bool
		err       error
	}{
		{Payloader{}, 32, speech, true, nil},
		{Payloader{}, 31, speech, false, ErrLength},
		{Payloader{}, 99, speech[:31], false, ErrLength},
		{Payloader{}, 99, []byte("||"), false, nil},
		{Payloader{Format: Format{Codec: Wideband}}, 99, []byte("|"), false, nil},
		{Payloader{}, 99, []byte{12 << 3}, false, ErrType},
		{Payloader{Format: Format{ModeSet: []int{0, 2}}}, 99, speech, false, ErrType},
		{Payloader{Format: Format{ModeSet: []int{0, 7}}}, 99, slices.Concat(speech, sid), true, nil},
		{Payloader{Format: Format{ModeSet: []int{7}}, Request: &mode}, 99, speech, false, ErrField},
	} {
		payloads := c.payloader.Payload(c.mtu, c.data)
		if (len(payloads) == 1) != c.sent || !errors.Is(c.payloader.Err(), c.err) || c.sent && payloads[0][0]>>4 != NoRequest {
			t.Errorf("case %d: %x, %v", i, payloads, c.payloader.Err())
		}
	}
}

func TestFmtpLines(t *testing.T) {
	const full = "octet-align=1; mode-set=0,2,8; mode-change-period=2; mode-change-capability=1; mode-change-neighbor=1; max-red=0"
	for line, want := range map[string]string{
		full: full, "": "", "a=fmtp:96 octet-align=1\r\n": "octet-align=1", "97 OCTET-ALIGN = 1 ;": "octet-align=1", "octet-align": "octet-align=1",
		"octet-align=0;crc=0;robust-sorting=0;foo=bar;mode-change-neighbor=0": "", "mode-set=1, 2;max-red=65535": "mode-set=1,2; max-red=65535",
	} {
		if f, err := ParseFmtp(Wideband, line); err != nil || f.Fmtp() != want || f.Codec != Wideband {
			t.Errorf("%q gives %q, %v", line, f.Fmtp(), err)
		}
	}
	for line, want := range map[string]error{
		"crc=1": errors.ErrUnsupported, "octet-align=1;robust-sorting=1": errors.ErrUnsupported, "interleaving=4": errors.ErrUnsupported,
		"mode-set=8": ErrField, "mode-set=": ErrField, "octet-align=2": ErrField, "mode-change-period=0": ErrField, "max-red=65536": ErrField,
	} {
		if _, err := ParseFmtp(Narrowband, line); !errors.Is(err, want) {
			t.Errorf("%q: %v, want %v", line, err, want)
		}
	}
}

func FuzzFmtp(f *testing.F) {
	f.Add("a=fmtp:96 octet-align=1; mode-set=0,2; max-red=220; mode-change-period=2")
	f.Fuzz(func(t *testing.T, line string) {
		format, err := ParseFmtp(Narrowband, line)
		if again, againErr := ParseFmtp(Narrowband, format.Fmtp()); err == nil && (againErr != nil || !reflect.DeepEqual(again, format)) {
			t.Fatalf("%+v reads back as %+v, %v", format, again, againErr)
		}
	})
}

func TestPaddingStaysOutOfAPayload(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	clean := []Frame{goodFrame(rng, NB12200), {Type: NB12200}}
	padded := slices.Clone(clean)
	padded[0].Padding = 0x7F
	for _, packing := range []Packing{BandwidthEfficient, OctetAligned} {
		got, err := AppendPayload(nil, padded, NoRequest, packing)
		want, _ := AppendPayload(nil, clean, NoRequest, packing)
		if err != nil || !bytes.Equal(got, want) {
			t.Errorf("%v: %x, want %x; %v", packing, got, want, err)
		}
		if length, err := PayloadBytes(slices.Concat(want, want), Narrowband, packing); err != nil || length != len(want) {
			t.Errorf("%v: the first of two payloads has %d bytes, %v", packing, length, err)
		}
	}
}

func TestUnitPulsesAddUpToTheValues(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, kind := range speechTypes() {
		for range 20 {
			f := goodFrame(rng, kind)
			r := f.DetailedRecord()
			for i, sub := range r.Subframes {
				var sums, want [64]int
				for _, pulse := range sub.UnitPulses {
					if kind == NB5900 {
						sums[pulse.Position] = 0 // here the second pulse in a slot replaces the first
					}
					sums[pulse.Position] += pulse.Sign
					if kind == NB12200 && pulse.Track != pulse.Position%5 || kind >= WB8850 && pulse.Track != pulse.Position%4 {
						t.Fatalf("%v: %+v is on the wrong track", kind, pulse)
					}
				}
				for j, position := range *sub.Positions {
					want[position] = (*sub.Values)[j]
				}
				if sums != want {
					t.Fatalf("%v, subframe %d: %v", kind, i, r)
				}
			}
			var again Frame
			if err := again.SetRecord(&r); err != nil || again != f || r.Plain().String() != f.Record().Plain().String() {
				t.Fatalf("%v: %v", r, err)
			}
		}
	}
}
