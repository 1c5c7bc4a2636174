package formats_test

import (
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"grid3d/formats"
)

// buildRawWorkbook returns a workbook with one sheet, given the XML of its rows and of the workbook's properties.
func buildRawWorkbook(t *testing.T, rows, properties string) string {
	const namespace = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	return buildZip(t,
		"xl/workbook.xml", `<workbook`+namespace+` xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/`+
			`relationships"><sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets>`+properties+`</workbook>`,
		"_rels/.rels", `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`+
			`<Relationship Id="r1" Target="xl/workbook.xml" Type="http://schemas.openxmlformats.org/officeDocument/`+
			`2006/relationships/officeDocument"/></Relationships>`,
		"xl/_rels/workbook.xml.rels", `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/`+
			`relationships"><Relationship Id="r1" Target="worksheets/sheet1.xml"/></Relationships>`,
		"xl/worksheets/sheet1.xml", `<worksheet`+namespace+`><sheetData>`+rows+`</sheetData></worksheet>`)
}

func TestWorkbookIsReadByStoredValue(t *testing.T) {
	date := time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		value                  any
		numberFormat, expected string
	}{
		{int64(1234567890123451), "General", "1234567890123451"},
		{int64(9007199254740993), "0.00E+00", "9007199254740993"},
		{0.004, "0.00", "0.004"},
		{0.75, "0%", "0.75"},
		{2500, `#,##0 "days"`, "2500"},
		{7, "[Red]000", "7"},
		{"007", "0.00", "007"},
		{true, "General", "true"},
		{date, "mmm-yy", "2024-03-01"},
		{date.Add(90 * time.Minute), "d/m/yyyy", "2024-03-01T01:30:00"},
		{0.5, "h:mm", "12:00:00"},
		{1.5, "[h]:mm", "1.5"},
	} {
		workbook := excelize.NewFile()
		style, err := workbook.NewStyle(&excelize.Style{CustomNumFmt: &c.numberFormat})
		requireNoError(t, err, workbook.SetSheetRow("Sheet1", "B2", &[]any{"from", "to"}),
			workbook.SetSheetRow("Sheet1", "B4", &[]any{"a", c.value}),
			workbook.SetCellStyle("Sheet1", "C4", "C4", style))
		content, err := workbook.WriteToBuffer()
		requireNoError(t, err)
		if id := mustRead(t, "in.xlsx", content.String(), formats.Options{}).Graph.ID(1); id != c.expected {
			t.Errorf("%v formatted as %s: got %q, expected %q", c.value, c.numberFormat, id, c.expected)
		}
	}
	rows := `<row><c><v>1.234567890123451E+15</v></c><c><v>1.234567890123452E+15</v></c></row>`
	readCase{
		text: buildRawWorkbook(t, rows, ""), format: "csv",
		graph: "1234567890123451 1234567890123452 | 1234567890123451>1234567890123452",
	}.check(t, "in.xlsx")
}

func TestFormulaWithoutStoredValueIsAnError(t *testing.T) {
	buildRows := func(cell string) string {
		return `<row><c><v>5</v></c><c><v>6</v></c></row><row r="3"><c><v>6</v></c>` + cell + `</row>`
	}
	for cell, properties := range map[string]string{
		`<c r="B3"><f>A1</f><v></v></c>`:  "",
		`<c><f>A1</f></c>`:                "",
		`<c t="str"><f>A1</f></c>`:        "",
		`<c><f t="shared" si="0"/></c>`:   "",
		`<c r="B3"><f>A1</f><v>0</v></c>`: `<calcPr fullCalcOnLoad="1"/>`,
	} {
		text := buildRawWorkbook(t, buildRows(cell), properties)
		_, err := formats.Read(strings.NewReader(text), "in.xlsx", formats.Options{})
		checkErrorContains(t, cell, err, `sheet "S": cell B3 has a formula with no stored value`)
	}
	for cell, expected := range map[string]string{
		`<c><f>A1-5</f><v>0</v></c>`:      "5 6 0 | 5>6 6>0",
		`<c t="str"><f>""</f><v></v></c>`: "5 6 | 5>6",
	} {
		doc := mustRead(t, "in.xlsx", buildRawWorkbook(t, buildRows(cell), ""), formats.Options{})
		if actual := formatDocument(doc); actual != expected {
			t.Errorf("%s: got %s, expected %s", cell, actual, expected)
		}
	}
}

func TestSheetOfEdgesPrecedesSheetsOfAttributes(t *testing.T) {
	const groups, numbered = "name|group\na|1\nb|1\nc|2", "key|group\n1|1\n2|1\n3|2"
	for _, sheets := range [][]string{
		{"People", groups, "Links", "from|to\na|b\nb|c"},
		{"Links", "from|to\na|b\nb|c", "People", groups},
		{"Keys", numbered, "Towns", "x|Rome\ny|Oslo", "Links", "Survey\nTarget|Source\nb|a\nc|b"},
		{"People", groups, "Links", "a|b\nb|c"},
		{"People", groups, "Links", "|a|b|c\na|0|1|0\nb|0|0|1\nc|0|0|0"},
	} {
		doc := mustRead(t, "in.xlsx", buildWorkbook(t, sheets...), formats.Options{})
		if actual := formatDocument(doc); !strings.HasSuffix(actual, "| a>b b>c") {
			t.Errorf("%q: got %s", sheets, actual)
		}
	}
}
