package nodelink

import (
	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
)

var bendKeys = []string{"bends", "bendPoints", "points"}

// readBends adds the next list of points to line.
func (r *reader) readBends(line *builder.Polyline) {
	if r.Peek() == '[' {
		for range r.Items() {
			line.AddPoint(r.readPoint())
		}
		return
	}
	isObject := r.Peek() == '{'
	text := number.Canonicalise(r.ReadScalar())
	if isObject || text != "" && text != "false" && text != "0" {
		line.Invalidate("has bends that are not a list of points")
	}
}

// readPoint reads {"x": 1, "y": 2} or [1, 2], with or without a z. Any other value gives empty strings.
func (r *reader) readPoint() (texts [3]string) {
	switch r.Peek() {
	case '{':
		for key := range r.Keys() {
			if axis, ok := builder.ParseAxis(key); ok {
				texts[axis] = r.ReadScalar()
			} else {
				r.SkipValue()
			}
		}
	case '[':
		for axis := range r.Items() {
			if text := r.ReadScalar(); axis < len(texts) {
				texts[axis] = text
			} else {
				texts = [3]string{}
			}
		}
	default:
		r.SkipValue()
	}
	return texts
}
