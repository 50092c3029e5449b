package harness

import (
	"errors"
	"regexp"
	"strconv"

	"github.com/layoutbench/layoutbench/internal/memory"
	"github.com/layoutbench/layoutbench/internal/planner/designer"
)

var multipleText = regexp.MustCompile(`^\s*(\d+\.?\d*|\.\d+)\s*[xX×]\s*$`)

func (c *Config) setDiskBudget(text string) error {
	if match := multipleText.FindStringSubmatch(text); match != nil {
		if times, _ := strconv.ParseFloat(match[1], 64); times > 0 {
			c.DiskBudget = designer.Budget{Times: times}
			return nil
		}
	}
	var size memory.Size
	if size.Set(text) != nil {
		return errors.New("want a size such as 500MB or 2GB, or a multiple of vertical's size such as 0.5x")
	}
	c.DiskBudget = designer.Budget{Bytes: int64(size)}
	return nil
}
