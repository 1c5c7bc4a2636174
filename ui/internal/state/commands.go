package state

import (
	"cmp"
	"slices"
	"strings"

	"grid3d/algos"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/analysis"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/lesson"
	"grid3d/ui/internal/state/settings"
)

const (
	orbitStepDegrees = 10 // degrees
	zoomStepFactor   = 1.25
)

// Command is one entry of the list of shortcuts. One without Keys documents a mouse action.
type Command struct {
	Keys      []string // such as "F", "Ctrl+Shift+Z", "Up"
	Label     string   // overrides Keys for display
	Title     string
	isEnabled func(*App) bool            // nil means always
	run       func(a *App, keyIndex int) // keyIndex is an index into Keys

	hasPriority bool // while enabled, it takes its keys from the other commands
}

// KeyNames returns the command's keys, formatted for display.
func (c Command) KeyNames() string { return cmp.Or(c.Label, strings.Join(c.Keys, ", ")) }

// CommandSection is a titled group in the list of shortcuts.
type CommandSection struct {
	Title    string
	Commands []Command
}

func bindKey(keyIndex, title string, run func(*App)) Command {
	return Command{Keys: []string{keyIndex}, Title: title, run: func(a *App, _ int) { run(a) }}
}

// CommandSections lists every command. If two commands share a key, the first that is enabled runs, unless
// the other has priority.
func CommandSections() []CommandSection {
	return []CommandSection{
		{"Inspect and edit", editCommands()},
		{"Draw and teach", drawCommands()},
		{"Camera", cameraCommands()},
		{"Show", showCommands()},
		{"Files", fileCommands()},
	}
}

func editCommands() []Command {
	return []Command{
		{Label: "Click", Title: "Select; Shift adds more"},
		{Label: "Drag it", Title: "Move; Shift for the third axis"},
		{
			Keys:  []string{"Left", "Right", "Down", "Up", "PageDown", "PageUp"},
			Label: "Arrows, PgUp/Dn", Title: "Move along x, y and z",
			isEnabled: func(a *App) bool {
				_, _, ok := a.editor.MovableSelection()
				return ok
			},
			run: func(a *App, keyIndex int) { a.editor.Nudge(keyIndex/2, int64(keyIndex%2*2-1)) },
		},
		bindKey("/", "Find a vertex", func(a *App) { a.workspace.RequestSearch() }),
		bindKey("N", "Next fault", func(a *App) { a.navigator.GoToNextFault() }),
		bindKey("I", "Isolate a track or a strip", func(a *App) { a.selection.ToggleIsolation() }),
		bindKey("Ctrl+K", "Only a vertex's neighbourhood", func(a *App) { a.navigator.ToggleNeighbourhood() }),
		{
			Keys: []string{"[", "]"}, Title: "Fewer, more steps from it",
			run: func(a *App, keyIndex int) {
				a.navigator.SetNeighbourhoodRadius(a.selection.Neighbourhood().Radius + 2*keyIndex - 1)
			},
		},
		bindKey("Ctrl+N", "Add a vertex", func(a *App) { a.editor.AddVertex("") }),
		bindKey("Ctrl+J", "Join two vertices", func(a *App) { a.editor.AddEdge() }),
		bindKey("Ctrl+B", "Add a bend", func(a *App) { a.editor.AddBend() }),
		{
			Keys: []string{"Delete", "Backspace"}, Label: "Delete", Title: "Delete the selection",
			run: func(a *App, _ int) { a.editor.Delete() },
		},
		bindKey("Ctrl+Z", "Undo", func(a *App) { a.builder.Undo() }),
		{
			Keys: []string{"Ctrl+Y", "Ctrl+Shift+Z"}, Label: "Ctrl+Y", Title: "Redo",
			run: func(a *App, _ int) { a.builder.Redo() },
		},
		{Label: "Tab, Shift+Tab", Title: "Next, previous control"},
		bindKey("Escape", "Stop, deselect or go back", (*App).HandleEscape),
	}
}

