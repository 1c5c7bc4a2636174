package drawing

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"grid3d/model"
)

// jsonWriter buffers JSON text. It keeps the first error, which flush returns.
type jsonWriter struct {
	out    io.Writer
	buffer []byte
	err    error
}

func (w *jsonWriter) flush() error {
	if w.err == nil {
		_, w.err = w.out.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
	return w.err
}

func (w *jsonWriter) writeRaw(text string) *jsonWriter {
	w.buffer = append(w.buffer, text...)
	return w
}

func (w *jsonWriter) writeString(text string) *jsonWriter {
	text = strings.ToValidUTF8(text, "\ufffd")
	b := append(w.buffer, '"')
	for i := range len(text) {
		switch c := text[i]; {
		case c == '"' || c == '\\':
			b = append(b, '\\', c)
		case c < ' ':
			b = fmt.Appendf(b, `\u%04x`, c)
		default:
			b = append(b, c)
		}
	}
	w.buffer = append(b, '"')
	return w
}

func (w *jsonWriter) writeInt(value int64) *jsonWriter {
	w.buffer = strconv.AppendInt(w.buffer, value, 10)
	return w
}

func (w *jsonWriter) writeFloat(value float64) *jsonWriter {
	if w.err == nil && (math.IsNaN(value) || math.IsInf(value, 0)) {
		w.err = fmt.Errorf("JSON cannot represent the number %v", value)
	}
	w.buffer = strconv.AppendFloat(w.buffer, value, 'g', -1, 64)
	return w
}

func (w *jsonWriter) writeBool(value bool) *jsonWriter { return w.writeRaw(strconv.FormatBool(value)) }

func (w *jsonWriter) writePoint(p model.Point) *jsonWriter {
	w.writeRaw("[").writeInt(p[model.X]).writeRaw(", ").writeInt(p[model.Y])
	return w.writeRaw(", ").writeInt(p[model.Z]).writeRaw("]")
}

// writeInline writes n items on one line, between brackets[0] and brackets[1].
func (w *jsonWriter) writeInline(brackets string, n int, writeItem func(i int)) *jsonWriter {
	w.writeRaw(brackets[:1])
	for i := range n {
		if i > 0 {
			w.writeRaw(", ")
		}
		writeItem(i)
	}
	return w.writeRaw(brackets[1:])
}

func (w *jsonWriter) writePoints(points []model.Point) *jsonWriter {
	return w.writeInline("[]", len(points), func(i int) { w.writePoint(points[i]) })
}

func (w *jsonWriter) writeBoolFields(fields []boolField) *jsonWriter {
	return w.writeInline("{}", len(fields), func(i int) {
		w.writeString(fields[i].key).writeRaw(": ").writeBool(*fields[i].value)
	})
}

// beginMember writes a comma and the key of the next member of the top-level object.
func (w *jsonWriter) beginMember(key string) *jsonWriter {
	return w.writeRaw(",\n  ").writeString(key).writeRaw(": ")
}

// writeObjectList writes a member of the top-level object that is a list of n objects, one per line.
func (w *jsonWriter) writeObjectList(key string, n int, writeItem func(i int)) {
	w.beginMember(key).writeRaw("[")
	for i := 0; i < n && w.err == nil; i++ {
		w.writeRaw("\n    {")
		writeItem(i)
		if i < n-1 {
			w.writeRaw("},")
		} else {
			w.writeRaw("}\n  ")
		}
		if len(w.buffer) > 1<<16 {
			w.err = w.flush()
		}
	}
	w.writeRaw("]")
}

// writeOptionalString appends a member to a nested object, unless value is empty.
func (w *jsonWriter) writeOptionalString(key, value string) {
	if value != "" {
		w.writeRaw(", ").writeString(key).writeRaw(": ").writeString(value)
	}
}

// writeOptionalBool appends a member to a nested object, unless value is false.
func (w *jsonWriter) writeOptionalBool(key string, value bool) {
	if value {
		w.writeRaw(", ").writeString(key).writeRaw(": true")
	}
}

// writeOptionalIndex appends a member to a nested object, unless value is model.None.
func (w *jsonWriter) writeOptionalIndex(key string, value int) {
	if value != model.None {
		w.writeRaw(", ").writeString(key).writeRaw(": ").writeInt(int64(value))
	}
}
