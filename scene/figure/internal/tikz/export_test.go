package tikz

// EscapeText exports escapeText to the tests that save figures, which are external because figure imports this package.
var EscapeText = escapeText
