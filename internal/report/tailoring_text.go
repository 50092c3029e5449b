package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
)

// Figures spells the predicted and the measured gain.
func (g gain) Figures() []string {
	return []string{factorOrMissing(g.Predicted), factorOrMissing(g.Measured)}
}

func factorOrMissing(x float64) string { return cmp.Or(spellIf(x > 0, x, page.Factor), page.Missing) }

// Serves names a structure's queries.
func (s structure) Serves() string { return cmp.Or(list(s.Queries), "no query of this run") }

// BaseName and BaseSize sum the base tables up.
func (e *explanation) BaseName() string {
	return counted(len(e.Base), "base table", "base tables")
}

func (e *explanation) BaseSize() string { return size(e.baseBytes()) }

func size(bytes int64) string { return page.Bytes(float64(bytes)) }

// Gain gives the overall gain, or says why there is none.
func (e *explanation) Gain() string {
	g := e.overall
	switch {
	case len(e.run.Stored()) == 1:
		return "No gain is given, since the run has no other layout."
	case len(g.queries) == 0:
		return "No gain is given, since no query was planned on another layout too."
	}
	text := fmt.Sprintf("Its gain over %s, the best %s, is %s predicted", e.baseline.Name, e.run.undesignedKind(), page.Factor(g.Predicted))
	if g.Measured > 0 {
		text += fmt.Sprintf(" and %s measured", page.Factor(g.Measured))
	}
	if len(g.queries) < len(e.run.Queries) {
		text += fmt.Sprintf(", on %d of %s", len(g.queries), queries(len(e.run.Queries)))
	}
	return text + "."
}

// Method says what a structure's gain is.
func (e *explanation) Method() string {
	if len(e.overall.queries) == 0 {
		return ""
	}
	text := fmt.Sprintf("A gain is %s's time over %s's, on the queries served.", e.baseline.Name, e.Layout)
	if e.overall.Measured > 0 && e.run.Timing() == results.EndToEnd {
		text += " Only the measured gain includes rewriting and planning."
	}
	return text
}

// Size sets the store's size against the budget, and says where the design came from.
func (e *explanation) Size() string {
	bytes, verb := e.predictedBytes(), "is predicted to take"
	if store := e.layout.Store; store != nil && store.DiskBytes > 0 {
		bytes, verb = store.DiskBytes, "takes"
	}
	text := fmt.Sprintf("%s %s %s", e.Layout, verb, size(bytes))
	switch {
	case e.BudgetBytes == 0:
	case bytes > e.BudgetBytes:
		text += fmt.Sprintf(", which is %s over its budget of %s", size(bytes-e.BudgetBytes), size(e.BudgetBytes))
	default:
		text += " of its budget of " + size(e.BudgetBytes)
	}
	if e.File != "" {
		return text + ", as " + e.File + " lays it out."
	}
	text += ", and was designed in " + page.Duration(float64(e.SearchTime))
	if e.Writes > 0 {
		text += " for " + page.Percent(e.Writes) + " updates"
	}
	return text + "."
}

// Sight says what the search was shown of the queries that are measured.
func (e *explanation) Sight() string {
	if e.File != "" {
		return "There was no search, so which queries the design has seen is not known."
	}
	var plain, apart int
	var same, unseen, parts []string
	for _, q := range e.run.Queries {
		switch seen := e.seen(q.Name); {
		case seen.Instances == 0:
			unseen = append(unseen, q.Name)
		case q.Template == nil:
			plain++
		case seen.Measured == 0:
			apart++
		default:
			same = append(same, q.Name)
		}
	}
	if plain > 0 {
		parts = append(parts, counted(plain, "query exactly as it is run", "queries exactly as they are run"))
	}
	if apart > 0 {
		parts = append(parts, counted(apart, "template", "templates")+" only in other instances than those run")
	}
	if len(same) > 0 {
		parts = append(parts, fmt.Sprintf("%s in instances that are run too (%s)", counted(len(same), "template", "templates"), list(same)))
	}
	text := "The design has seen " + cmp.Or(strings.Join(parts, "; "), "no query") + "."
	if len(unseen) > 0 {
		text += " It has not seen " + list(unseen) + "."
	}
	return text
}

func (e *explanation) seen(query string) results.Seen {
	if i := slices.IndexFunc(e.Seen, func(s results.Seen) bool { return s.Query == query }); i >= 0 {
		return e.Seen[i]
	}
	return results.Seen{}
}

// Limit says what the design costs other queries.
func (*explanation) Limit() string {
	return "Queries outside the workload are answered but may be slow, as unused indexes are dropped."
}

// The limits keep a large design short.
const (
	structuresInSummary = 3
	structuresInAdvice  = 20
	mostStructureWidth  = 48
)

// Design explains the designed layout for a terminal, and is empty if there is none. The
// layouts' queries need only their predictions.
func Design(r *results.Results) string {
	return screenText(view{r}.Explanation().lines(structuresInAdvice))
}

// lines show the largest structures and count the rest.
func (e *explanation) lines(most int) []string {
	if e == nil {
		return nil
	}
	shown, rest := e.Structures, []structure(nil)
	if len(shown) > most+1 {
		shown, rest = shown[:most], shown[most:]
	}
	rows, serves := [][]string{{"structure", "predicted size", " predicted gain", " measured gain"}}, []string{"serves"}
	for _, s := range shown {
		rows = append(rows, append([]string{clipTo(s.Name, mostStructureWidth), size(s.Bytes)}, s.Gain.Figures()...))
		serves = append(serves, s.Serves())
	}
	if len(rest) > 0 {
		var bytes int64
		for _, s := range rest {
			bytes += s.Bytes
		}
		rows, serves = append(rows, []string{counted(len(rest), "", "smaller structures"), size(bytes), "", ""}), append(serves, "")
	}
	rows, serves = append(rows, []string{e.BaseName(), e.BaseSize(), "", ""}), append(serves, "")
	for i := range rows {
		switch {
		case len(e.overall.queries) == 0:
			rows[i] = rows[i][:2]
		case e.overall.Measured == 0:
			rows[i] = rows[i][:3]
		}
	}
	table, _ := align(rows)
	for i := range table {
		table[i] = clipTo(table[i]+"  "+serves[i], screenWidth)
	}
	return slices.Concat(paragraph("== ", e.Size(), e.Gain()), table, paragraph("", e.Method(), e.Sight(), e.Limit()), []string{""})
}
