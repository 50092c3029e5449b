package layoutbench_test

import (
	"testing"

	"github.com/layoutbench/layoutbench"
)

func TestMain(m *testing.M) { layoutbench.Main(m, layoutbench.Config{}) }

func TestAnswers(t *testing.T) { layoutbench.TestAnswers(t) }

func TestMetrics(t *testing.T) { layoutbench.TestMetrics(t) }

func TestAdvise(t *testing.T) { layoutbench.TestAdvise(t) }

func TestExport(t *testing.T) { layoutbench.TestExport(t) }

func TestRegression(t *testing.T) { layoutbench.TestRegression(t) }

func TestDeploy(t *testing.T) { layoutbench.TestDeploy(t) }
