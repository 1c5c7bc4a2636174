package ucinet

import (
	"regexp"
	"strings"

	"grid3d/formats/internal/source"
)

// header holds the declarations before "data:".
type header struct {
	rows, columns dimension
	isTwoMode     bool
	matrixCount   int
	format        string
	omitsDiagonal bool
	matrixNames   []string
}

// formatByAlias maps each name of a supported format to its canonical name.
var formatByAlias = map[string]string{
	"fullmatrix": "fullmatrix", "full": "fullmatrix", "fm": "fullmatrix",
	"upperhalf": "upperhalf", "uh": "upperhalf", "lowerhalf": "lowerhalf", "lh": "lowerhalf",
	"edgelist1": "edgelist1", "edgelist": "edgelist1", "el1": "edgelist1", "edgelist2": "edgelist2", "el2": "edgelist2",
	"nodelist1": "nodelist1", "nodelist": "nodelist1", "nl1": "nodelist1", "nodelist2": "nodelist2", "nl2": "nodelist2",
	"nodelist1b": "nodelist1b", "nl1b": "nodelist1b",
}

// headerPhrase matches the phrase that ends a list of labels, which may themselves be words such as "data" or "row".
var headerPhrase = regexp.MustCompile(
	`(?i)^(data(file)?\s*[:=]|((row|col|column|matrix|level)\s+)?labels?\s*(:|embedded)|` +
		`(format|diagonal|n[rcml]?)\s*=|diagonal\s+(absent|present))`)

func (r *reader) readHeader() {
	r.format, r.matrixCount = "fullmatrix", 1
	if first := r.readKeyword(); first != "dl" {
		r.Failf(r.wordOffset, "expected DL, but found %s", source.Quote(first))
	}
	for r.Err == nil {
		switch keyword := r.readKeyword(); keyword {
		case "data":
			r.checkHeader()
			return
		case "n":
			r.rows.size = r.readCount("vertices")
			r.columns.size = r.rows.size
		case "nr":
			r.rows.size, r.isTwoMode = r.readCount("rows"), true
		case "nc":
			r.columns.size, r.isTwoMode = r.readCount("columns"), true
		case "nm", "nl":
			r.matrixCount = r.readCount("matrices")
		case "format":
			name := r.readKeyword()
			r.format = formatByAlias[name]
			if r.format == "" {
				r.Failf(r.wordOffset, "DL's format %s is not read; export a full matrix, a node list or an edge list",
					source.Quote(name))
			}
		case "diagonal":
			value := r.readKeyword()
			r.omitsDiagonal = value == "absent" || value == "no"
		case "labels", "label":
			r.readLabels(&r.rows, &r.columns)
		case "row":
			r.readKeyword()
			r.readLabels(&r.rows)
		case "col", "column":
			r.readKeyword()
			r.readLabels(&r.columns)
		case "matrix", "level":
			r.readKeyword()
			r.matrixNames = r.readLabelList(r.matrixCount)
		case "embedded":
			r.rows.hasEmbeddedLabels, r.columns.hasEmbeddedLabels = true, true
		case "datafile":
			r.Failf(r.wordOffset, `the data are in another file, which is not opened; put them here, after "data:"`)
		case "":
			r.Failf(r.wordOffset, `there is no "data:"; the file may be truncated`)
		default:
			r.Failf(r.wordOffset, `expected a phrase of DL such as "data:", but found %s`, source.Quote(keyword))
		}
	}
}

func (r *reader) readCount(noun string) int {
	n := r.ParseCount(r.wordOffset, r.readKeyword(), noun)
	if n == 0 {
		r.Failf(r.wordOffset, "the number of %s must be at least 1", noun)
	}
	if !r.CheckSize(r.wordOffset, n, 0) {
		return 0
	}
	return int(n)
}

func (r *reader) readLabels(dimensions ...*dimension) {
	embedded := strings.HasPrefix(strings.ToLower(r.lookahead()), "embedded")
	if embedded {
		r.readKeyword()
	}
	for _, d := range dimensions {
		d.hasEmbeddedLabels = d.hasEmbeddedLabels || embedded
	}
	if embedded {
		return
	}
	start := r.offset
	labels := r.readLabelList(dimensions[0].size - len(dimensions[0].labels))
	for _, d := range dimensions {
		for _, label := range labels {
			d.addLabel(label)
		}
		if d.size > 0 && len(d.labels) > d.size {
			r.Failf(start, "there are more than the %d labels expected; quote those that contain spaces, "+
				"or put each on its own line", d.size)
		}
	}
}

// labelTerminators are the sets of characters that may end an unquoted label, in order of preference.
var labelTerminators = []string{separators, ",\t\n", "\n"}

// readLabelList reads labels up to the next header phrase. It splits them by the first of labelTerminators that gives
// expectedCount labels, or else into words.
func (r *reader) readLabelList(expectedCount int) []string {
	start := r.scanner
	for _, terminators := range labelTerminators {
		if labels := r.readLabelsUntil(terminators); len(labels) == expectedCount {
			return labels
		}
		r.scanner = start
	}
	return r.readLabelsUntil(separators)
}

func (r *reader) readLabelsUntil(terminators string) (labels []string) {
	for !headerPhrase.MatchString(r.lookahead()) {
		label, ok := r.readWordUntil(terminators)
		if !ok {
			break
		}
		labels = append(labels, strings.TrimSpace(label))
	}
	return labels
}

func (r *reader) checkHeader() {
	if strings.HasSuffix(r.format, "2") {
		r.isTwoMode = true
	} else if r.rows.size == r.columns.size && r.format != "fullmatrix" {
		r.isTwoMode = false
	}
	isLabelledList := r.rows.hasEmbeddedLabels && r.columns.hasEmbeddedLabels && strings.Contains(r.format, "list")
	switch {
	case (r.rows.size == 0 || r.columns.size == 0) && !isLabelledList:
		r.Failf(r.wordOffset, `the size is missing: give "n=" or both "nr=" and "nc=" before "data:"`)
	case r.isTwoMode && r.format != "fullmatrix" && !strings.HasSuffix(r.format, "2"):
		r.Failf(r.wordOffset, "%s is for a square matrix, but this has %d rows and %d columns",
			r.format, r.rows.size, r.columns.size)
	}
}

// dimension is the rows or the columns of a matrix.
type dimension struct {
	size              int // 0 if the header gives none
	hasEmbeddedLabels bool
	labels            []string
	indexByLabel      map[string]int // keys are in upper case, as in UCINET
}

func (d *dimension) addLabel(label string) int {
	if d.indexByLabel == nil {
		d.indexByLabel = map[string]int{}
	}
	if _, ok := d.findLabel(label); !ok {
		d.indexByLabel[strings.ToUpper(label)] = len(d.labels)
	}
	d.labels = append(d.labels, label)
	return len(d.labels) - 1
}

func (d *dimension) findLabel(label string) (int, bool) {
	i, ok := d.indexByLabel[strings.ToUpper(label)]
	return i, ok
}

func (d *dimension) length() int { return max(d.size, len(d.labels)) }

// matchLabels returns, for each column, the row with the same label. It returns nil unless rows and columns have the
// same set of distinct labels.
func matchLabels(rows, columns *dimension) (rowByColumn []int) {
	n := rows.length()
	if columns.length() != n || len(rows.indexByLabel) != n || len(columns.indexByLabel) != n {
		return nil
	}
	for _, label := range columns.labels {
		row, ok := rows.findLabel(label)
		if !ok {
			return nil
		}
		rowByColumn = append(rowByColumn, row)
	}
	return rowByColumn
}