func drawCommands() []Command {
	return []Command{
		{
			Keys: []string{"Up", "Down"}, Title: "Previous, next construction",
			run: func(a *App, keyIndex int) {
				a.constructionSearch.Clear()
				a.specEditor.SelectNextConstruction(2*keyIndex - 1)
			},
		},
		{
			Keys: strings.Split("123456789", ""), Label: "1 to 9", Title: "The first nine constructions",
			run: func(a *App, keyIndex int) {
				if applicable, _ := a.applicability.ListConstructions(); keyIndex < len(applicable) {
					a.constructionSearch.Clear()
					a.specEditor.SelectConstruction(applicable[keyIndex].Name)
				}
			},
		},
		{
			Keys: []string{"Ctrl+Shift+F"}, Title: "Find a construction",
			isEnabled: func(a *App) bool { return !a.workspace.IsPresenting() },
			run:       func(a *App, _ int) { a.constructionSearch.RequestFocus() },
		},
		bindKey("C", "Compact", func(a *App) { a.specEditor.ToggleCompact() }),
		bindKey("T", "Lesson", (*App).ToggleLesson),
		{
			// Depending on its model, a presenter's clicker sends any of these pairs.
			Keys:  []string{"Left", "Right", "Up", "Down", "PageUp", "PageDown", "Backspace", "Enter"},
			Label: "Arrows, PgUp/Dn", Title: "Step through the lesson",
			isEnabled: func(a *App) bool { return a.lesson.IsActive() }, hasPriority: true,
			run: func(a *App, keyIndex int) { a.lesson.GoTo(a.lesson.Index() + keyIndex%2*2 - 1) },
		},
		{
			Keys: []string{" "}, Label: "Space", Title: "Play or pause",
			run: func(a *App, _ int) { a.lesson.TogglePlay() },
		},
		bindKey("Ctrl+L", "Find a link, a knot, neither", func(a *App) { a.SetLinkMode(a.linkFinder.Mode().Next()) }),
		bindKey("Ctrl+Shift+L", "Lesson on the link or knot", (*App).ToggleLinkLesson),
		bindKey("W", "2D track layout", func(a *App) { a.settings.ToggleChart() }),
		bindKey("Ctrl+D", "Side by side", (*App).ToggleSidePane),
		bindKey("Ctrl+T", "Comparison table", func(a *App) { a.comparison.Toggle() }),
		{
			Keys: []string{"P", "F11"}, Title: "Present full screen",
			run: func(a *App, _ int) { a.workspace.TogglePresenting() },
		},
	}
}

const rollStepDegrees = 15

func cameraCommands() []Command {
	return []Command{
		{Label: "Drag", Title: "Orbit"},
		{Label: "Right-drag", Title: "Pan (or Shift-drag)"},
		{Label: "Wheel", Title: "Zoom to the pointer"},
		{
			Keys: []string{"Left", "Right"}, Title: "Turn",
			run: func(a *App, keyIndex int) { a.camera.Orbit(float64(1-2*keyIndex)*orbitStepDegrees, 0) },
		},
		{
			Keys: []string{"<", ">"}, Title: "Roll",
			run: func(a *App, keyIndex int) { a.camera.Roll(float64(2*keyIndex-1) * rollStepDegrees) },
		},
		{
			Keys: []string{"-", "+", "="}, Label: "+, −", Title: "Zoom",
			run: func(a *App, keyIndex int) {
				a.navigator.Zoom([]float64{1 / zoomStepFactor, zoomStepFactor, zoomStepFactor}[keyIndex])
			},
		},
		bindKey("F", "Fit", func(a *App) { a.camera.Fit() }),
		bindKey("V", "Best view", func(a *App) { a.navigator.FindBestView() }),
		bindKey("Home", "Default view", func(a *App) { a.camera.FitFrom(scene.DefaultCamera()) }),
		{
			Keys: []string{"X", "Y", "Z"}, Title: "Side, front, top",
			run: func(a *App, keyIndex int) { a.camera.SetNamedView([]string{"side", "front", "top"}[keyIndex]) },
		},
		bindKey("Q", "Turn slowly", func(a *App) { a.camera.ToggleAutoRotate() }),
		bindKey("O", "Orthographic", func(a *App) { a.camera.ToggleProjection() }),
		bindKey(".", "Orbit about the selection", func(a *App) { a.navigator.CentreOnSelection() }),
	}
}

