package document

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"grid3d/formats"
	"grid3d/model"
)

// stdinName is the name that package formats uses for the input "-".
const stdinName = "standard input"

// OpenRequest specifies an input, how to read it and how to draw it.
type OpenRequest struct {
	Input             string
	ReadOptions       formats.Options
	PointsPath        string
	DecompositionPath string
	TracksPath        string
	Spec              DrawingSpec  // its Document is ignored; an empty Construction selects the file's drawing, if any
	Link              *LinkContent // nil unless a shared link opens the input

	stream      *bufferedStream // the content of the input "-"
	tableStream *bufferedStream // the content of the table of vertices "-"
	blank       bool            // the graph is empty and nothing is read
}

// NewTextRequest returns a request that reads pasted text.
func NewTextRequest(text string) OpenRequest {
	return OpenRequest{Input: "-", stream: &bufferedStream{name: "pasted text", source: strings.NewReader(text)}}
}

// NewBlankRequest returns a request for an empty graph.
func NewBlankRequest() OpenRequest {
	return OpenRequest{
		Input: "-", stream: &bufferedStream{name: "new graph", source: strings.NewReader("")}, blank: true,
	}
}

// WithBufferedInput returns a request that can be read repeatedly, even if its input is standard input.
func (r OpenRequest) WithBufferedInput() OpenRequest {
	if r.Input == "-" && r.stream == nil {
		r.stream = &bufferedStream{name: stdinName, source: cmp.Or[io.Reader](r.ReadOptions.Stdin, os.Stdin)}
	} else if r.ReadOptions.VerticesPath == "-" && r.tableStream == nil {
		r.tableStream = &bufferedStream{source: cmp.Or[io.Reader](r.ReadOptions.Stdin, os.Stdin)}
	}
	return r
}

// Name returns the short name of the input.
func (r OpenRequest) Name() string {
	switch {
	case r.stream != nil:
		return r.stream.name
	case isFile(r.Input):
		return filepath.Base(r.Input)
	default:
		return r.Input
	}
}

func isFile(input string) bool {
	return input != "" && input != "-" && !strings.HasPrefix(input, formats.FamilyPrefix)
}

// HasText reports whether the input has content that can be read again with other options. It is false for a family, a
// pipe, and a missing, empty or unreadable file.
func (r OpenRequest) HasText() bool {
	first := make([]byte, 1)
	if r.stream != nil {
		n, _ := r.stream.ReadAt(first, 0)
		return n > 0
	}
	if info, err := os.Stat(r.Input); err != nil || !isFile(r.Input) || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(r.Input)
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // only read
	n, _ := file.Read(first)
	return n > 0
}

func (r OpenRequest) effectiveOptions() formats.Options {
	if stream := cmp.Or(r.stream, r.tableStream); stream != nil {
		r.ReadOptions.Stdin = stream.newReader()
	}
	return r.ReadOptions
}

// ReadFirstLines returns the first count decoded lines of the input.
func (r OpenRequest) ReadFirstLines(ctx context.Context, count int) ([]string, error) {
	return formats.Preview(ctx, r.Input, r.effectiveOptions(), count)
}

// ReadResult is the result of reading an input.
type ReadResult struct {
	Spec            DrawingSpec
	Format          string
	Notes, Warnings []string // as in formats.Document
}

// InputError is an error in the main input, as opposed to an attached file.
type InputError struct{ error }

// Read reads the input and its attached points, decomposition and track layout.
func (r OpenRequest) Read(ctx context.Context) (ReadResult, error) {
	file, err := r.readInput(ctx)
	if err != nil {
		if cause, ok := strings.CutPrefix(err.Error(), stdinName); ok && r.stream != nil {
			err = errors.New(r.Name() + cause)
		}
		return ReadResult{}, InputError{err}
	}
	doc := r.newDocument(file)
	if err := r.readAttachments(doc); err != nil {
		return ReadResult{}, err
	}
	doc.detectResumable(ctx)
	spec := r.Spec
	if len(spec.Settings) > 0 { // without a construction, they are options of the default one
		spec.Construction = cmp.Or(spec.Construction, doc.DefaultConstruction())
	}
	spec.Document, spec.Construction = doc, cmp.Or(spec.Construction, doc.InitialConstruction())
	return ReadResult{spec, file.Format, file.Notes, file.Doubts}, nil
}

func (r OpenRequest) newDocument(file *formats.Document) *Document {
	doc := &Document{
		request: r, graphCount: file.GraphCount, graph: file.Graph, stored: file.Drawing, points: file.Points,
	}
	doc.request.Spec, doc.request.ReadOptions.OnProgress = DrawingSpec{}, nil
	doc.source = doc
	if r.Link != nil {
		doc.annotations, doc.stored = r.Link.Annotations, AnnotateDrawing(doc.stored, r.Link.Annotations)
	}
	if doc.stored != nil {
		doc.annotations, doc.storedLineage = doc.stored.Annotations, newLineage(doc.stored)
	}
	return doc
}

func (r OpenRequest) readInput(ctx context.Context) (*formats.Document, error) {
	if r.Link != nil && r.Link.Drawing != nil {
		return r.Link.asFile(), nil
	}
	if r.blank {
		return &formats.Document{Graph: model.NewGraph(0, nil), GraphCount: 1}, nil
	}
	return formats.OpenContext(ctx, r.Input, r.effectiveOptions())
}

func (r OpenRequest) readAttachments(doc *Document) (err error) {
	if doc.points != nil {
		doc.pointsSource = "the graph's file"
	}
	if r.PointsPath != "" {
		doc.pointsSource = filepath.Base(r.PointsPath)
		doc.points, err = r.ReadOptions.ReadPoints(r.PointsPath, doc.graph)
	}
	if r.DecompositionPath != "" && err == nil {
		doc.decomposition, err = r.ReadOptions.ReadDecomposition(r.DecompositionPath, doc.graph)
	}
	if r.TracksPath != "" && err == nil {
		doc.layout = &Layout{Origin: OriginFile, SourceName: filepath.Base(r.TracksPath)}
		doc.layout.Tracks, err = r.ReadOptions.ReadTracks(r.TracksPath, doc.graph)
	}
	return err
}

// bufferedStream buffers standard input or pasted text, so that it can be read again with other options.
type bufferedStream struct {
	name string

	mutex    sync.Mutex
	source   io.Reader
	buffered []byte
	err      error // the error that ended reading from source
}

// newReader returns a reader positioned at the start of the stream.
func (s *bufferedStream) newReader() io.Reader { return io.NewSectionReader(s, 0, math.MaxInt64) }

// ReadAt implements io.ReaderAt.
func (s *bufferedStream) ReadAt(buffer []byte, offset int64) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for s.err == nil && int64(len(s.buffered)) < offset+int64(len(buffer)) {
		var n int
		n, s.err = s.source.Read(buffer)
		s.buffered = append(s.buffered, buffer[:n]...)
	}
	n := copy(buffer, s.buffered[min(offset, int64(len(s.buffered))):])
	if n < len(buffer) {
		return n, s.err
	}
	return n, nil
}
