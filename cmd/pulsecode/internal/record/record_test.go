package record

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestEachKindOfFrameHasItsOwnKeys(t *testing.T) {
	for length, want := range map[int]string{
		0:  `{"frame":9,"pause":true}`,
		8:  `{"frame":9,"pause":true,"level":0,"lsf":[0,1,2,3,4,5,6,7,8,9,10,11]}`,
		16: `{"frame":9,"rate":6400,"lsf":[0,0,0],"subframes":[{"lag":20,"gain":0,"index":"0","positions":[0,1,2,3,4,5,6],"values":[1,1,1,1,1,1,1]},`,
	} {
		frame, err := ofTuned(make([]byte, length), 9)
		if text, _ := json.Marshal(frame); err != nil || !strings.HasPrefix(string(text), want) {
			t.Errorf("%d bytes give %s, %v", length, text, err)
		}
	}
	if _, err := ofTuned(make([]byte, 5), 0); err == nil {
		t.Error("5 bytes pass for a frame")
	}
}
