package batch_test

import (
	"context"
	"fmt"
	"log"

	"grid3d/algos"
	"grid3d/batch"
	"grid3d/formats"
)

func ExampleDraw() {
	table, err := batch.Draw("outerplanar", algos.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := table.Where("edges>=3"); err != nil {
		log.Fatal(err)
	}
	for row, err := range table.Rows(context.Background(), "gen:complete:1..4", formats.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row.Value("graph6"), row.Value("status"))
	}
	// Output:
	// Bw ok
	// C~ refused
}
