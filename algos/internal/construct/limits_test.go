package construct

import (
	"errors"
	"testing"
)

func TestCheckCostLimitCountsBends(t *testing.T) {
	c := Counts{Order: 3, Size: 2}
	if err := CheckCostLimit(c, maxTotalBends/2); err != nil {
		t.Error(err)
	}
	if _, refused := errors.AsType[*Refusal](CheckCostLimit(c, maxTotalBends)); !refused {
		t.Error("twice maxTotalBends was not refused")
	}
}
