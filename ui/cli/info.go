package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"grid3d/batch"
	"grid3d/formats"
	"grid3d/internal/budget"
	"grid3d/internal/english"
)

type infoCommand struct {
	readFlags
	exactFlags
	tableFlags
}

func newInfoCommand() *cobra.Command {
	var c infoCommand
	command := &cobra.Command{
		Use:   "info INPUT",
		Short: "Describe a graph, or all in a file, with bounds on its widths and track number",
		Long: "Describe a graph. Equal bounds are proved. Ctrl-C during --exact gives the bounds so far.\n" +
			"--where, --graph6, -o and a family with a range imply --all.\n\n" + inputHelp,
		Example: "  grid3d info gen:petersen --fields planar,tracks --exact tracks\n" +
			"  geng -c 8 | grid3d info - --where planar=true --where 'max_degree<5' --graph6",
		Args: requireOneInput,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	c.registerTableFlags(command, "describe")
	command.Flags().StringArrayVarP(&c.csvPaths, "output", "o", nil, "write the rows to this .csv `FILE`")
	c.registerExactFlags(command)
	c.register(command)
	c.fileGuard.writesStdout = c.writesRowsToStdout
	return command
}

func (c *infoCommand) run(ctx context.Context, input string) error {
	table, err := c.buildTable(input)
	switch {
	case err != nil:
		return err
	case !c.isTableRequested() && len(c.csvPaths) == 0 && (!formats.HasRange(input) || c.GraphIndex != 0):
		return c.describeOne(ctx, input)
	case c.GraphIndex != 0 || c.constraintsPath != "":
		return errors.New("--graph and --constraints apply to one graph, so they cannot be combined with --all")
	}
	job := tableJob{tableFlags: c.tableFlags, table: table, options: c.Options, appendText: appendInfoLine}
	if len(c.fields) > 0 {
		job.appendText = (*batch.Row).AppendText
	}
	return job.run(ctx, input)
}

func (c *infoCommand) buildTable(input string) (*batch.Table, error) {
	table, err := batch.Describe(batch.BoundsOptions{
		Exact: c.exact, Budget: c.budget, Constraints: c.constraints, Seed: c.Seed,
	})
	if err != nil {
		return nil, err
	}
	if c.constraintsPath != "" && len(c.listLayoutKinds()) == 0 {
		return nil, errors.New("--constraints requires --exact tracks, stacks or queues")
	}
	return table, c.configureTable(table, input)
}

func (c *infoCommand) describeOne(ctx context.Context, input string) error {
	doc, err := c.openDocument(ctx, input)
	if err != nil {
		return err
	}
	c.constraints, err = c.readConstraints(c.constraintsPath, doc.Graph, c.listLayoutKinds()...)
	if err != nil {
		return err
	}
	table, err := c.buildTable("")
	if err != nil {
		return err
	}
	m := startProgressMeter("Finding bounds")
	awaitedSize := doc.Graph.Order() + doc.Graph.Size()
	if len(c.exact) > 0 { // a cancelled search returns its bounds so far
		awaitedSize = 0
	}
	row, err := budget.Await(ctx, awaitedSize, func() (*batch.Row, error) {
		return table.Evaluate(ctx, doc, m.update), nil
	})
	m.close()
	if err != nil {
		return err
	}
	for _, text := range row.Notes[len(doc.Notes):] {
		logf("note: %s", text)
	}
	if row.Err != nil {
		return row.Err
	}
	if ctx.Err() != nil {
		logf("note: stopped; these are the bounds so far")
	}
	if c.asJSON { // the record's number is the count of graphs
		return printJSON(json.RawMessage(bytes.Replace(row.AppendJSON(nil), []byte(`"graph"`), []byte(`"graphs"`), 1)))
	}
	_, err = os.Stdout.WriteString(formatInfo(table.Columns(), row))
	return err
}

// fieldTitles has the title of each field whose name is not its title.
var fieldTitles = map[string]string{
	"max_degree": "greatest degree", "treewidth": "tree-width", "pathwidth": "path-width", "tracks": "track number",
	"stacks": "stack number", "queues": "queue number", "linkless": "can be drawn without links",
	"applicable": "these apply",
}

// formatInfo returns a line for each of the named fields of row. The long list of constructions is the last.
func formatInfo(names []string, row *batch.Row) string {
	if i := slices.Index(names, "applicable"); i >= 0 {
		names = append(slices.Delete(names, i, i+1), "applicable")
	}
	var text strings.Builder
	for _, name := range names {
		title, ok := fieldTitles[name]
		if !ok {
			title = name
		}
		fmt.Fprintf(&text, "%s: %s\n", title, formatInfoValue(row.Value(name)))
	}
	return text.String()
}

func formatInfoValue(value any) string {
	switch v := value.(type) {
	case nil:
		return "not decided"
	case bool:
		return map[bool]string{true: "yes", false: "no"}[v]
	case []string:
		return strings.Join(v, ", ")
	case batch.Bounds:
		if v.Lower == v.Upper {
			return v.String() + " (proved)"
		}
		return "from " + v.String()
	default:
		return fmt.Sprint(v)
	}
}

// appendInfoLine appends a row that has the default columns to buffer, as a line of text.
func appendInfoLine(row *batch.Row, buffer []byte) []byte {
	if row.Err != nil {
		return row.AppendText(buffer)
	}
	buffer = fmt.Appendf(buffer, "graph %d: ", row.Record.Number)
	if family := row.Value("family"); family != nil {
		buffer = fmt.Appendf(buffer, "%s, ", family)
	}
	formatCount := func(name, noun string) string { return english.FormatCount(row.Value(name).(int), noun) }
	class, linkless := "not planar", map[any]string{
		nil: ", links not decided", true: ", can be drawn without links", false: ", always has a link",
	}[row.Value("linkless")]
	if row.Value("outerplanar") == true {
		class, linkless = "outerplanar", ""
	} else if row.Value("planar") == true {
		class, linkless = "planar", ""
	}
	buffer = fmt.Appendf(buffer, "%s, %s, %s, greatest degree %d, %s, degeneracy %d",
		formatCount("vertices", "vertex"), formatCount("edges", "edge"), formatCount("components", "component"),
		row.Value("max_degree"), class, row.Value("degeneracy"))
	for _, name := range []string{"treewidth", "pathwidth", "tracks", "stacks", "queues"} {
		if bounds := row.Value(name); bounds != nil {
			buffer = fmt.Appendf(buffer, ", %s %s", fieldTitles[name], bounds)
		}
	}
	return append(append(buffer, linkless...), '\n')
}
