//go:build !windows

package dialog

import "io/fs"

// ListDrives lists the roots of the drives, such as `C:\`, on a system that has drive letters.
func ListDrives() []string { return nil }

func hasHiddenAttribute(fs.DirEntry) bool { return false }
