package png

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"grid3d/internal/atomicfile"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/internal/displaylist"
)

// frameComment is the content of the tEXt chunk that identifies the frame of a lesson, given its number.
const frameComment = "Comment\x00grid3d lesson, frame %d."

// maxHeaderSize bounds the length of a frame's file up to the end of its tEXt chunk, in bytes.
const maxHeaderSize = 128

// ListFramePaths returns the files of a lesson of frameCount steps at path: a-01.png, a-02.png and so on for a.png.
func ListFramePaths(path string, frameCount int) []string {
	paths := make([]string, frameCount)
	for i := range paths {
		paths[i] = formatFramePath(path, i+1, frameCount)
	}
	return paths
}

func formatFramePath(path string, number, frameCount int) string {
	extension, digitCount := filepath.Ext(path), max(2, len(strconv.Itoa(frameCount)))
	return fmt.Sprintf("%s-%0*d%s", strings.TrimSuffix(path, extension), digitCount, number, extension)
}

// isFrame reports whether SaveFrames wrote the file at path as the frame with the given number.
func isFrame(path string, number int) bool {
	if !atomicfile.IdentifyPath(path).Exists() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // only read
	header, err := io.ReadAll(io.LimitReader(file, maxHeaderSize))
	return err == nil && bytes.Contains(header, fmt.Appendf(nil, frameComment, number))
}

// CheckFrames returns an error if a frame would replace a file that is not a frame. The user has not named that file.
func CheckFrames(path string, frameCount int) error {
	for i, framePath := range ListFramePaths(path, frameCount) {
		if info, err := os.Stat(framePath); err == nil && (info.IsDir() || !isFrame(framePath, i+1)) {
			return fmt.Errorf("it would overwrite %s, which is not a lesson's frame; choose another name", framePath)
		}
	}
	return nil
}

// SaveFrames writes each of steps to its file of ListFramePaths, and removes the surplus frames of a longer lesson that
// it replaces. It encodes all frames first, so that a cancellation changes no file.
func SaveFrames(ctx context.Context, path string, steps []layout.Figure, options layout.Options) error {
	var frames []*bytes.Buffer
	err := layout.ForEachLessonPage(ctx, steps, options, func(page *displaylist.DisplayList, job layout.Job) error {
		frame := new(bytes.Buffer)
		frames = append(frames, frame)
		return writePage(ctx, frame, page, job, fmt.Sprintf(frameComment, len(frames)))
	})
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	oldCount := 0
	for isFrame(formatFramePath(path, oldCount+1, len(steps)), oldCount+1) {
		oldCount++
	}
	for i, framePath := range ListFramePaths(path, len(steps)) {
		write := func(w io.Writer) error { _, err := frames[i].WriteTo(w); return err }
		if err := atomicfile.Write(framePath, write); err != nil {
			return err
		}
	}
	for number := oldCount; number > len(steps); number-- {
		err = cmp.Or(err, os.Remove(formatFramePath(path, number, len(steps))))
	}
	return err
}
