package verify

import (
	"bytes"
	"testing"
)

func FuzzAnswers(f *testing.F) {
	for _, seed := range []string{"1\n2 3\nerror\n", "\xff\xfe1\x00\r\x00\n\x00", "# none\n\n(4), +05\nERROR: no\n7\n"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, output []byte) {
		questions, heard := []question{{want: "1"}, {want: "2 3"}, {want: refused}}, 0
		answered, _ := readAnswers(bytes.NewReader(output), 4096, questions, func() { heard++ })
		if answered != heard || answered > len(questions) {
			t.Fatalf("%d answers, of which %d were heard", answered, heard)
		}
		for _, q := range questions[:answered] {
			if again := normalized(q.got); again != q.got {
				t.Errorf("%q is read as %q", q.got, again)
			}
		}
	})
}
