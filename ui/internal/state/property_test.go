package state

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/settings"
)

// workItem is one thing that the user made. Each has a unique value, such as a point or a label, by which it is
// recognised in a drawing. The model uses neither the viewer's comparison of documents nor its record of saved files.
type workItem struct {
	kind     string // the words by which a question must name it
	vertexID string // deleting this vertex removes the item
	isIn     func(*model.Drawing) bool

	origin    string // the action that made it
	source    any    // identifies the reading of the input that it was made on
	protected bool   // false once the user has revised, undone or discarded it
}

const (
	graphKind      = "graph edits"
	positionKind   = "positions"
	layoutKind     = "track layout"
	annotationKind = "annotations"
	viewKind       = "view settings"
)

var outputNames = []string{"one.json", "two.json", "three.graphml"}

// workModel drives a viewer with random actions, and tracks the user's work.
type workModel struct {
	*documentFixture
	random    *rand.Rand
	items     []*workItem
	log       []string
	original  *model.Drawing            // the first drawing of g.txt
	diskFiles map[string]*model.Drawing // by name, as on disk
	edited    bool                      // since the last document was opened
}

func pickRandom[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func (m *workModel) displayedDrawing() *model.Drawing {
	displayed := *m.store.Displayed().Drawing
	displayed.View = new(m.View())
	return &displayed
}

// isInWindow reports whether item is on screen, or under "As edited" or "Your own track layout" in the list.
func (m *workModel) isInWindow(item *workItem) bool {
	doc := m.store.Document()
	switch item.kind {
	case positionKind:
		return doc.StoredDrawing() != nil && item.isIn(doc.StoredDrawing())
	case layoutKind:
		if doc.Layout() == nil {
			return false
		}
		d := model.NewDrawing(doc.Graph(), make([]model.Point, doc.Graph().Order()))
		for track, vertices := range doc.Layout().Tracks {
			for rank, v := range vertices {
				d.Vertices[v].Track, d.Vertices[v].At[model.Z] = track, int64(rank)
			}
		}
		return item.isIn(d)
	default:
		return item.isIn(m.displayedDrawing())
	}
}

func (m *workModel) isInFile(item *workItem) bool {
	return slices.ContainsFunc(outputNames, func(name string) bool {
		return m.diskFiles[name] != nil && item.isIn(m.diskFiles[name])
	})
}

func (m *workModel) readFiles() {
	for _, name := range outputNames {
		m.diskFiles[name] = nil
		if _, err := os.Stat(m.pathOf(name)); err == nil {
			m.diskFiles[name] = m.readDrawing(name)
		}
	}
}

// checkInvariant requires every protected item to be in the window or in a file. The undo history alone does not
// count, since opening a document and quitting both drop it.
func (m *workModel) checkInvariant() {
	for _, item := range m.items {
		if item.protected && !m.isInFile(item) && (m.files.HasQuit() || !m.isInWindow(item)) {
			m.t.Fatalf("lost the %s from %q, after:\n%s", item.kind, item.origin, strings.Join(m.log, "\n"))
		}
	}
}

// unprotect ends the protection of the items that match.
func (m *workModel) unprotect(matches func(*workItem) bool) {
	for _, item := range m.items {
		item.protected = item.protected && !matches(item)
	}
}

// addItem protects a new item, unless the edit was cancelled. The edit revised the items of its kind that were in
// before, the drawing that was on screen, and that are no longer on screen.
func (m *workModel) addItem(before *model.Drawing, item *workItem) {
	if !m.isInWindow(item) {
		return
	}
	m.unprotect(func(old *workItem) bool {
		revised := old.kind == item.kind && old.vertexID == item.vertexID
		return revised && old.isIn(before) && !old.isIn(m.displayedDrawing())
	})
	item.origin, item.source, item.protected = m.log[len(m.log)-1], m.store.Document().Source(), true
	m.items, m.edited = append(m.items, item), true
}

// answerDialogs answers at random until no dialog is open.
func (m *workModel) answerDialogs() {
	for m.waitUntilIdle(); m.dialogs.Top() != nil; m.waitUntilIdle() {
		question, isQuestion := m.dialogs.Top().(*dialog.Question)
		if !isQuestion {
			name := pickRandom(m.random, outputNames...)
			m.log[len(m.log)-1] += ", name " + name
			m.acceptName(name)
			m.readFiles()
			continue
		}
		answer := pickRandom(m.random, question.Answers()...)
		m.log[len(m.log)-1] += fmt.Sprintf(", %s to %q", answer.Title, m.questionText())
		replaced := m.diskFiles[strings.TrimSuffix(strings.TrimPrefix(question.Title(), "Replace "), "?")]
		wasInWindow := map[*workItem]bool{}
		for _, item := range m.items {
			wasInWindow[item] = m.isInWindow(item)
		}
		m.answerQuestion(answer.Title)
		m.readFiles()
		m.unprotect(func(item *workItem) bool {
			switch answer.Title {
			case "Discard edits", "Reload":
				isLost := m.files.HasQuit() || !m.isInWindow(item)
				return wasInWindow[item] && isLost && !m.isInFile(item) && strings.Contains(question.Text(), item.kind)
			case "Replace":
				return replaced != nil && item.isIn(replaced) && !m.isMadeInWindow(item)
			default:
				return false
			}
		})
	}
	m.readFiles()
}

// isMadeInWindow reports whether item is in the window other than by having been read from a file.
func (m *workModel) isMadeInWindow(item *workItem) bool {
	return item.source == m.store.Document().Source() && m.isInWindow(item)
}

func findVertex(d *model.Drawing, id string) int {
	return slices.IndexFunc(d.Vertices, func(v model.Vertex) bool { return v.ID == id })
}

// formatLayout writes the track layout of d, restricted to the vertices that other has too.
func formatLayout(d, other *model.Drawing) string {
	var tracks []string
	for _, track := range d.CompleteLayout() {
		ids := ""
		for _, v := range track {
			if findVertex(other, d.Vertices[v].ID) >= 0 {
				ids += d.Vertices[v].ID + " "
			}
		}
		if ids != "" {
			tracks = append(tracks, ids)
		}
	}
	return strings.Join(tracks, "|")
}

// undoOrRedo runs step, an undo or a redo. Items that it removes from the window lose their protection, and items that
// it restores regain it.
func (m *workModel) undoOrRedo(step func()) {
	wasInWindow := map[*workItem]bool{}
	for _, item := range m.items {
		wasInWindow[item] = m.isMadeInWindow(item)
	}
	m.runActions(step)
	for _, item := range m.items {
		if isInWindow := m.isMadeInWindow(item); isInWindow != wasInWindow[item] {
			item.protected = isInWindow
		}
	}
}

// performEdit makes one edit at the vertex with the given id. editID is unique to the edit.
func (m *workModel) performEdit(action, id string, editID int) {
	before, name := m.displayedDrawing(), fmt.Sprint("n", editID)
	item := &workItem{kind: graphKind, vertexID: name}
	item.isIn = func(d *model.Drawing) bool { return findVertex(d, name) >= 0 }
	m.selectVertex(id)
	switch action {
	case "add vertex":
		m.editor.AddVertex(name)
	case "type edge":
		m.typeLine(id + " " + name)
	case "delete vertex":
		m.unprotect(func(old *workItem) bool { return old.vertexID == id && m.isInWindow(old) })
		m.edited = true
		m.runActions(m.editor.Delete)
		if findVertex(m.original, id) < 0 {
			return
		}
		item = &workItem{kind: graphKind, isIn: func(d *model.Drawing) bool { return findVertex(d, id) < 0 }}
	case "move vertex":
		point := model.Point{int64(1000 + editID), 500, 7}
		item = &workItem{kind: positionKind, vertexID: id}
		item.isIn = func(d *model.Drawing) bool { return slices.Contains(d.Positions(), point) }
		m.moveVertex(id, point)
	case "label vertex":
		item = &workItem{kind: annotationKind, vertexID: id, isIn: func(d *model.Drawing) bool {
			return slices.ContainsFunc(d.Annotations, func(a model.Annotation) bool { return a.Label == name })
		}}
		m.annotator.SetLabel(name)
	case "set slab":
		m.settings.SetSlab(settings.SlabPercent{Position: editID, Thickness: 50})
		slab := m.View().Slab
		item = &workItem{kind: viewKind, isIn: func(d *model.Drawing) bool { return d.View.Slab == slab }}
	case "drag to new track":
		track := before.Vertices[findVertex(before, id)].Track
		if track == model.None || len(before.Layout()[track]) < 2 {
			return
		}
		m.dragToNewTrack(id)
		m.answerDialogs()
		arranged := m.displayedDrawing()
		if !m.store.Current().UsesTracks() || formatLayout(arranged, before) == formatLayout(before, arranged) {
			return // cancelled
		}
		item = &workItem{kind: layoutKind, isIn: func(d *model.Drawing) bool {
			return formatLayout(d, arranged) == formatLayout(arranged, d)
		}}
	}
	m.answerDialogs()
	m.addItem(before, item)
}

// openDocument runs an action that opens another document, which must ask nothing if there was no edit.
func (m *workModel) openDocument(action func()) {
	source := m.store.Document().Source()
	m.runActions(action)
	if !m.edited && m.dialogs.Top() != nil {
		m.t.Fatalf("asked %q with no edit, after:\n%s", m.questionText(), strings.Join(m.log, "\n"))
	}
	m.answerDialogs()
	m.edited = m.edited && source == m.store.Document().Source()
}

// overwriteExternally replaces a file as another program would. The viewer need only keep what it has in the window.
func (m *workModel) overwriteExternally(name string) {
	if old := m.diskFiles[name]; old != nil {
		m.unprotect(func(item *workItem) bool { return item.isIn(old) && !m.isMadeInWindow(item) })
		m.modifyDrawing(name, func(d *model.Drawing) { *d = *m.original })
		m.readFiles()
	}
}

func (m *workModel) performRandomAction(editID int) {
	action := pickRandom(m.random,
		"add vertex", "type edge", "delete vertex", "move vertex", "move vertex", "label vertex", "set slab",
		"drag to new track", "drag to new track", "choose", "choose", "choose", "undo", "undo", "redo", "save", "save",
		"save as", "open", "open layout", "touch input", "overwrite")
	displayed, name := m.displayedDrawing(), pickRandom(m.random, outputNames...)
	id := pickRandom(m.random, displayed.Vertices...).ID
	construction := pickRandom(m.random, "", "pathwidth", "moment", "tree", incrementalConstruction(),
		algos.DefaultForTracks())
	m.log = append(m.log, fmt.Sprintf("%d: %s (vertex %s, file %s, construction %q)", editID, action, id, name,
		construction))
	switch action {
	case "choose":
		if construction != "" || m.store.Document().StoredDrawing() != nil {
			m.selectConstruction(construction)
		}
	case "undo":
		m.undoOrRedo(m.builder.Undo)
	case "redo":
		m.undoOrRedo(m.builder.Redo)
	case "save":
		m.files.Save()
	case "save as":
		m.files.SaveAs()
	case "open":
		if m.diskFiles[name] == nil {
			name = "g.txt"
		}
		m.openDocument(func() { m.files.OpenDropped(m.pathOf(name)) })
	case "open layout":
		tracks := ""
		for _, v := range displayed.Vertices {
			tracks += v.ID + "\n"
		}
		writeFile(m.t, m.pathOf("given.tracks"), strings.Replace(tracks, "\n", " ", 2))
		m.openFile("given.tracks")
		m.answerDialogs()
		if layout := m.store.Document().Layout(); layout != nil && layout.SourceName == "given.tracks" {
			// A layout that equals the file's is in that file.
			m.unprotect(func(item *workItem) bool { return item.kind == layoutKind && m.isInWindow(item) })
		}
	case "touch input":
		m.touch(m.store.Document().Name())
	case "overwrite":
		m.overwriteExternally(name)
	default:
		if action != "delete vertex" || len(displayed.Vertices) > 4 {
			m.performEdit(action, id, editID)
		}
	}
	m.answerDialogs()
}

// Every work item is in the window or in a file, or was revised, undone, or discarded in answer to a question.
func TestRandomActionsLoseNoWork(t *testing.T) {
	const seedCount, actionCount = 40, 50
	for seed := range uint64(seedCount) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			runWithDocument(t, func(f *documentFixture) {
				m := &workModel{documentFixture: f, random: rand.New(rand.NewPCG(seed, 0))}
				m.original, m.diskFiles = m.displayedDrawing(), map[string]*model.Drawing{}
				for i := range actionCount {
					m.performRandomAction(i + 1)
					m.checkInvariant()
				}
				for !m.files.HasQuit() {
					m.log = append(m.log, "quit")
					m.openDocument(m.files.Quit)
				}
				m.checkInvariant()
			})
		})
	}
}

