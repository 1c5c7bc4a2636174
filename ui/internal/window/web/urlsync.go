// Package web runs the viewer on the canvas of grid3d.html, and keeps its state in the URL fragment. Package
// tools/webpage has the page and its scripts.
package web

import (
	"grid3d/ui/internal/state"
	statedocument "grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/export"
	"grid3d/ui/internal/state/task"
)

// urlSync synchronises an app's state with the URL fragment in both directions.
type urlSync struct {
	app         *state.App
	setFragment func(fragment string)

	lastFragment string                  // the app's state as a fragment, when the URL was last written or navigated to
	lastDocument *statedocument.Document // the document of lastFragment

	followedLink    export.ShareLink           // the link last navigated to
	followedContent *statedocument.LinkContent // identifies the document that shows followedLink
	opener          *linkOpener                // nil unless followedLink is being applied
}

// newURLSync returns a urlSync that calls setFragment when the URL should change.
func newURLSync(app *state.App, setFragment func(fragment string)) *urlSync {
	return &urlSync{app: app, setFragment: setFragment}
}

// navigate starts applying fragment to the app. An invalid fragment shows an error and stays in the URL, so that the
// user can correct it.
func (s *urlSync) navigate(fragment string) {
	requested, err := export.ParseShareLink(fragment)
	s.app.Dialogs().CloseAll()
	s.app.Notifier().Dismiss()
	if err != nil {
		s.app.Notifier().ShowError(err)
		return
	}
	follow := func(content *statedocument.LinkContent) {
		s.followedLink, s.followedContent, s.opener = requested, content, &linkOpener{app: s.app, link: requested}
	}
	if current, ok := s.currentLink(); ok && current.DrawingKey() == requested.DrawingKey() && !s.isLoading() {
		follow(s.app.Store().Document().Link())
		return
	}
	s.app.Files().ConfirmDiscardAll("follow the link", func() {
		request := requested.OpenRequest()
		s.app.Files().StartOpen(request)
		follow(request.Link)
	})
}

// update runs after each update of the app. It continues applying the followed link, or else writes the app's state to
// the URL. An edit that only data could express leaves the URL as it is, so that a reload opens the same link.
func (s *urlSync) update() {
	doc, keepsURL := s.app.Store().Requested().Document, s.opener != nil
	switch {
	case s.opener == nil:
	case s.app.Tasks().IsRunning(task.OpenSlot):
		return
	case doc.Link() != s.followedContent: // the input could not be read, or the user has opened another
		if keepsURL = s.app.Notifier().Message().IsError; !keepsURL {
			s.lastFragment, s.lastDocument = s.followedLink.String(), nil
		}
	case !s.opener.advance():
		return
	default:
		s.lastFragment, s.lastDocument = s.followedLink.String(), doc
	}
	fragment := ""
	if current, ok := s.currentLink(); ok {
		fragment = current.String()
	} else if doc.HasInputOf(s.lastDocument) {
		fragment = s.lastFragment
	}
	if fragment != s.lastFragment && !keepsURL {
		s.setFragment(fragment)
	}
	s.lastFragment, s.lastDocument, s.opener = fragment, doc, nil
}

func (s *urlSync) isLoading() bool {
	return s.app.Tasks().IsRunning(task.OpenSlot) || s.app.Tasks().IsRunning(task.BuildSlot)
}

// currentLink returns the app's state as a link, and whether it can be expressed as one. Its view is that of the
// followed link, since browsers limit the rate of URL changes, which an orbit would exceed.
func (s *urlSync) currentLink() (export.ShareLink, bool) {
	l, ok := s.app.Share().NamedLink()
	if content := l.Spec.Document.Link(); content != nil && content == s.followedContent {
		l = l.WithViewOf(s.followedLink)
	}
	return l, ok
}
