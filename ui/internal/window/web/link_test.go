package web

import (
	"bytes"
	"fmt"
	"image"
	"strings"
	"testing"
	"time"

	"grid3d/algos/verify"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/settings"
)

// testTab is an app whose state is synchronised with a fragment.
type testTab struct {
	*testing.T
	*state.App
	syncer   *urlSync
	fragment string
}

func newTestTab(t *testing.T, preferences settings.Preferences, fragment string) *testTab {
	preferences.Motion = false
	tab := &testTab{T: t, App: state.New(preferences, func() {}), fragment: fragment}
	t.Cleanup(tab.Tasks().Close)
	tab.syncer = newURLSync(tab.App, func(fragment string) { tab.fragment = fragment })
	tab.syncer.navigate(fragment)
	tab.waitUntilIdle()
	return tab
}

func (tab *testTab) update() {
	for _, pane := range tab.Viewport().Panes() {
		tab.Viewport().SetPaneArea(pane, image.Rect(0, 0, 800, 600))
	}
	tab.Update(time.Now())
	tab.syncer.update()
}

func (tab *testTab) waitUntilIdle() {
	for idleCount := 0; idleCount < 2; time.Sleep(time.Millisecond) {
		if tab.update(); tab.IsBusy() {
			idleCount = 0
		} else {
			idleCount++
		}
	}
}

func (tab *testTab) pressKeys(keys ...string) {
	for _, key := range keys {
		tab.HandleKey(key)
		tab.waitUntilIdle()
	}
}

func (tab *testTab) selectVertex(v int) {
	tab.Selection().Select(scene.NewItem(scene.VertexItem, v, 0))
}

func (tab *testTab) selectConstruction(name string) {
	tab.SpecEditor().SelectConstruction(name)
	tab.waitUntilIdle()
}

func (tab *testTab) openText(text string) {
	tab.Files().OpenPasted(text)
	tab.waitUntilIdle()
}

// copyLink returns the fragment of the link that the share dialog copies, and its omissions.
func (tab *testTab) copyLink() (fragment, omissions string) {
	tab.Helper()
	tab.Share().UseClipboard(func(text string) { _, fragment, _ = strings.Cut(text, "#") })
	tab.Share().Open()
	tab.Share().Accept()
	if _, err := tab.Share().URL(); err != nil {
		tab.Fatal(err)
	}
	return fragment, strings.Join(tab.Share().Omissions(), "; ")
}

// describeScreen returns everything that determines the pictures.
func (tab *testTab) describeScreen() string {
	tab.Camera().HandleResize() // a fitted camera is refitted to the reader's pane
	var text bytes.Buffer
	for _, pane := range tab.Viewport().Panes() {
		d := *pane.Displayed().Drawing
		d.View = nil
		if err := formats.WriteDrawing(&text, &d); err != nil {
			tab.Fatal(err)
		}
	}
	pose, selection := tab.Camera().Pose(), tab.Selection()
	fmt.Fprintf(&text, "camera %.1f %.1f %.1f %.2f %v %v\n", pose.Azimuth, pose.Elevation, pose.Roll, pose.Zoom,
		pose.Orthographic, tab.Camera().IsAutoFitting())
	fmt.Fprintln(&text, tab.Settings().View(), tab.Settings().IsChartVisible(), selection.Items(),
		selection.IsolatedTracks(), selection.Neighbourhood(), tab.Lesson().IsOpen(), tab.Store().BuildError() != nil)
	if !tab.Camera().IsAutoFitting() {
		fmt.Fprintf(&text, "target %.6f", pose.Target)
	}
	return text.String()
}

