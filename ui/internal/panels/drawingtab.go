package panels

import (
	"cmp"
	"fmt"
	"strconv"
	"time"

	"gioui.org/layout"
	"gioui.org/unit"

	"grid3d/algos"
	"grid3d/internal/english"
	"grid3d/scene"
	"grid3d/ui/internal/message"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/analysis"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

func buildDrawingTab(w *widgets, a *state.App) []layout.Widget {
	store := a.Store()
	entry, isConstruction := store.Requested().CatalogueEntry()
	parts := []layout.Widget{w.heading(store.Requested().Title()), showIf(isConstruction, w.smallText(entry.Summary))}
	// The verdict and the measures of the displayed drawing must not appear under another construction's name.
	upToDate := store.BuildError() == nil && store.Requested().Construction == store.Current().Construction
	switch {
	case upToDate:
		parts = append(parts, buildVerdictCard(w, a, store.Displayed()), buildFaultList(w, a), buildNotesCard(w, a),
			buildCommunitiesCard(w, a), buildEdgeLegend(w, a))
	case store.BuildError() != nil:
		parts = append(parts, buildErrorCard(w, a))
	default:
		parts = append(parts, w.card(w.control, w.bold("Drawing…", bodyTextSize, w.Muted)))
	}
	parts = append(parts, buildOptionControls(w, a, entry)...)
	if upToDate {
		goToClosest := func() { a.Metrics().FindClosestEdges(a.Navigator().GoToGap) }
		parts = append(parts,
			w.sectionTitle("MEASURES"), w.factTable(store.Displayed().Facts()), w.sectionTitle("LEGIBILITY"))
		for _, fact := range a.Metrics().Metrics() {
			parts = append(parts, showIf(fact.Value != report.NoValue, buildLegibilityRow(w, a, fact)))
		}
		if a.Metrics().NeedsRequest() {
			parts = append(parts, w.button("Measure stress, gaps and angles", a.Metrics().Measure))
		}
		parts = append(parts, row(0, w.button("Go to the closest two edges", goToClosest)),
			showIf(!entry.UsesTracks, buildLayoutControls(w, a)), buildLinkControls(w, a))
	}
	if isConstruction {
		promise := message.FormatForViewer(fmt.Sprintf("For %s it promises %s.", entry.Class, entry.Bound))
		parts = append(parts, w.sectionTitle("SOURCE"), w.smallText(entry.Citation+"."), w.smallText(promise),
			buildCommandLineHint(w, "-a "+entry.Name))
	}
	return parts
}

// buildNotesCard returns the construction's notes, such as a fallback that it took, or nil if there are none.
func buildNotesCard(w *widgets, a *state.App) layout.Widget {
	result := a.Store().Displayed().Result
	if result == nil || len(result.Notes) == 0 {
		return nil
	}
	notes := make([]layout.Widget, len(result.Notes))
	for i, note := range result.Notes {
		notes[i] = w.paragraph(a.Store().Document().GroupDigits(english.Capitalise(note)), smallTextSize)
	}
	return w.card(w.selection, column(4, notes...))
}

// buildCommunitiesCard returns the offer to draw the communities apart, or nil if that would not help.
func buildCommunitiesCard(w *widgets, a *state.App) layout.Widget {
	return showIf(a.Applicability().SuggestsCommunities(), w.card(w.selection, column(6,
		w.paragraph("This graph has communities, which can be drawn apart.", smallTextSize),
		row(0, w.button("Show the communities", a.ShowCommunities)))))
}

// buildLegibilityRow returns the row of a measure. A click moves the camera to where the value is attained.
func buildLegibilityRow(w *widgets, a *state.App, fact analysis.Metric) layout.Widget {
	var goTo func()
	switch {
	case fact.Gap != nil:
		goTo = func() { a.Navigator().GoToGap(fact.Gap) }
	case fact.Angle != nil:
		goTo = func() { a.Navigator().GoToAngle(fact.Angle) }
	default:
		return w.factRow(fact.Name, w.bodyText(fact.Value))
	}
	location := w.label(fact.Location, smallTextSize, w.accent)
	location.MaxLines = 2
	return w.listRow(fact.Name, false, goTo, w.factRow(fact.Name, column(0, w.bodyText(fact.Value), location.Layout)))
}

func buildVerdictCard(w *widgets, a *state.App, verified document.VerifiedDrawing) layout.Widget {
	switch verification := verified.Report; {
	case verified.IsPreview && !a.Tasks().IsRunning(task.BuildSlot):
		return w.card(w.warningFill, column(6, w.bold("Stopped at a preview, not verified", bodyTextSize, w.Foreground),
			row(0, w.button("Draw again", a.Builder().Restart))))
	case verified.IsPreview:
		return w.card(w.warningFill, w.bold("Preview, not verified yet", bodyTextSize, w.Foreground))
	case verification == nil:
		return w.card(w.control, w.bold("Not verified yet", bodyTextSize, w.Muted))
	case verification.OK():
		return w.card(w.successFill, w.bold("Crossing-free, verified exactly", bodyTextSize, w.success))
	default:
		return w.clickable("Next fault", a.Navigator().GoToNextFault, func(bool) layout.Widget {
			verdict := w.bold(english.GroupDigits(report.FormatVerdict(verification)), bodyTextSize, w.Fault)
			return w.card(w.faultFill, flexRow(0, 6, verdict, w.smallText("go to the next: N")))
		})
	}
}

// findTitle returns the title under which the list shows the named construction.
func findTitle(name string) string {
	entry, _ := algos.Find(name) // an unknown name has no title
	return entry.Title
}

func buildErrorCard(w *widgets, a *state.App) layout.Widget {
	var suggestions []layout.Widget
	for _, suggestion := range a.Applicability().Suggestions() {
		name := suggestion.Name
		onSelect := func() { a.SpecEditor().SelectConstruction(name) }
		suggestions = append(suggestions, w.link("instead: "+name, findTitle(name), smallTextSize, onSelect))
	}
	refused := a.Applicability().Refusal(a.Store().Requested().Construction) != nil
	alternative := a.Store().BuildError().Alternative
	text := a.Store().Document().GroupDigits(english.Capitalise(a.Store().BuildError().Text))
	return column(7,
		w.card(w.warningFill, w.paragraph(text, bodyTextSize)),
		showIf(alternative != "", w.primaryButton("Try "+findTitle(alternative), func() {
			a.SpecEditor().SelectConstruction(alternative)
		})),
		showIf(refused && len(suggestions) > 0,
			flow(8, append([]layout.Widget{w.smallText("Suggested instead:")}, suggestions...)...)))
}

func buildFaultList(w *widgets, a *state.App) layout.Widget {
	const rowHeight, maxRows = 38, 4
	verification := a.Store().Displayed().Report
	if verification == nil || verification.OK() {
		return nil
	}
	listedCount := len(verification.Faults)
	rows := w.scrollList("faults", listedCount, func(i int) layout.Widget { return buildFaultRow(w, a, i) })
	return column(3, withHeight(rowHeight*unit.Dp(min(listedCount, maxRows)), rows),
		showIf(int64(listedCount) < verification.FaultCount,
			w.smallText(fmt.Sprintf("The first %d are listed and marked.", listedCount))))
}

func buildFaultRow(w *widgets, a *state.App, index int) layout.Widget {
	fault := a.Store().Displayed().Report.Faults[index]
	selected := a.Selection().Has(scene.NewItem(scene.FaultItem, index, 0))
	goTo, kind := func() { a.Navigator().GoToFault(index) }, a.Store().Displayed().FaultKind(fault)
	// a broken claim has a long description, and its elements give the location
	if report.DescribeClaimViolation(fault) == "" {
		kind += " at " + english.GroupDigits(report.FormatFaultPosition(fault))
	}
	return w.listRow(fmt.Sprint("fault ", index), selected, goTo, withPadding(6, 3, column(0,
		w.singleLine(report.FormatFaultElements(a.Store().Displayed().Drawing, fault), bodyTextSize, w.Foreground),
		w.singleLine(kind, smallTextSize, w.Muted))))
}

func buildLinkControls(w *widgets, a *state.App) layout.Widget {
	const maxLines = 6
	finder := a.LinkFinder()
	summary := w.label(finder.Summary(), smallTextSize, w.Foreground)
	summary.MaxLines = maxLines
	return column(5, w.sectionTitle("LINKS AND KNOTS"),
		buildRadioGroup(w, "find", analysis.LinkModes(), finder.Mode(), a.SetLinkMode),
		showIf(finder.Summary() != "", summary.Layout),
		showIf(finder.HasCycles(), w.smallText("Lesson shows the proof.")))
}

var timeBudgets = map[string]time.Duration{
	"fixed": 0, "5 s": 5 * time.Second, "20 s": 20 * time.Second, "1 min": time.Minute, "10 min": 10 * time.Minute,
}

// buildOptionControls returns the controls of a construction, derived from its catalogue entry.
func buildOptionControls(w *widgets, a *state.App, entry algos.Construction) []layout.Widget {
	requested := a.Store().Requested()
	controls := []layout.Widget{w.toggle("Compact", "C", requested.Compact, a.SpecEditor().ToggleCompact)}
	if entry.UsesPoints {
		controls = append(controls, buildPointSetControls(w, a))
	}
	if entry.UsesTracks {
		controls = append(controls, buildLayoutControls(w, a))
	}
	if entry.UsesPrevious {
		controls = append(controls, buildIncrementalControls(w, a))
	}
	for _, option := range entry.Options {
		controls = append(controls, buildOptionControl(w, a, option))
	}
	if a.Store().Displayed().Plot != nil && a.Store().Current().Construction == entry.Name {
		controls = append(controls,
			withHeight(160, buildChart(w, a, "search plot", a.Store().Displayed().Plot, nil, w.noteTextSize())))
	}
	if entry.IsSearch {
		current := ""
		for name, budget := range timeBudgets {
			if budget == requested.Budget {
				current = name
			}
		}
		controls = append(controls, column(3, w.smallText("Search for"),
			buildRadioGroup(w, "budget", []string{"fixed", "5 s", "20 s", "1 min", "10 min"}, current,
				func(name string) { a.SpecEditor().SetBudget(timeBudgets[name]) })))
	}
	if entry.UsesSeed && (!entry.UsesPoints || !requested.Document.HasPoints()) {
		seed := w.smallText("seed " + strconv.FormatUint(requested.Seed, 10))
		controls = append(controls, row(8, w.button("Next seed", a.SpecEditor().NextSeed), seed))
	}
	return controls
}

func buildOptionControl(w *widgets, a *state.App, option algos.Option) layout.Widget {
	value, id := cmp.Or(a.Store().Requested().Settings[option.Key], option.Default), "option "+option.Key
	set := func(value string) { a.SpecEditor().SetOption(option.Key, value) }
	switch option.Kind {
	case algos.SwitchOption:
		on := value == "true"
		return w.toggle(option.Title, "", on, func() { set(strconv.FormatBool(!on)) })
	case algos.ChoiceOption:
		return column(3, w.smallText(option.Title), buildRadioGroup(w, id, option.Choices, value, set))
	case algos.IntegerOption:
		formatNumber := func(n int) string { return english.GroupDigits(strconv.Itoa(n)) }
		r := optionRange(a, option, value)
		auto := w.chip(id+": auto", "auto", value == algos.Auto, func() { set(algos.Auto) })
		slider := w.slider(id, r, func(n int) { set(strconv.Itoa(n)) })
		return column(0,
			flexRow(0, 6, w.bodyText(option.Title+": "+formatNumber(r.Value)),
				showIf(option.Default == algos.Auto, auto)),
			flexRow(1, 6, w.smallText(formatNumber(r.Min)), slider, w.smallText(formatNumber(r.Max))))
	default:
		return flexRow(1, 6,
			withWidth(80, w.smallText(option.Title)), w.textField(id, "found for you", value, nil, set))
	}
}

// optionRange returns the range of an integer option for the open graph, with value clamped to it.
func optionRange(a *state.App, option algos.Option, value string) algos.Range {
	r := algos.Range{Min: option.Min, Max: max(option.Min, option.Max), Value: option.Min}
	result := a.Store().Displayed().Result
	if result != nil && result.Construction.Name == a.Store().Requested().Construction {
		r = cmp.Or(result.Ranges[option.Key], r)
	}
	if number, err := strconv.Atoi(value); err == nil {
		r.Value = max(r.Min, min(r.Max, number))
	}
	return r
}

// buildIncrementalControls returns the controls of a construction that updates the previous drawing after an edit.
func buildIncrementalControls(w *widgets, a *state.App) layout.Widget {
	requested, hint := a.Store().Requested(), "Add or delete a vertex or an edge: nothing else moves."
	if requested.Compact {
		hint = "Compacting moves things after each edit. Switch it off to keep them in place."
	}
	return column(3, w.smallText(hint),
		showIf(requested.Document.Previous() != nil, row(0, w.button("Draw afresh", a.SpecEditor().RedrawFromScratch))))
}

func buildPointSetControls(w *widgets, a *state.App) layout.Widget {
	doc, source := a.Store().Requested().Document, "a shape"
	if doc.HasPoints() {
		source = doc.PointsSource()
	}
	previous := a.Store().LastDrawing()
	usePrevious := enableIf(previous != nil, func() { a.SpecEditor().UsePointsFrom(previous, "the last drawing") })
	return column(3, w.smallText("Points from "+source), flow(4,
		w.chip("points: shape", "Shape", !doc.HasPoints(), func() { a.SpecEditor().SetPoints(nil, "") }),
		w.chip("points: file", "File…", false, a.Files().PromptForPoints),
		w.chip("points: drawing", "Last drawing", false, usePrevious)))
}
