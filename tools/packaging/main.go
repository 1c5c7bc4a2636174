// Command packaging generates the data files of the distribution packages: icons, manual pages, shell completions and
// the version of the Windows resources. Its argument is the output directory, which gets the layout of /usr/share.
package main

import (
	"compress/gzip"
	"errors"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"

	"grid3d/internal/atomicfile"
	"grid3d/internal/version"
	"grid3d/ui/cli"
)

// fileSet maps a path relative to the output directory to the function that writes the file's content.
type fileSet map[string]func(io.Writer) error

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: packaging OUTPUT_DIR")
	}
	root := cli.NewRootCommand(nil)
	for _, files := range []fileSet{
		listIconFiles(), listManPages(root), listCompletionFiles(root), listResourceFiles(version.Number),
	} {
		if err := files.writeTo(os.Args[1]); err != nil {
			log.Fatal(err)
		}
	}
}

func (f fileSet) writeTo(dir string) error {
	for name, write := range f {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := atomicfile.Write(path, write); err != nil {
			return err
		}
	}
	return nil
}

func listCompletionFiles(root *cobra.Command) fileSet {
	return fileSet{
		"bash-completion/completions/grid3d":    func(w io.Writer) error { return root.GenBashCompletionV2(w, true) },
		"fish/vendor_completions.d/grid3d.fish": func(w io.Writer) error { return root.GenFishCompletion(w, true) },
		"zsh/vendor-completions/_grid3d":        root.GenZshCompletion,
	}
}

// listManPages returns a manual page for root and for each runnable subcommand, generated from their help text.
func listManPages(root *cobra.Command) fileSet {
	root.DisableAutoGenTag = true
	pages := fileSet{}
	for _, command := range append([]*cobra.Command{root}, root.Commands()...) {
		if !command.Runnable() {
			root.Long += "\n\n# " + strings.ToUpper(command.Name()) + "\n" + indentAsCodeBlock(command.Long)
			continue
		}
		name := strings.ReplaceAll(command.CommandPath(), " ", "-")
		pages["man/man1/"+name+".1.gz"] = func(w io.Writer) error {
			compressor := gzip.NewWriter(w)
			header := &doc.GenManHeader{Source: "grid3d " + version.Number, Manual: "User Commands"}
			return errors.Join(doc.GenMan(command, header, compressor), compressor.Close())
		}
	}
	return pages
}

// indentAsCodeBlock indents the table in a help text as a Markdown code block, because cobra would reflow it as a
// paragraph.
func indentAsCodeBlock(text string) string { return strings.ReplaceAll(text, "\n  ", "\n    ") }
