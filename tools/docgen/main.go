// Command docgen regenerates the images in docs/img and the generated blocks of the docs. Run it from the repository
// root, with `make docs`. With -text it skips the images.
package main

import (
	"flag"
	"log"
	"os"
)

func main() {
	log.SetFlags(0)
	textOnly := flag.Bool("text", false, "regenerate only the text, not the images")
	flag.Parse()
	for _, path := range listGeneratedPages() {
		text, err := regeneratePage(path)
		if err == nil {
			err = os.WriteFile(path, text, 0o644)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
	if *textOnly {
		return
	}
	if err := generateImages(); err != nil {
		log.Fatal(err)
	}
}
