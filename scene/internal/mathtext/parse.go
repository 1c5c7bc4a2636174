// Package mathtext parses and typesets labels such as v_1, u_{i+1}, x^2, v' and \alpha. It supports a fixed list of
// symbols and no other part of TeX, so a label cannot inject a command through it.
package mathtext

import (
	"maps"
	"strings"
	"unicode"

	"grid3d/internal/typeface"
)

const (
	// A sequence of at least minWordLength letters is a word, which is set upright.
	minWordLength   = 3
	maxNestingDepth = 8 // of braces and scripts
)

// Formula is a sequence of atoms.
type Formula []Atom

// Atom is a variable (in Unicode's mathematical italic), a word, a number or a symbol, with its scripts.
type Atom struct {
	Text                   string
	Subscript, Superscript Formula
}

// Parse parses label, with or without enclosing dollar signs. ok is false if label has an unknown command, an unmatched
// brace or an empty script; such a label is shown verbatim.
func Parse(label string) (f Formula, ok bool) {
	label = typeface.Sanitise(label)
	if len(label) > 2 && label[0] == '$' && label[len(label)-1] == '$' {
		label = label[1 : len(label)-1]
	}
	p := parser{remaining: []rune(label)}
	f = p.parseRow(0)
	return f, !p.failed && len(p.remaining) == 0 && len(f) > 0 && !typeface.NeedsShaping(label)
}

type parser struct {
	remaining []rune
	failed    bool
}

func (p *parser) accept(r rune) bool {
	if len(p.remaining) == 0 || p.remaining[0] != r {
		return false
	}
	p.remaining = p.remaining[1:]
	return true
}

func (p *parser) consumeWhile(predicate func(rune) bool) string {
	end := 0
	for end < len(p.remaining) && predicate(p.remaining[end]) {
		end++
	}
	text := string(p.remaining[:end])
	p.remaining = p.remaining[end:]
	return text
}

func (p *parser) parseRow(depth int) (f Formula) {
	for !p.failed && len(p.remaining) > 0 && p.remaining[0] != '}' {
		if !strings.ContainsRune("_^'", p.remaining[0]) {
			f = append(f, p.parseItem(depth)...)
			continue
		}
		if len(f) == 0 {
			p.failed = true
			break
		}
		switch last := &f[len(f)-1]; {
		case p.accept('\''):
			last.Superscript = append(last.Superscript, Atom{Text: Prime})
		case p.accept('^'):
			last.Superscript = append(last.Superscript, p.parseItem(depth+1)...)
		case p.accept('_'):
			p.failed = last.Subscript != nil
			last.Subscript = p.parseItem(depth + 1)
		}
	}
	return f
}

// parseItem parses a group, a symbol, or a whole number or word: unlike in TeX, v_10 has the subscript 10.
func (p *parser) parseItem(depth int) (f Formula) {
	switch {
	case depth > maxNestingDepth || len(p.remaining) == 0 || strings.ContainsRune("_^}$", p.remaining[0]):
	case p.accept('{'):
		if inner := p.parseRow(depth + 1); p.accept('}') {
			f = inner
		}
	case p.accept('\\'):
		f = p.parseCommand()
	case unicode.IsDigit(p.remaining[0]):
		f = Formula{{Text: p.consumeWhile(unicode.IsDigit)}}
	case unicode.IsLetter(p.remaining[0]):
		f = newLetterAtoms(p.consumeWhile(unicode.IsLetter))
	case p.accept('-'):
		f = Formula{{Text: "−"}}
	default:
		f, p.remaining = Formula{{Text: string(p.remaining[0])}}, p.remaining[1:]
	}
	p.failed = p.failed || f == nil
	return f
}

func newLetterAtoms(word string) (f Formula) {
	if len([]rune(word)) >= minWordLength {
		return Formula{{Text: word}}
	}
	for _, r := range word {
		f = append(f, Atom{Text: string(typeface.ToMathItalic(r))})
	}
	return f
}

func (p *parser) parseCommand() Formula {
	name := p.consumeWhile(func(r rune) bool { return r <= unicode.MaxASCII && unicode.IsLetter(r) })
	if name == "" && len(p.remaining) > 0 {
		name, p.remaining = string(p.remaining[0]), p.remaining[1:]
	} else {
		p.accept(' ') // the space only terminates the name
	}
	if symbol, known := symbols[name]; known {
		return Formula{{Text: string(typeface.ToMathItalic(symbol))}}
	}
	return nil
}

// Prime is the text of an atom that marks v'. It is a superscript, as in TeX.
const Prime = "′"

// commands maps each supported LaTeX command to its character.
var commands = map[string]rune{
	"alpha": 'α', "beta": 'β', "gamma": 'γ', "delta": 'δ', "varepsilon": 'ε', "zeta": 'ζ', "eta": 'η', "theta": 'θ',
	"iota": 'ι', "kappa": 'κ', "lambda": 'λ', "mu": 'μ', "nu": 'ν', "xi": 'ξ', "pi": 'π', "rho": 'ρ', "sigma": 'σ',
	"varsigma": 'ς', "tau": 'τ', "upsilon": 'υ', "varphi": 'φ', "chi": 'χ', "psi": 'ψ', "omega": 'ω',
	"Gamma": 'Γ', "Delta": 'Δ', "Theta": 'Θ', "Lambda": 'Λ', "Xi": 'Ξ', "Pi": 'Π', "Sigma": 'Σ', "Upsilon": 'Υ',
	"Phi": 'Φ', "Psi": 'Ψ', "Omega": 'Ω',
	"ell": 'ℓ', "infty": '∞', "partial": '∂', "emptyset": '∅', "prime": '′', "ldots": '…', "ast": '∗', "star": '⋆',
	"times": '×', "cdot": '·', "pm": '±', "circ": '∘', "cup": '∪', "cap": '∩', "setminus": '∖',
	"leq": '≤', "geq": '≥', "neq": '≠', "approx": '≈', "equiv": '≡', "in": '∈', "subset": '⊂', "subseteq": '⊆',
	"prec": '≺', "rightarrow": '→', "leftarrow": '←',
	"{": '{', "}": '}', "_": '_', "#": '#', "%": '%', "&": '&', "$": '$', " ": ' ',
}

// symbols extends commands with aliases.
var symbols = func() map[string]rune {
	all := map[string]rune{"epsilon": 'ε', "phi": 'φ', "le": '≤', "ge": '≥', "ne": '≠', "to": '→', "dots": '…'}
	maps.Copy(all, commands)
	return all
}()

// LookupCommand returns the name of the LaTeX command for symbol, without the backslash.
func LookupCommand(symbol rune) (name string, ok bool) {
	for name, r := range commands {
		if r == symbol {
			return name, true
		}
	}
	return "", false
}
