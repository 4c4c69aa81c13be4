package export

import (
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/csource"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/internal/codespec"
)

// C writes the files of a code in C into a folder, all of them or none.
func C(c *console.Console, folder output.Target, code codespec.Code, name string) error {
	files, err := csource.Files(code, name)
	if err != nil {
		return err
	}
	texts := map[string][]byte{}
	for _, file := range files {
		texts[file.Name] = file.Text
	}
	if err := folder.WriteSet(texts); err != nil {
		return console.Failed(err)
	}
	if csource.HidesAHeader(name) {
		c.Warn(files[0].Name, "the C library has a header of this name; keep its folder off the include path, or give another --name")
	}
	c.Summary(folder.Path + ": " + files[0].Name + ", " + files[1].Name + " and " + files[2].Name)
	return nil
}
