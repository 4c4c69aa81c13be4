//go:build unix && !linux

package output

import "os"

// copyACL does nothing where we cannot read a file's access control list.
func copyACL(*os.File, string, bool) bool { return true }
