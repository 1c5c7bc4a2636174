package export

import (
	"cmp"
	"fmt"
	"net/url"
	"path"
	"strconv"
	"strings"

	"grid3d/algos/verify"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state/analysis"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/lesson"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/task"
	"grid3d/ui/internal/state/viewport"
)

const pageFileName = "grid3d.html"

// ShareDependencies are the components that a ShareDialog uses.
type ShareDependencies struct {
	Dialogs    *dialog.Stack
	Settings   *settings.Settings
	Store      *session.Store
	Lesson     *lesson.Player
	LinkFinder *analysis.LinkFinder
	Exercise   *analysis.ExerciseChecker
	Comparison *analysis.Comparison
	Workspace  *settings.Workspace
	Viewport   *viewport.Viewport
	Camera     *viewport.Camera
	Selection  *viewport.Selection
}

// ShareDialog copies a link to the clipboard and explains its use, or why no link is possible.
type ShareDialog struct {
	deps        ShareDependencies
	copyText    func(text string)
	hostPageURL string // the URL of the page that runs the viewer, or ""

	// The link is captured when the dialog opens or a limit changes, so that it stays equal to the clipboard's while a
	// lesson or a search continues.
	captured   *task.Value[*capturedLink]
	limitTexts map[verify.Target]*task.Value[string]
}

type capturedLink struct {
	link      ShareLink
	omissions []string
	err       error
}

// NewShareDialog returns a closed dialog.
func NewShareDialog(changes *task.ChangeCounter, deps ShareDependencies) *ShareDialog {
	d := &ShareDialog{
		deps: deps, copyText: func(string) {}, captured: task.NewValue(changes, &capturedLink{err: errNothingDrawn}),
		limitTexts: map[verify.Target]*task.Value[string]{},
	}
	for _, target := range verify.Targets() {
		d.limitTexts[target] = task.NewValue(changes, "")
	}
	return d
}

// Kind implements dialog.Dialog.
func (*ShareDialog) Kind() string { return "ShareDialog" }

// UseClipboard sets the function that copies text to the clipboard.
func (d *ShareDialog) UseClipboard(copyText func(string)) { d.copyText = copyText }

// SetHostPageURL sets the URL of the page in which the viewer is running.
func (d *ShareDialog) SetHostPageURL(pageURL string) { d.hostPageURL = pageURL }

// Omissions lists what was on screen and is not in the link, as noun phrases.
func (d *ShareDialog) Omissions() []string { return d.captured.Get().omissions }

// LimitText returns the limit of target as it was typed; "" is no limit.
func (d *ShareDialog) LimitText(target verify.Target) string { return d.limitTexts[target].Get() }

// SetLimitText sets the limit of target. If all limits are valid, they become the exercise on the open graph, and the
// link is copied again.
func (d *ShareDialog) SetLimitText(target verify.Target, text string) {
	d.limitTexts[target].Set(text)
	if limits, errorText := d.parseLimits(); errorText == "" {
		d.deps.Exercise.SetExercise(verify.Exercise{Graph: d.deps.Store.Document().Graph(), Limits: limits})
		d.captureAndCopy()
	}
}

// LimitError returns why a limit is invalid, or "".
func (d *ShareDialog) LimitError() string {
	_, errorText := d.parseLimits()
	return errorText
}

func (d *ShareDialog) parseLimits() (limits map[verify.Target]uint64, errorText string) {
	limits = map[verify.Target]uint64{}
	for _, target := range verify.Targets() {
		text := strings.TrimSpace(d.LimitText(target))
		if limit, err := strconv.ParseUint(text, 10, 64); err == nil {
			limits[target] = limit
		} else if text != "" {
			return nil, fmt.Sprintf("The maximum %s takes only digits, not %.30q.", report.TargetTitle(target), text)
		}
	}
	return limits, ""
}

// PageURL returns the URL before the #, or only pageFileName if none is known.
func (d *ShareDialog) PageURL() string {
	if site := strings.TrimSpace(d.deps.Settings.SiteURL()); site != "" {
		return normalisePageURL(site)
	}
	return cmp.Or(d.hostPageURL, pageFileName)
}

// normalisePageURL returns the page's URL, given input: the URL or path of the page, of its directory, or of a link to
// it.
func normalisePageURL(input string) string {
	input, _, _ = strings.Cut(input, "#")
	if input == "" {
		return pageFileName
	}
	input = strings.ReplaceAll(input, " ", "%20")
	if drive := strings.Index(input, `:\`); drive == 1 {
		input = "file:///" + strings.ReplaceAll(input, `\`, "/")
	} else if strings.HasPrefix(input, "/") {
		input = "file://" + input
	} else if !strings.Contains(input, "://") && input != pageFileName {
		input = "https://" + input
	}
	if parsed, err := url.Parse(input); err == nil && parsed.RawQuery == "" &&
		!strings.HasPrefix(strings.ToLower(path.Ext(parsed.Path)), ".htm") {
		return strings.TrimSuffix(input, "/") + "/" + pageFileName
	}
	return input
}

// URL returns the complete URL of the link, or an error that explains why there is none.
func (d *ShareDialog) URL() (string, error) {
	captured := d.captured.Get()
	if captured.err != nil {
		return "", captured.err
	}
	return d.PageURL() + "#" + captured.link.String(), nil
}

// UsageHint returns a text that explains who can open the link.
func (d *ShareDialog) UsageHint() string {
	switch page := d.PageURL(); {
	case page == pageFileName:
		return "So far it works only from a web page in the same folder as grid3d.html. That file is in the " +
			"download, and \"make dist-web\" makes it. Put it on your site, and give its address below."
	case strings.HasPrefix(page, "file:"):
		return "It works only on this computer. To hand it out, put grid3d.html on your site, " +
			"and give its address below."
	}
	return "Paste it into a message or a slide. It opens in a browser, with nothing to install."
}

// Open copies the link, if there is one, and shows the dialog.
func (d *ShareDialog) Open() {
	for _, text := range d.limitTexts {
		text.Set("")
	}
	if exercise := d.deps.Exercise.Exercise(); exercise != nil {
		for target, limit := range exercise.Limits {
			d.limitTexts[target].Set(strconv.FormatUint(limit, 10))
		}
	}
	d.captureAndCopy()
	d.deps.Dialogs.Open(d, nil)
}

func (d *ShareDialog) captureAndCopy() {
	link, omissions, err := d.captureLink()
	d.captured.Set(&capturedLink{link, omissions, err})
	d.copyURL()
}

// SetSiteURL stores the URL at which the page is published, and copies the link again.
func (d *ShareDialog) SetSiteURL(site string) {
	d.deps.Settings.SetSiteURL(site)
	d.copyURL()
}

// Accept closes the dialog, unless a limit is invalid. It copies the link again, since the user may have copied the
// site's URL meanwhile.
func (d *ShareDialog) Accept() {
	if d.LimitError() != "" {
		return
	}
	d.copyURL()
	d.deps.Dialogs.Close()
}

func (d *ShareDialog) copyURL() {
	if linkURL, err := d.URL(); err == nil {
		d.copyText(linkURL)
	}
}
