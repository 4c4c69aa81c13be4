package mp4track

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/abema/go-mp4"
)

const (
	// maxTableBytes holds the sizes of the samples of more than three days of speech.
	maxTableBytes = 64 << 20
	// maxRunSamples is more than any fragment has.
	maxRunSamples = 1 << 20
	// maxOffset keeps the sums of offsets and lengths from overflowing.
	maxOffset = 1 << 60
)

// readBox reads a box's body into dst.
func (m *Movie) readBox(b box, dst mp4.IBox) error {
	if b.Length > maxTableBytes {
		return fmt.Errorf("its %s box has %d bytes, and the limit is %d", b.kind, b.Length, maxTableBytes)
	}
	body := make([]byte, b.Length)
	_, err := m.file.ReadAt(body, b.Offset)
	// The entries of a run may take no bytes, so go-mp4 would make as many as a damaged count asks for.
	if b.kind == "trun" && len(body) >= 8 && binary.BigEndian.Uint32(body[4:]) > maxRunSamples {
		return errors.New("its trun box claims too many samples")
	}
	if err == nil {
		_, err = mp4.Unmarshal(bytes.NewReader(body), uint64(len(body)), dst, mp4.Context{})
	}
	if err != nil {
		return fmt.Errorf("its %s box cannot be read: %w", b.kind, err)
	}
	return nil
}

// readIndex returns the tracks of the moov box, or none if any is damaged.
func (m *Movie) readIndex(moov box) (tracks []*Track, err error) {
	if _, err := m.children(moov.Extent); err != nil {
		return nil, err
	}
	for _, trak := range m.find(moov, "trak") {
		track, err := m.readTrack(trak)
		if err != nil {
			return nil, err
		}
		tracks = append(tracks, track)
	}
	for _, b := range m.find(moov, "mvex", "trex") {
		var defaults mp4.Trex
		if err := m.readBox(b, &defaults); err != nil {
			return nil, err
		}
		for _, track := range tracks {
			if track.id == defaults.TrackID {
				track.defaultSize = defaults.DefaultSampleSize
			}
		}
	}
	return tracks, nil
}

func (m *Movie) readTrack(trak box) (*Track, error) {
	var header mp4.Tkhd
	if err := m.readChild(trak, &header); err != nil {
		return nil, err
	}
	track := &Track{id: header.TrackID}
	descriptions := m.find(trak, "mdia", "minf", "stbl", "stsd")
	if len(descriptions) == 0 {
		return nil, fmt.Errorf("its stsd box is %w", errMissing)
	}
	// go-mp4 does not know AMR's sample entries. Their boxes follow a version and a count.
	const countBytes = 8
	if entries, _ := m.children(Extent{descriptions[0].Offset + countBytes, descriptions[0].Length - countBytes}); len(entries) > 0 {
		track.Coding = entries[0].kind
	}
	if !m.isWanted(track) {
		return track, nil
	}
	return track, m.readTables(m.find(trak, "mdia", "minf", "stbl")[0], track)
}

// readTables finds a track's samples. They lie in chunks. One table has the offset of each chunk,
// one the number of samples in each, and one the size of each sample.
func (m *Movie) readTables(stbl box, track *Track) error {
	var counts mp4.Stsc
	var sizes mp4.Stsz
	offsets, err := m.readOffsets(stbl)
	if err := errors.Join(err, m.readChild(stbl, &counts), m.readChild(stbl, &sizes)); err != nil {
		return err
	}
	rules, left := counts.Entries, int64(sizes.SampleCount)
	for chunk, offset := range offsets {
		for len(rules) > 1 && int64(rules[1].FirstChunk) <= int64(chunk)+1 {
			rules = rules[1:]
		}
		if len(rules) == 0 || offset > maxOffset {
			break
		}
		samples := min(int64(rules[0].SamplesPerChunk), left)
		left -= samples
		length := int64(min(uint64(samples)*uint64(sizes.SampleSize), maxOffset))
		if sizes.SampleSize == 0 { // each sample has its own
			for _, size := range sizes.EntrySize[:samples] {
				length += int64(size)
			}
			sizes.EntrySize = sizes.EntrySize[samples:]
		}
		track.Extents = Append(track.Extents, int64(offset), length)
	}
	if left > 0 {
		return fmt.Errorf("its chunks lack %d of the %d samples", left, sizes.SampleCount)
	}
	return nil
}

func (m *Movie) readOffsets(stbl box) ([]uint64, error) {
	var long mp4.Co64
	if err := m.readChild(stbl, &long); !errors.Is(err, errMissing) {
		return long.ChunkOffset, err
	}
	var short mp4.Stco
	err := m.readChild(stbl, &short)
	offsets := make([]uint64, len(short.ChunkOffset))
	for i, offset := range short.ChunkOffset {
		offsets[i] = uint64(offset)
	}
	return offsets, err
}
