package drawing

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
)

// container is a JSON object or list, parsed one level deep, with the text between its entries.
type container struct {
	prefix, suffix string   // the brackets, with the white space inside them
	separators     []string // the commas, with the white space around them
	entries        []entry
}

// entry is a member of an object or an item of a list.
type entry struct {
	key     string
	keyText string // the source text before value: the quoted key and the colon
	value   string // source text
}

// parseContainer parses text, which must be a valid JSON object or list, or "".
func (m *merger) parseContainer(text string) (c container) {
	if text == "" {
		return c
	}
	j := &m.scanner
	j.Text, j.Offset = text, 1
	end := 1
	for j.TokenOffset() < len(text)-1 && j.Err == nil {
		var e entry
		start := j.Offset
		if c.entries == nil {
			c.prefix = text[:start]
		} else {
			c.separators = append(c.separators, text[end:start])
		}
		if text[0] == '{' {
			e.key = j.ReadString()
			j.AcceptLiteral(":")
		}
		e.keyText = text[start:j.TokenOffset()]
		j.SkipValue()
		end = j.Offset
		e.value = text[start+len(e.keyText) : end]
		c.entries = append(c.entries, e)
		j.AcceptLiteral(",")
	}
	if c.entries == nil {
		c.prefix = text[:1]
	}
	c.suffix = text[end:]
	return c
}

// lookup returns the value of the first entry with the given key, or "".
func (c container) lookup(key string) string {
	if i := slices.IndexFunc(c.entries, func(e entry) bool { return e.key == key }); i >= 0 {
		return c.entries[i].value
	}
	return ""
}

func (c container) groupByKey() map[string][]string {
	groups := map[string][]string{}
	for _, e := range c.entries {
		groups[e.key] = append(groups[e.key], e.value)
	}
	return groups
}

// format joins entries with the brackets and separators of c. Additional entries repeat its last separator.
func (c container) format(entries []string) string {
	var text strings.Builder
	text.WriteString(c.prefix)
	separator := ", "
	for i, e := range entries {
		if i > 0 {
			if i <= len(c.separators) {
				separator = c.separators[i-1]
			}
			text.WriteString(separator)
		}
		text.WriteString(e)
	}
	text.WriteString(c.suffix)
	return text.String()
}

// identityKeys has an entry for each list of objects in a drawing file. Items of two versions of a list correspond if
// they agree on these keys; items that share those values correspond in order.
var identityKeys = map[string][]string{
	"vertices": nil, "edges": nil, "faces": nil, "symmetries": nil,
	"tracks": {"name", "group"}, "guides": {"kind", "name"}, "annotations": {"vertex", "edge", "track"},
}

// Merge is a three-way merge of JSON text. original is a drawing file, base is the output of Write for the drawing
// read from it, and updated is the output of Write for a modified copy with the same vertices and edges. The result
// is original with those modifications, so it keeps whatever Read ignores. It is an error if they remove an object
// that contains such data.
func Merge(ctx context.Context, original, base, updated string) (string, error) {
	m := &merger{scanner: scan.JSONScanner{Source: source.New(ctx, Format, source.Options{})}}
	merged := m.mergeValue("", strings.TrimSpace(original), strings.TrimSpace(base), strings.TrimSpace(updated))
	return merged + "\n", m.scanner.Err
}

// merger passes values as JSON text, with "" for an absent one. Its scanner holds the first error.
type merger struct{ scanner scan.JSONScanner }

// mergeValue merges the three versions of the member called key.
func (m *merger) mergeValue(key, original, base, updated string) string {
	_, isObjectList := identityKeys[key]
	known := cmp.Or(updated, base)
	switch {
	case known == "":
		return original
	case original == base || original == "" || original == "null":
		return updated
	case original[0] == '{' && known[0] == '{':
		return m.mergeObject(original, base, updated)
	case original[0] == '[' && known[0] == '[' && isObjectList:
		return m.mergeList(key, original, base, updated)
	case base == updated:
		return original
	}
	return updated
}

func (m *merger) mergeObject(original, base, updated string) string {
	object, baseObject, updatedObject := m.parseContainer(original), m.parseContainer(base), m.parseContainer(updated)
	var members []string
	for _, e := range object.entries {
		if value := m.mergeValue(e.key, e.value, baseObject.lookup(e.key), updatedObject.lookup(e.key)); value != "" {
			members = append(members, e.keyText+value)
		}
	}
	for _, e := range updatedObject.entries {
		if object.lookup(e.key) == "" {
			members = append(members, e.keyText+e.value)
		}
	}
	if updated == "" && members == nil {
		return ""
	}
	return object.format(members)
}

// mergeList returns the items of updated in order, followed by the items of original that Read ignores.
func (m *merger) mergeList(key, original, base, updated string) string {
	list, updatedList := m.parseItems(key, original), m.parseItems(key, updated)
	originals, bases, updates := list.groupByKey(), m.parseItems(key, base).groupByKey(), updatedList.groupByKey()
	var items []string
	counts := map[string]int{}
	for _, e := range updatedList.entries {
		if i := counts[e.key]; i < min(len(originals[e.key]), len(bases[e.key])) {
			e.value = m.mergeValue("", originals[e.key][i], bases[e.key][i], e.value)
		}
		counts[e.key]++
		items = append(items, e.value)
	}
	clear(counts)
	for i, e := range list.entries {
		switch group := bases[e.key]; {
		case counts[e.key] >= len(group):
			items = append(items, e.value)
		case len(updates[e.key]) < len(group):
			if unknown, ok := m.findUnknownKey(e.value, group[counts[e.key]]); ok && m.scanner.Err == nil {
				m.scanner.Err = fmt.Errorf("the key %s in item %d of %q would be lost", source.Quote(unknown), i, key)
			}
		}
		counts[e.key]++
	}
	return list.format(items)
}

// findUnknownKey returns a key that the object original has and base lacks. Write omits known keys with zero values,
// so those values do not count.
func (m *merger) findUnknownKey(original, base string) (key string, ok bool) {
	baseObject := m.parseContainer(base)
	for _, e := range m.parseContainer(original).entries {
		if baseObject.lookup(e.key) == "" && !slices.Contains([]string{"null", "false", `""`}, e.value) {
			return e.key, true
		}
	}
	return "", false
}

// parseItems parses the list called key, and sets the key of each entry to the values of its identityKeys.
func (m *merger) parseItems(key, text string) container {
	list := m.parseContainer(text)
	for i, e := range list.entries {
		for _, identityKey := range identityKeys[key] {
			list.entries[i].key += m.normaliseName(m.parseContainer(e.value).lookup(identityKey)) + ","
		}
	}
	return list
}

// normaliseName returns equal strings for equivalent spellings of a name or a list of names, such as 1 and "1".
func (m *merger) normaliseName(text string) (name string) {
	if strings.HasPrefix(text, "[") {
		for _, e := range m.parseContainer(text).entries {
			name += m.normaliseName(e.value)
		}
		return name
	}
	if text != "" && text != "null" {
		m.scanner.Text, m.scanner.Offset = text, 0
		name = m.scanner.ReadName()
	}
	return fmt.Sprintf("%q", name)
}