// performRandomEdgeEdit deletes an edge, bends one, or joins a new vertex to another.
func (m *workModel) performRandomEdgeEdit(editID int) {
	action, d := pickRandom(m.random, "delete edge", "add bend", "add edge"), m.displayedDrawing()
	m.log = append(m.log, fmt.Sprintf("%d: %s", editID, action))
	m.edited = true
	if action == "add edge" || len(d.Edges) == 0 {
		m.runActions(func() { m.editor.AddVertex(fmt.Sprint("n", editID)) })
		m.selection.Click(m.selection.FindItem(pickRandom(m.random, d.Vertices...).ID, ""), true)
		m.runActions(m.editor.AddEdge)
	} else {
		m.selection.Select(scene.NewItem(scene.EdgeItem, m.random.IntN(len(d.Edges)), 0))
		m.runActions(map[string]func(){"delete edge": m.editor.Delete, "add bend": m.editor.AddBend}[action])
	}
	m.answerDialogs()
}

// In every drawing and file, each remaining element has its original attributes and types, and a new one has none.
func TestRandomActionsKeepAttributes(t *testing.T) {
	const seedCount, actionCount = 20, 40
	for seed := range uint64(seedCount) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			runWithDocument(t, func(f *documentFixture) {
				f.openAttributedGraph()
				m := &workModel{documentFixture: f, random: rand.New(rand.NewPCG(seed, 1))}
				m.original, m.diskFiles = m.displayedDrawing(), map[string]*model.Drawing{}
				var text strings.Builder
				if err := formats.WriteDrawing(&text, m.original); err != nil {
					t.Fatal(err)
				}
				writeFile(t, m.pathOf("g.txt"), text.String())
				m.openFile("g.txt")
				original := listAttributes(m.original)
				for i := range actionCount {
					pickRandom(m.random, m.performRandomAction, m.performRandomAction, m.performRandomEdgeEdit)(i + 1)
					g := m.store.Document().Graph()
					drawings := maps.Clone(m.diskFiles)
					drawings["graph"] = model.NewDrawing(g, make([]model.Point, g.Order()))
					drawings["screen"], drawings["stored"] = m.displayedDrawing(), m.store.Document().StoredDrawing()
					for name, d := range drawings {
						if d != nil && !slices.Equal(listAttributes(d), selectAttributes(original, d)) {
							t.Fatalf("%s has %q, after:\n%s", name, listAttributes(d), strings.Join(m.log, "\n"))
						}
					}
				}
			})
		})
	}
}
