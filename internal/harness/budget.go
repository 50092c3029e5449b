package harness

import (
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/designer"
)

var budgetText = regexp.MustCompile(`^\s*(\d+\.?\d*|\.\d+)\s*(\pL+|×)\s*$`)

// budgetUnits are in bytes. They count by thousands, as all the sizes that a run prints do.
var budgetUnits = map[string]float64{
	"b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
}

func (c *Config) setDiskBudget(text string) error {
	const most = 1 << 60
	if match := budgetText.FindStringSubmatch(strings.ToLower(text)); match != nil {
		number, _ := strconv.ParseFloat(match[1], 64)
		switch bytes := number * budgetUnits[match[2]]; {
		case number > 0 && (match[2] == "x" || match[2] == "×"):
			c.DiskBudget = designer.Budget{Times: number}
			return nil
		case bytes >= 1:
			c.DiskBudget = designer.Budget{Bytes: int64(min(bytes, most))}
			return nil
		}
	}
	return errors.New("want a size such as 500MB or 2GB, or a multiple of vertical's size such as 0.5x")
}
