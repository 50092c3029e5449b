package accuracy

import (
	"testing"

	"github.com/layoutbench/layoutbench/internal/server/servertest"
)

func TestMain(m *testing.M) { servertest.Main(m) }
