// Command grid3d draws graphs on the 3D integer grid without crossings, and shows, verifies and exports the drawings.
package main

import (
	"os"

	"grid3d/ui"
	"grid3d/ui/cli"
)

func main() {
	os.Exit(cli.Main(ui.Run))
}
