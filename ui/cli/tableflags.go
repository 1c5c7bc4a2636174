package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"grid3d/algos"
	"grid3d/batch"
	"grid3d/formats"
	"grid3d/internal/english"
)

// tableFlags holds the flags of a command that writes a row for each graph of its input.
type tableFlags struct {
	all, asJSON, asGraph6 bool
	fields, conditions    []string
	csvPaths              []string
}

func (f *tableFlags) registerTableFlags(command *cobra.Command, verb string) {
	addFlagGroup(command, tableHeading, func(flags *pflag.FlagSet) {
		flags.BoolVar(&f.all, "all", false, verb+" every graph of the input, and write a row for each")
		flags.BoolVar(&f.asJSON, "json", false, "write the result as JSON")
		flags.StringSliceVar(&f.fields, "fields", nil, "compute only these keys of --json: `NAME,NAME,...`")
		flags.StringArrayVar(&f.conditions, "where", nil,
			"keep the rows that match a `CONDITION`, such as 'edges>9'; a comma is or, another --where is and")
		flags.BoolVar(&f.asGraph6, "graph6", false, "write the graphs of the rows as graph6, for the next command")
	})
	command.MarkFlagsMutuallyExclusive("json", "graph6")
}

// isTableRequested reports whether the flags ask for a row for each graph.
func (f *tableFlags) isTableRequested() bool { return f.all || f.asGraph6 || len(f.conditions) > 0 }

func (f *tableFlags) writesRowsToStdout() bool { return f.asJSON || f.asGraph6 || len(f.csvPaths) == 0 }

// configureTable applies --fields and --where to table, and validates the output paths.
func (f *tableFlags) configureTable(table *batch.Table, input string) error {
	for _, path := range f.csvPaths {
		if !strings.EqualFold(filepath.Ext(path), ".csv") {
			return fmt.Errorf("%s: unsupported file extension; a table of graphs is written as .csv", path)
		}
	}
	names := table.Columns()
	switch {
	case len(f.fields) > 0:
		names = f.fields
	case f.asGraph6 && len(f.csvPaths) == 0:
		names = nil
	case formats.HasRange(input):
		names = append([]string{"family"}, names...)
	}
	if err := table.Select(names...); err != nil {
		return fmt.Errorf("--fields: %w", err)
	}
	for _, text := range f.conditions {
		if err := table.Where(text); err != nil {
			return fmt.Errorf("--where %s: %w", text, err)
		}
	}
	return nil
}

// rowEncoder appends a row to a buffer.
type rowEncoder func(*batch.Row, []byte) []byte

// tableJob writes the rows of a table to all outputs.
type tableJob struct {
	tableFlags
	table      *batch.Table
	appendText rowEncoder // for standard output without --json or --graph6
	options    formats.Options

	graphCount, errorCount, undecidedCount int
}

// run writes the rows for input. It returns nil if standard output is a closed pipe, as after "| head", unless that
// leaves a file incomplete.
func (j *tableJob) run(ctx context.Context, input string) error {
	signal.Ignore(syscall.SIGPIPE)
	err := j.writeRows(ctx, os.Stdout, input)
	if errors.Is(err, syscall.EPIPE) && len(j.csvPaths) == 0 {
		return nil
	}
	if j.undecidedCount > 0 {
		logf("note: omitted %s whose bounds do not decide --where; use --exact, or compare NAME.lower or NAME.upper",
			english.FormatCount(j.undecidedCount, "graph"))
	}
	if err == nil && j.errorCount > 0 {
		return fmt.Errorf("%d of %s had an error", j.errorCount, english.FormatCount(j.graphCount, "graph"))
	}
	return err
}

func (j *tableJob) writeRows(ctx context.Context, stdout io.Writer, input string) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	outputs := newRowWriter(cancel)
	switch {
	case j.asJSON:
		outputs.addStream(stdout, (*batch.Row).AppendJSON)
	case j.asGraph6:
		outputs.addStream(stdout, (*batch.Row).AppendGraph6)
	case j.writesRowsToStdout():
		outputs.addStream(stdout, j.appendText)
	}
	var meter *progressMeter
	if !j.writesRowsToStdout() {
		meter = startProgressMeter("Graph 1")
		defer meter.close()
	}
	const maxPendingBytes = 64 << 20
	pendingPaths, pendingCSV := j.csvPaths, j.table.AppendCSVHeader(nil)
	for row, err := range j.table.AllRows(ctx, input, j.options) {
		if err != nil {
			return outputs.close(err)
		}
		j.countRow(row)
		if row.Match == batch.Matched {
			outputs.writeRow(row)
		}
		// The files are created with the first row that has no error, so that a run without a result replaces none.
		if len(pendingPaths) > 0 {
			if row.Match == batch.Matched {
				pendingCSV = row.AppendCSV(pendingCSV)
			}
			if row.Err == nil || len(pendingCSV) > maxPendingBytes {
				for _, path := range pendingPaths {
					outputs.addFile(path, pendingCSV, (*batch.Row).AppendCSV)
				}
				pendingPaths = nil
			}
		}
		if meter != nil {
			meter.update(algos.Progress{Text: fmt.Sprint("Graph ", j.graphCount+1)})
		}
	}
	if j.graphCount == 0 { // a table of no rows is a result
		for _, path := range pendingPaths {
			outputs.addFile(path, pendingCSV, (*batch.Row).AppendCSV)
		}
	}
	return outputs.close(nil)
}

// countRow updates the counts, and prints the notes and the error of row.
func (j *tableJob) countRow(row *batch.Row) {
	j.graphCount++
	for _, text := range row.Notes {
		logf("note: graph %d: %s", row.Record.Number, text)
	}
	if row.Err != nil {
		j.errorCount++
		printError(fmt.Errorf("graph %d: %w", row.Record.Number, row.Err))
	}
	if row.Match == batch.Undecided {
		j.undecidedCount++
	}
}
