package memory

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
)

// A Size is a number of bytes, and a flag. It counts by thousands, as all the sizes that a run prints do.
type Size int64

func (s Size) String() string {
	number, names := float64(s), []string{"B", "kB", "MB", "GB", "TB"}
	for ; number >= 999.5 && len(names) > 1; names = names[1:] {
		number /= 1000
	}
	return strconv.FormatFloat(number, 'g', 3, 64) + names[0]
}

var (
	sizeText = regexp.MustCompile(`^\s*(\d+\.?\d*|\.\d+)\s*(\pL+)\s*$`)
	units    = map[string]float64{
		"b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	}
)

// Set takes a number and a unit.
func (s *Size) Set(text string) error {
	const most = 1 << 60
	if match := sizeText.FindStringSubmatch(strings.ToLower(text)); match != nil {
		number, _ := strconv.ParseFloat(match[1], 64)
		if bytes := number * units[match[2]]; bytes >= 1 {
			*s = Size(min(bytes, most))
			return nil
		}
	}
	return errors.New("want a size such as 400MB or 4GB")
}
