package dialog

import (
	"io/fs"
	"syscall"

	"golang.org/x/sys/windows"
)

// ListDrives lists the roots of the drives, such as `C:\`, on a system that has drive letters.
func ListDrives() (roots []string) {
	driveMask, _ := windows.GetLogicalDrives() // on error no drive is listed, but a letter can still be typed
	for letter := 'A'; letter <= 'Z'; letter++ {
		if driveMask&(1<<(letter-'A')) != 0 {
			roots = append(roots, string(letter)+`:\`)
		}
	}
	return roots
}

func hasHiddenAttribute(entry fs.DirEntry) bool {
	info, err := entry.Info()
	if err != nil {
		return false
	}
	data, ok := info.Sys().(*syscall.Win32FileAttributeData)
	return ok && data.FileAttributes&windows.FILE_ATTRIBUTE_HIDDEN != 0
}
