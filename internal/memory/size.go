package memory

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// A Size is a number of bytes, and a flag. As in PostgreSQL, a kB is 1,024 of them.
type Size int64

var units = []string{"B", "kB", "MB", "GB", "TB"}

func (s Size) String() string {
	number, unit := float64(s), 0
	for ; number >= 1024 && unit < len(units)-1; unit++ {
		number /= 1024
	}
	if number >= 100 {
		return fmt.Sprintf("%.0f%s", number, units[unit])
	}
	return fmt.Sprintf("%.3g%s", number, units[unit])
}

// Set takes a number and a unit.
func (s *Size) Set(text string) error {
	text = strings.Replace(strings.ToLower(text), "ib", "b", 1)
	for unit := len(units) - 1; unit >= 0; unit-- {
		digits, found := strings.CutSuffix(text, strings.ToLower(units[unit]))
		number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
		if number *= float64(int64(1) << (10 * unit)); found && err == nil && number >= 1 && number < 1<<60 {
			*s = Size(number)
			return nil
		}
	}
	return errors.New("want a size such as 400MB or 4GB")
}
