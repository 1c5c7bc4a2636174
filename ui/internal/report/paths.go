package report

import (
	"errors"
	"path/filepath"
)

// ResolveSavedPath returns the path of the file that the drawing file at input refers to as savedPath.
func ResolveSavedPath(input, savedPath string) string {
	if path := filepath.FromSlash(savedPath); !filepath.IsAbs(path) {
		return filepath.Join(filepath.Dir(input), path)
	}
	return savedPath
}

// RelativisePath returns path as the drawing file at output refers to it. It is the inverse of ResolveSavedPath.
func RelativisePath(output, path string) string {
	outputDir, dirErr := filepath.Abs(filepath.Dir(output))
	absolute, absErr := filepath.Abs(path)
	relative, relErr := filepath.Rel(outputDir, absolute)
	if errors.Join(dirErr, absErr, relErr) != nil {
		return path
	}
	return filepath.ToSlash(relative)
}