// checkRoundTrip opens tab's link with other preferences, and compares the screens.
func (tab *testTab) checkRoundTrip(wantOmission string) (reader *testTab) {
	tab.Helper()
	want := tab.describeScreen()
	fragment, omissions := tab.copyLink()
	if !strings.Contains(omissions, wantOmission) || (omissions == "") != (wantOmission == "") {
		tab.Errorf("omissions = %q, want %q", omissions, wantOmission)
	}
	preferences := settings.DefaultPreferences()
	preferences.View.Style, preferences.View.Show.Grid, preferences.ShowChart = model.StyleGreyscale, true, true
	reader = newTestTab(tab.T, preferences, fragment+".")
	if got := reader.describeScreen(); got != want {
		wantLines := strings.Split(want+"\n", "\n")
		for i, line := range strings.Split(got, "\n") {
			if wantLine := wantLines[min(i, len(wantLines)-1)]; line != wantLine {
				tab.Fatalf("#%s opens\n%s\nwant\n%s", fragment, line, wantLine)
			}
		}
	}
	if message := reader.Notifier().Message(); message.IsError || reader.Baseline().HasUnsavedWork() {
		tab.Errorf("#%s opens with the message %q and unsaved %v", fragment, message.Text, reader.Baseline().Unsaved())
	}
	return reader
}

func TestLinkOpensWhatWasOnScreen(t *testing.T) {
	const ownGraph = "Ann Bob\nBob Cy\nCy Ann\nCy Dee\nDee Ann\n"
	withKeys := func(keys ...string) func(*testTab) { return func(tab *testTab) { tab.pressKeys(keys...) } }
	withSelection := func(keys ...string) func(*testTab) {
		return func(tab *testTab) {
			tab.selectVertex(2)
			tab.pressKeys(keys...)
		}
	}
	for _, test := range []struct {
		name, wantOmission string
		prepare            func(*testTab)
	}{
		{"defaults", "", withKeys()},
		{"toggles", "", withKeys("R", "L", "B", "A", "U", "G", "K", "J", "E", "S", "H", "D", "W")},
		{"camera", "", withKeys("Left", ">", "O", "+")},
		{"named view", "", withKeys("Z")},
		{"lesson", "", withKeys("Left", "T", "Right", "Right", "Right", "L", "+")},
		{"flat step", "", withKeys("T", "Right", "Right", "Right", "Right", "Right", ">")},
		{"link lesson", "", withKeys("Ctrl+Shift+L", "Right")},
		{"selection", "", withSelection(".")},
		{"isolation", "", withSelection("I")},
		{"neighbourhood", "", withSelection("Ctrl+K", "]")},
		{"moved vertex", "", withSelection("Left", "PageUp")},
		{"deleted vertex", "", withSelection("Delete")},
		{"comparison", "table", func(tab *testTab) { tab.Comparison().Toggle() }},
		{"view options", "", func(tab *testTab) {
			tab.Settings().ChangeView(func(v *model.View) {
				v.Style, v.BallSize, v.TubeSize, v.Stereo, v.MaxLabelCount = model.StyleInk, 1.5, 0.5, true, 3
				v.SizeAttribute, v.LegendTitles[model.VertexSize], v.Figure.Maths = model.Degree, "Degree", true
				v.Slab = model.Slab{Axis: model.Y, From: 0.25, To: 0.75}
			})
		}},
		{"annotations", "", func(tab *testTab) {
			tab.selectVertex(1)
			tab.Annotator().SetLabel("v_1 & <b>")
		}},
		{"side by side", "", func(tab *testTab) {
			tab.pressKeys("C", "Ctrl+D", "C")
			tab.Settings().ToggleMatchColours()
			tab.selectConstruction("naive-rods")
		}},
		{"edited side", "second pane", func(tab *testTab) {
			withSelection("Left", "Ctrl+D")(tab)
			tab.selectConstruction("naive-rods")
		}},
		{"refusal", "", func(tab *testTab) {
			tab.selectConstruction("naive-rods")
			tab.selectConstruction("planar")
		}},
		{"own layout", "as it is", func(tab *testTab) { tab.selectConstruction("tracks") }},
		{"own graph", "", func(tab *testTab) {
			tab.openText(ownGraph)
			tab.selectConstruction("outerplanar")
			tab.pressKeys("T", "Right")
		}},
		{"timed search", "as it is", func(tab *testTab) {
			tab.SpecEditor().SetBudget(20 * time.Millisecond)
			tab.selectConstruction("smallest")
		}},
		{"stopped search", "as it is", func(tab *testTab) {
			tab.openText("gen:complete:14")
			tab.SpecEditor().SelectConstruction("smallest")
			for tab.Store().Current().Construction != "smallest" {
				time.Sleep(time.Millisecond)
				tab.update()
			}
			tab.Tasks().StopVisible()
			tab.waitUntilIdle()
		}},
	} {
		t.Run(test.name, func(t *testing.T) {
			tab := newTestTab(t, settings.DefaultPreferences(), "gen:petersen")
			test.prepare(tab)
			tab.update()
			tab.checkRoundTrip(test.wantOmission)
		})
	}
}