func showCommands() (commands []Command) {
	for _, toggle := range settings.Toggles() {
		commands = append(commands, bindKey(toggle.Key, toggle.Title, func(a *App) { a.settings.ToggleOption(toggle) }))
	}
	return append(commands,
		bindKey("H", "Colour by track or level", func(a *App) { a.settings.ToggleColouring() }),
		bindKey("D", "Dark theme", func(a *App) { a.settings.ToggleDark() }),
		bindKey("M", "Motion", func(a *App) { a.settings.ToggleMotion() }))
}

func fileCommands() []Command {
	return []Command{
		bindKey("Ctrl+Shift+N", "New graph, to type edges in", func(a *App) { a.files.NewGraph() }),
		bindKey("Ctrl+O", "Open", func(a *App) { a.files.PromptToOpen() }),
		bindKey("Ctrl+V", "Open pasted text", func(a *App) { a.files.OpenPasted(a.clipboard()) }),
		bindKey("Ctrl+R", "Read the file another way", func(a *App) { a.files.ReadAs() }),
		bindKey("Ctrl+F", "Families", (*App).OpenFamilyDialog),
		bindKey("Ctrl+G", "Gallery", func(a *App) { a.gallery.Open(a.settings.View().Style) }),
		bindKey("Ctrl+S", "Save the drawing", func(a *App) { a.files.Save() }),
		bindKey("Ctrl+Shift+S", "Save as", func(a *App) { a.files.SaveAs() }),
		bindKey("Ctrl+E", "Export a figure", func(a *App) { a.export.Open(".pdf") }),
		bindKey("Ctrl+P", "Export a PNG", func(a *App) { a.export.Open(".png") }),
		bindKey("Ctrl+C", "Copy a link to this", func(a *App) { a.share.Open() }),
		bindKey("?", "This list", func(a *App) { a.dialogs.ShowHelp() }),
		bindKey("Ctrl+Q", "Quit", func(a *App) { a.files.Quit() }),
	}
}

// HandleKey runs the command bound to key. While a dialog is open, only Escape and Ctrl+Q work, and Enter accepts the
// read options, family and share dialogs.
func (a *App) HandleKey(key string) {
	inDialog := a.dialogs.Top() != nil
	if readDialog, ok := a.dialogs.Top().(*dialog.ReadOptionsDialog); ok && key == "Enter" {
		readDialog.Accept()
	}
	if a.dialogs.Top() == a.families && key == "Enter" {
		a.families.Accept()
	}
	if a.dialogs.Top() == a.share && key == "Enter" {
		a.share.Accept()
	}
	if inDialog && key != "Escape" && key != "Ctrl+Q" {
		return
	}
	if command, found := a.findCommand(key); found {
		a.gestures.Cancel()
		command.run(a, slices.Index(command.Keys, key))
	}
}

// findCommand returns the enabled command that key runs.
func (a *App) findCommand(key string) (match Command, found bool) {
	for _, section := range CommandSections() {
		for _, command := range section.Commands {
			if slices.Contains(command.Keys, key) && (command.isEnabled == nil || command.isEnabled(a)) &&
				(!found || command.hasPriority) {
				match, found = command, true
			}
		}
	}
	return match, found
}

