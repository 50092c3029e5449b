package conformance

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/layoutbench/layoutbench/internal/testkit/w3c"
	"github.com/layoutbench/layoutbench/layouts"
)

// w3cExceptions are the evaluation cases that no layout passes, with the reason.
var w3cExceptions = map[string]string{
	"open-world/date-1": "a date without a time zone is taken as UTC, where the case expects the comparison to fail",
	"cast/cast-decimal": "the expected file spells some of the data's own literals differently, and we keep them as given",
}

func TestW3CEvaluation(t *testing.T) {
	var groups [][]w3c.Case // of cases on the same data
	index := map[string]int{}
	for _, c := range w3c.EvaluationCases(t) {
		data := c.Data()
		if _, seen := index[data]; !seen {
			index[data], groups = len(groups), append(groups, nil)
		}
		groups[index[data]] = append(groups[index[data]], c)
	}
	designs := map[string]design{"horizontal, general": openDesign(layouts.Horizontal()), "routed, general": openDesign(layouts.Routed())}
	for _, layout := range layouts.All() {
		designs[layout.Name] = defaultDesign(layout)
	}
	for name, how := range designs {
		t.Run(name, func(t *testing.T) {
			if t.Parallel(); how.Open {
				skipOnCluster(t)
			}
			passed := 0
			for _, cases := range groups {
				g, err := cases[0].Graph()
				require.NoError(t, err)
				plainDataset(t, g).with(t, how, func(db *database) {
					for _, c := range cases {
						if passes(t, db, c) {
							passed++
						}
					}
				})
			}
			t.Logf("%d cases pass", passed)
			assert.GreaterOrEqual(t, passed, 440)
		})
	}
}

func passes(t *testing.T, db *database, c w3c.Case) bool {
	var a answer
	q, err := c.Query()
	if err == nil {
		a, err = db.answer(t.Context(), q)
	}
	if err == nil {
		err = c.Compare(q.Vars, a.rows)
	}
	if _, listed := w3cExceptions[c.ID]; listed {
		assert.Error(t, err, "%s passes, and is still listed as an exception", c.ID)
	} else if err != nil {
		t.Errorf("%s: %v\n%s", c.ID, err, a.sql)
	}
	return err == nil
}
