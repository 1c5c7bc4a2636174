package tikz

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"grid3d/internal/typeface"
	"grid3d/scene/internal/mathtext"
)

// texSymbols maps characters to commands of plain LaTeX in the T1 encoding, with no package loaded. Empty groups break
// ligatures. Quotation marks and similar characters use commands because babel makes them active.
var texSymbols = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `\textquotedbl{}`, '\'': `\textquotesingle{}`, '`': `\textasciigrave{}`, '-': `-{}`, ',': `,{}`,

	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`,
	'ł': `\l{}`, 'Ł': `\L{}`,
	'đ': `\dj{}`, 'Đ': `\DJ{}`, 'ð': `\dh{}`, 'Ð': `\DH{}`, 'þ': `\th{}`, 'Þ': `\TH{}`, 'ı': `\i{}`,
	'–': `\textendash{}`, '—': `\textemdash{}`, '…': `\dots{}`, '‘': `\textquoteleft{}`, '’': `\textquoteright{}`,
	'“': `\textquotedblleft{}`, '”': `\textquotedblright{}`, '§': `\S{}`, '°': `\textdegree{}`,
	'²': `\textsuperscript{2}`, '³': `\textsuperscript{3}`,

	'×': `$\times$`, '·': `$\cdot$`, '−': `$-$`, '±': `$\pm$`,
	'≤': `$\leq$`, '≥': `$\geq$`, '≠': `$\neq$`, '≈': `$\approx$`,
	'≡': `$\equiv$`, '→': `$\rightarrow$`, '←': `$\leftarrow$`, '∞': `$\infty$`, '√': `$\surd$`, '′': `$'$`,
	'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`,
	'ε': `$\varepsilon$`, 'θ': `$\theta$`, 'κ': `$\kappa$`,
	'λ': `$\lambda$`, 'μ': `$\mu$`, 'π': `$\pi$`, 'ρ': `$\rho$`, 'σ': `$\sigma$`, 'τ': `$\tau$`, 'φ': `$\varphi$`,
	'χ': `$\chi$`, 'ψ': `$\psi$`, 'ω': `$\omega$`, 'Δ': `$\Delta$`, 'Θ': `$\Theta$`, 'Σ': `$\Sigma$`, 'Ω': `$\Omega$`,
}

// texAccents maps each combining accent to its command.
var texAccents = map[rune]string{
	0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".", 0x308: `"`,
	0x30a: "r", 0x30b: "H", 0x30c: "v", 0x323: "d", 0x327: "c", 0x328: "k",
}

// escapeText converts sanitised text to ASCII source for pdflatex. ok is false if pdflatex lacks a character.
func escapeText(text string) (tex string, ok bool) {
	var escaped strings.Builder
	prev := ' '
	for _, r := range text {
		decomposed := []rune(norm.NFD.String(string(r)))
		switch symbol, isSymbol := texSymbols[r]; {
		case isSymbol:
			escaped.WriteString(symbol)
		case r == ' ' && prev == ' ':
			escaped.WriteString(`\ `)
		case r >= ' ' && r <= '~':
			escaped.WriteRune(r)
		case len(decomposed) == 2 && decomposed[0] >= 'A' && decomposed[0] <= 'z' && texAccents[decomposed[1]] != "":
			letter := string(decomposed[0])
			if strings.Contains("ij", letter) && decomposed[1] < 0x320 { // an accent above replaces the dot
				letter = `\` + letter
			}
			escaped.WriteString(`\` + texAccents[decomposed[1]] + "{" + letter + "}")
		default:
			return "", false
		}
		prev = r
	}
	return escaped.String(), true
}

// literalMathSymbols are the characters that need no escaping in TeX's maths mode.
const literalMathSymbols = "+=<>()[],./*|"

// formatFormula returns f in TeX's maths mode, generated from its atoms and never from the source label. ok is false if
// pdflatex lacks a character.
func formatFormula(f mathtext.Formula) (tex string, ok bool) {
	for _, atom := range f {
		escaped, ok := formatAtom(atom.Text)
		if !ok {
			return "", false
		}
		tex += escaped
		for i, script := range []mathtext.Formula{atom.Subscript, atom.Superscript} {
			inner, ok := formatFormula(script)
			if !ok {
				return "", false
			}
			if inner != "" {
				tex += "_^"[i:i+1] + "{" + inner + "}"
			}
		}
	}
	return tex, true
}

func formatAtom(text string) (tex string, ok bool) {
	consistsOf := func(matches func(rune) bool) bool {
		return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII || !matches(r) })
	}
	first, isSingleRune := typeface.FromMathItalic([]rune(text)[0]), len([]rune(text)) == 1
	switch command, exists := mathtext.LookupCommand(first); {
	case isSingleRune && exists:
		return `\` + command + " ", true
	case isSingleRune && first <= unicode.MaxASCII &&
		(unicode.IsLetter(first) || strings.ContainsRune(literalMathSymbols, first)):
		return string(first), true
	case text == "−":
		return "-", true
	case consistsOf(unicode.IsDigit):
		return text, true
	case consistsOf(unicode.IsLetter):
		return `\mathrm{` + text + "}", true
	}
	tex, ok = escapeText(text)
	return `\mbox{` + tex + "}", ok
}