// HandleEscape cancels the innermost active mode, in the order of the cases below.
func (a *App) HandleEscape() {
	_, hasActivity := a.tasks.Activity()
	switch {
	case a.dialogs.Top() != nil:
		a.dialogs.Close()
	case hasActivity:
		a.tasks.StopVisible()
	case a.notifier.Message().IsError:
		a.notifier.Dismiss()
	case a.constructionSearch.IsActive() && !a.workspace.IsPresenting():
		a.constructionSearch.Clear()
	case a.workspace.IsMenuOpen():
		a.workspace.CloseMenu()
	case a.camera.IsInCloseUp():
		a.camera.ExitCloseUp()
	case !a.selection.IsEmpty():
		a.selection.Select()
	case a.selection.Neighbourhood().Enabled:
		a.navigator.ToggleNeighbourhood()
	case len(a.selection.IsolatedTracks()) > 0:
		a.selection.EndIsolation()
	case a.store.BuildError() != nil:
		a.store.Revert()
	case a.workspace.IsPresenting():
		a.workspace.TogglePresenting()
	case a.linkFinder.Mode() != analysis.LinkModeOff && !a.lesson.IsOpen():
		a.SetLinkMode(analysis.LinkModeOff)
	default:
		a.lesson.Close()
	}
}

// ToggleSidePane opens the second pane with the displayed drawing, for comparison with the next construction selected;
// or closes that pane.
func (a *App) ToggleSidePane() {
	const hint = "This drawing stays in the second pane. Choose another construction for the first."
	if a.viewport.Side() != nil {
		a.viewport.CloseSide()
		if a.notifier.Message().Text == hint {
			a.notifier.Dismiss()
		}
		return
	}
	if err := a.store.CheckFinished(); err != nil {
		a.notifier.ShowError(err)
		return
	}
	a.lesson.Close()
	a.viewport.OpenSide(a.store.Current(), a.store.Displayed())
	a.notifier.ShowInfo(hint)
}

// OpenFamilyDialog opens the family dialog, which previews with the current construction and style.
func (a *App) OpenFamilyDialog() {
	a.families.Open(a.store.Current().Construction, a.settings.View().Style)
}

// SetLinkMode sets the mode of the link search. A lesson on links restarts in that mode, and any other lesson closes.
func (a *App) SetLinkMode(mode analysis.LinkMode) {
	a.linkFinder.SetMode(mode)
	if a.lesson.IsSupplement() && mode != analysis.LinkModeOff {
		a.startLinkLesson()
	} else {
		a.lesson.Close()
	}
}

// ToggleLesson closes the open lesson. If none is open, it starts the lesson on the highlighted link or knot, or else
// that of the construction.
func (a *App) ToggleLesson() {
	switch {
	case a.lesson.IsOpen():
		a.lesson.Close()
	case a.linkFinder.HasCycles():
		a.startLinkLesson()
	default:
		a.lesson.Start()
	}
}

// ToggleLinkLesson starts or closes the lesson on the link or knot. The link search stays enabled afterwards.
func (a *App) ToggleLinkLesson() {
	if a.lesson.IsSupplement() {
		a.lesson.Close()
		return
	}
	if a.linkFinder.Mode() == analysis.LinkModeOff {
		a.linkFinder.SetMode(analysis.LinkModeLink)
	}
	a.startLinkLesson()
}

func (a *App) startLinkLesson() {
	a.lesson.StartSupplement(lesson.Supplement{Title: "Links and knots", Build: a.linkFinder.LessonBuilder()})
}

// restartLinkSearch searches a new drawing for links. If graphChanged is true, it first clears the stale result.
func (a *App) restartLinkSearch(graphChanged bool) {
	if graphChanged {
		a.linkFinder.ClearResult()
	}
	a.linkFinder.StartSearch()
}

// ShowCommunities redraws the graph with its communities apart, and colours them unless an attribute has the colours.
func (a *App) ShowCommunities() {
	a.onSelect()
	a.specEditor.EditSpec("", func(spec *document.DrawingSpec) {
		spec.Construction, spec.Settings = algos.Clear, algos.CommunitySettings()
	})
	if a.settings.View().ColourAttribute == "" {
		a.ShowAttribute(model.VertexColour, model.Community)
	}
}
