package reliability_test

import (
	"testing"

	"github.com/spanplan/spanplan/analysis/internal/fixtures"
)

func TestMain(m *testing.M) { fixtures.RunSeeded(m) }
