package mp4track

import (
	"errors"
	"slices"

	"github.com/abema/go-mp4"
)

// readFragment adds the samples of a moof box to their tracks. It has a traf box for each track, and
// that has runs of samples. Unless they say otherwise, the samples of each follow those of the one before.
func (m *Movie) readFragment(moof box) error {
	end := moof.start
	for _, traf := range m.find(moof, "traf") {
		var header mp4.Tfhd
		if err := m.readChild(traf, &header); err != nil {
			return err
		}
		i := slices.IndexFunc(m.Tracks, func(t *Track) bool { return t.id == header.TrackID })
		if i < 0 {
			return errors.New("it belongs to no track of the index")
		}
		base := end
		if header.CheckFlag(mp4.TfhdBaseDataOffsetPresent) {
			base = int64(min(header.BaseDataOffset, maxOffset))
		} else if header.CheckFlag(mp4.TfhdDefaultBaseIsMoof) {
			base = moof.start
		}
		if !header.CheckFlag(mp4.TfhdDefaultSampleSizePresent) {
			header.DefaultSampleSize = m.Tracks[i].defaultSize
		}
		var err error
		if end, err = m.readRuns(traf, m.Tracks[i], base, header.DefaultSampleSize); err != nil {
			return err
		}
	}
	return nil
}

// readRuns adds the runs of a traf box to a track, and returns where the last one ends. Their offsets count from base.
func (m *Movie) readRuns(traf box, track *Track, base int64, defaultSize uint32) (end int64, err error) {
	const hasOffset, hasSizes = 0x001, 0x200
	end = base
	for _, b := range m.find(traf, "trun") {
		var run mp4.Trun
		if err := m.readBox(b, &run); err != nil {
			return 0, err
		}
		if run.CheckFlag(hasOffset) {
			end = base + int64(run.DataOffset)
		}
		if end < 0 || end > maxOffset {
			return 0, errors.New("its samples lie outside the file")
		}
		length := int64(run.SampleCount) * int64(defaultSize)
		if run.CheckFlag(hasSizes) {
			length = 0
			for _, sample := range run.Entries {
				length += int64(sample.SampleSize)
			}
		}
		if m.isWanted(track) {
			track.Extents = Append(track.Extents, end, length)
		}
		end += length
	}
	return end, nil
}
