package testvectors

import (
	"bytes"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// A stream is an open file of any of the standard codecs.
type stream struct {
	// read returns the next frame's record, with its offset and channel.
	read func() (framejson.Record, error)
	// build returns the bytes that such a file has for a record.
	build func(*framejson.Record) ([]byte, error)
}

func openStream(data []byte, name string) (stream, error) {
	if container, ok := g729.Detect(data, name); ok {
		return openG729(data, container)
	}
	if amr.Detect(data, name) {
		return openAMR(data)
	}
	container, _ := g7231.Detect(data, name)
	return openG7231(data, container)
}

func openAMR(data []byte) (stream, error) {
	reader, err := amr.NewReader(bytes.NewReader(data))
	read := func() (framejson.Record, error) {
		var frame amr.Frame
		err := reader.ReadFrame(&frame)
		record := frame.Record()
		record.Offset = reader.Offset()
		if channel := reader.Channel(); reader.Header().Channels > 0 {
			record.Channel = &channel
		}
		return record, err
	}
	build := func(record *framejson.Record) ([]byte, error) {
		var frame amr.Frame
		if err := frame.SetRecord(record); err != nil {
			return nil, err
		}
		return frame.Append(nil)
	}
	return stream{read, build}, err
}

func openG729(data []byte, container g729.Container) (stream, error) {
	reader, err := g729.NewReader(bytes.NewReader(data), container)
	read := func() (framejson.Record, error) {
		var frame g729.Frame
		err := reader.ReadFrame(&frame)
		record := frame.Record()
		record.Offset = reader.Offset()
		return record, err
	}
	build := func(record *framejson.Record) ([]byte, error) {
		var frame g729.Frame
		if err := frame.SetRecord(record); err != nil {
			return nil, err
		}
		var built bytes.Buffer
		writer, err := g729.NewWriter(&built, container)
		if err == nil {
			err = writer.WriteFrame(&frame)
		}
		return built.Bytes(), err
	}
	return stream{read, build}, err
}

func openG7231(data []byte, container g7231.Container) (stream, error) {
	reader, err := g7231.NewReader(bytes.NewReader(data), container)
	read := func() (framejson.Record, error) {
		var frame g7231.Frame
		err := reader.ReadFrame(&frame)
		record := frame.Record()
		record.Offset = reader.Offset()
		return record, err
	}
	build := func(record *framejson.Record) ([]byte, error) {
		var frame g7231.Frame
		if err := frame.SetRecord(record); err != nil {
			return nil, err
		}
		return frame.Append(nil)
	}
	return stream{read, build}, err
}
