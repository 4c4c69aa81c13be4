package capture

import (
	"encoding/binary"
	"fmt"
	"time"

	"github.com/pulsecode/pulsecode/internal/tempfile"
)

// A store keeps the packets of all streams until they are wanted, stream by stream. Each stream
// collects its packets in memory. When they take memoryBytes together, they all move to a temporary file.
type store struct {
	inMemory int
	holders  []*stored // those that have packets in memory
	file     *tempfile.File
	size     int64
	err      error
}

// memoryBytes is a variable for the sake of tests.
var memoryBytes = 16 << 20

// stored is one stream's share of a store: first its pieces of the file, and then its memory.
type stored struct {
	pieces []piece
	memory []byte
}

type piece struct {
	offset int64
	length int
}

// Before each payload stand the other fields of its Packet. These are their offsets, and their length in all.
const (
	atNumber, atTime, atOrder, atTimestamp    = 0, 8, 16, 24
	atMissing, atLength, atType, storedPacket = 28, 30, 34, 35
)

func (s *store) add(to *stored, p *Packet) {
	if to.memory == nil {
		s.holders = append(s.holders, to)
	}
	var head [storedPacket]byte
	binary.LittleEndian.PutUint64(head[atNumber:], uint64(p.Number))
	binary.LittleEndian.PutUint64(head[atTime:], uint64(p.Time))
	binary.LittleEndian.PutUint64(head[atOrder:], uint64(p.Order))
	binary.LittleEndian.PutUint32(head[atTimestamp:], p.Timestamp)
	binary.LittleEndian.PutUint16(head[atMissing:], uint16(p.Missing))
	binary.LittleEndian.PutUint32(head[atLength:], uint32(len(p.Payload)))
	head[atType] = p.PayloadType
	to.memory = append(append(to.memory, head[:]...), p.Payload...)
	s.inMemory += len(head) + len(p.Payload)
	if s.inMemory > memoryBytes && s.err == nil {
		s.err = s.spill()
	}
}

func (s *store) spill() (err error) {
	if s.file == nil {
		if s.file, err = tempfile.New(); err != nil {
			return err
		}
	}
	for _, holder := range s.holders {
		if _, err := s.file.Write(holder.memory); err != nil {
			return fmt.Errorf("its packets do not fit into a temporary file; TMPDIR sets the folder: %w", err)
		}
		holder.pieces = append(holder.pieces, piece{s.size, len(holder.memory)})
		s.size += int64(len(holder.memory))
		holder.memory = nil
	}
	s.holders, s.inMemory = s.holders[:0], 0
	return nil
}

// Replay calls f with each stored packet, in the order in which they came. It leaves out the copies.
// The packets have no Sequence, and f may keep them.
func (s *Stream) Replay(f func(*Packet) error) error {
	for _, piece := range s.stored.pieces {
		data := make([]byte, piece.length)
		if _, err := s.store.file.ReadAt(data, piece.offset); err != nil {
			return err
		}
		if err := replay(data, f); err != nil {
			return err
		}
	}
	return replay(s.stored.memory, f)
}

// Forget drops the stored packets, so that the next Replay has only those that come later.
func (s *Stream) Forget() {
	s.store.inMemory -= len(s.stored.memory)
	s.stored.pieces = nil
	if s.stored.memory != nil {
		s.stored.memory = []byte{} // it stays among the holders
	}
}

func replay(data []byte, f func(*Packet) error) error {
	for len(data) > 0 {
		end := storedPacket + int(binary.LittleEndian.Uint32(data[atLength:]))
		err := f(&Packet{
			Number:      int64(binary.LittleEndian.Uint64(data[atNumber:])),
			Time:        time.Duration(binary.LittleEndian.Uint64(data[atTime:])),
			Order:       Order(binary.LittleEndian.Uint64(data[atOrder:])),
			Timestamp:   binary.LittleEndian.Uint32(data[atTimestamp:]),
			Missing:     int(binary.LittleEndian.Uint16(data[atMissing:])),
			PayloadType: data[atType],
			Payload:     data[storedPacket:end:end],
		})
		if err != nil {
			return err
		}
		data = data[end:]
	}
	return nil
}