func TestLinkToPlayingLessonKeepsItsStep(t *testing.T) {
	tab := newTestTab(t, settings.DefaultPreferences(), "gen:petersen&step=2")
	tab.pressKeys(" ", "Ctrl+C")
	before, _ := tab.Share().URL()
	tab.Lesson().GoTo(5)
	if after, _ := tab.Share().URL(); after != before || !strings.HasSuffix(after, "&step=3") ||
		!strings.Contains(fmt.Sprint(tab.Share().Omissions()), "paused at step 3") {
		t.Errorf("the link %s became %s, with the omissions %q", before, after, tab.Share().Omissions())
	}
}

func TestLinkOmitsUnshownAttributes(t *testing.T) {
	tab := newTestTab(t, settings.DefaultPreferences(), "gen:petersen")
	tab.openText(`graph { a [team=x, salary=1]; b [team=y, salary=2]; a -- b }`)
	tab.ShowAttribute(model.VertexColour, "team")
	fragment, omissions := tab.copyLink()
	attributes := newTestTab(t, settings.DefaultPreferences(), fragment).Store().Displayed().Drawing.Attributes
	if len(attributes) != 1 || attributes[0].Name != "team" || !strings.Contains(omissions, "attributes") {
		t.Errorf("attributes = %v, omissions = %q", attributes, omissions)
	}
}

func TestLargeEditedDrawingHasNoLink(t *testing.T) {
	tab := newTestTab(t, settings.DefaultPreferences(), "gen:grid:40x40&algorithm=wrap")
	tab.selectVertex(0)
	tab.pressKeys("Left", "Ctrl+C")
	if _, err := tab.Share().URL(); err == nil || !strings.Contains(err.Error(), "16000 characters") {
		t.Errorf("err = %v, want the size limit", err)
	}
}

func TestExerciseFollowsEditsAndKeepsItsLink(t *testing.T) {
	lecturer := newTestTab(t, settings.DefaultPreferences(), "gen:cycle:4")
	lecturer.Share().Open()
	lecturer.Share().SetLimitText(verify.TargetVolume, "4x")
	if lecturer.Share().Accept(); lecturer.Dialogs().Top() == nil {
		t.Error("an invalid limit was accepted")
	}
	lecturer.Share().SetLimitText(verify.TargetVolume, "4")
	lecturer.Share().Accept()
	fragment, _ := lecturer.copyLink()

	student := newTestTab(t, settings.DefaultPreferences(), fragment)
	checkSolved := func(tab *testTab, want bool) {
		t.Helper()
		if grade, isCurrent := tab.Exercise().Grade(); !isCurrent || grade.OK() != want {
			t.Fatalf("grade = %+v, want OK = %v", grade, want)
		}
	}
	checkSolved(student, false)
	for v, point := range []model.Point{{9, 0, 0}, {9, 0, 1}, {9, 1, 1}, {9, 1, 0}} {
		student.selectVertex(v)
		student.Editor().Move(student.Selection().Items()[0], point, false)
		student.waitUntilIdle()
	}
	checkSolved(student, true)
	checkSolved(student.checkRoundTrip(""), true)
	student.pressKeys("Delete")
	checkSolved(student, false)
	checkSolved(student.checkRoundTrip(""), false)
	if student.fragment != fragment {
		t.Errorf("edits changed the URL from #%s to #%s", fragment, student.fragment)
	}

	if lecturer.openText("gen:cycle:5"); lecturer.Exercise().Exercise() != nil || lecturer.fragment != "gen:cycle:5" {
		t.Errorf("the exercise applies to another graph, at #%s", lecturer.fragment)
	}
}
