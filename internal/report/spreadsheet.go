package report

import (
	"io"
	"slices"
	"strings"
	"time"

	"github.com/layoutbench/layoutbench/internal/report/results"
)

// Spreadsheet writes the report's figures as an Excel workbook. A figure that was
// not measured is an empty cell.
func Spreadsheet(w io.Writer, r *results.Results) error {
	v, k := view{r}, rank(r)
	sheets := []sheet{
		v.rankingSheet(k),
		v.matrixSheet("Time (ms)", medianTime, milliseconds[float64]),
		v.matrixSheet("Pages", measuredPages, whole[float64]),
		v.measurementSheet(), v.sampleSheet(), v.loadSheet(), v.modelSheet(), v.scoreSheet(), v.classSheet(), v.querySheet(k), v.runSheet(k),
	}
	design := v.explain(k)
	for _, optional := range []sheet{design.structureSheet(), design.curveSheet(), v.instanceSheet(), v.mixSheet(), v.updateSheet()} {
		if len(optional.rows) > 0 {
			sheets = append(sheets, optional)
		}
	}
	return writeWorkbook(w, sheets)
}

func (view) rankingSheet(k ranking) sheet {
	s := sheet{name: "Ranking", columns: []string{"layout", "geometric mean (ms)", "times the best", "95% low", "95% high"}}
	for _, p := range k.places {
		s.add(append([]cell{text(p.layout.Name), milliseconds(p.time)}, p.ratio.cells(decimal)...)...)
	}
	for _, l := range k.unranked {
		s.add(text(l.Name))
	}
	return s
}

// cells returns the value and the ends of its interval.
func (e estimate) cells(spell func(float64) cell) []cell {
	if !e.bounded() {
		return []cell{spell(e.value), {}, {}}
	}
	return []cell{spell(e.value), spell(e.low), spell(e.high)}
}

// timeCells returns the number of samples, their median and its interval.
func timeCells(times []time.Duration) []cell {
	if len(times) == 0 {
		return []cell{whole(0), {}, {}, {}}
	}
	return append([]cell{whole(len(times))}, medianOf(times).cells(milliseconds[float64])...)
}

// measuredTimes leaves the cell of a zero empty.
func measuredTimes(times ...time.Duration) []cell {
	cells := make([]cell, len(times))
	for i, t := range times {
		if t > 0 {
			cells[i] = milliseconds(t)
		}
	}
	return cells
}

func (v view) matrixSheet(name string, figure measure, spell func(float64) cell) sheet {
	s := sheet{name: name, columns: []string{"query"}}
	for _, l := range v.Layouts {
		s.columns = append(s.columns, l.Name)
	}
	for _, q := range v.Queries {
		row := append([]cell{text(q.Name)}, make([]cell, len(v.Layouts))...)
		for i, l := range v.Layouts {
			if m := l.Query(q.Name); m != nil && m.Status != results.Wrong {
				if value, ok := figure(m); ok {
					row[1+i] = spell(value)
				}
			}
		}
		s.add(row...)
	}
	return s
}

func (v view) measurementSheet() sheet {
	s := sheet{name: "Measurements", columns: []string{
		"query", "layout", "status", "rows", "completeness", "soundness", "samples", "median (ms)", "95% low (ms)", "95% high (ms)",
		"pages", "planning (ms)", "model's pages", "paper's pages, delayed", "paper's pages, classic", "detail",
		"rows handled", "plan", "rewriting (ms)", "prepared (ms)", "end to end (ms)",
	}}
	for _, q := range v.Queries {
		for _, l := range v.Layouts {
			m := l.Query(q.Name)
			if m == nil {
				continue
			}
			answer, execution, prediction := make([]cell, 3), make([]cell, 2), make([]cell, 3)
			var handled, suspect cell
			if m.SuspectPlan {
				suspect = text("suspect")
			}
			if m.Status.Answered() {
				answer = []cell{whole(m.Rows), share(m.Completeness), share(m.Soundness)}
			}
			if e := m.Execution; e != nil {
				execution, handled = []cell{whole(e.Pages), milliseconds(e.Planning)}, whole(e.HandledRows)
			}
			if p := m.Prediction; p != nil {
				prediction = []cell{whole(p.Pages), whole(p.PaperPages), whole(p.PaperClassicPages)}
			}
			names := []cell{text(q.Name), text(l.Name), text(string(m.Status))}
			s.add(slices.Concat(names, answer, timeCells(m.Times), execution, prediction, []cell{text(m.Detail), handled, suspect}, measuredTimes(m.Rewriting, m.Prepared, m.EndToEnd))...)
		}
	}
	return s
}

func (v view) sampleSheet() sheet {
	s := sheet{name: "Samples", columns: []string{"layout", "benchmark", "query", "sample", "time (ms)"}}
	for _, l := range v.Layouts {
		for i, t := range l.Loads {
			s.add(text(l.Name), text("Load"), cell{}, whole(i+1), milliseconds(t))
		}
		for _, m := range l.Queries {
			for i, t := range m.Times {
				s.add(text(l.Name), text("Query"), text(m.Query), whole(i+1), milliseconds(t))
			}
		}
	}
	return s
}

func (v view) loadSheet() sheet {
	s := sheet{name: "Loads", columns: []string{
		"layout", "reasoning", "inferred at", "architecture", "samples", "median (ms)", "95% low (ms)", "95% high (ms)",
		"disk bytes", "predicted disk bytes", "triples stored", "tables", "indexes", "in subject tables", "failure",
	}}
	for _, l := range v.Stored() {
		stored := make([]cell, 6)
		if t := l.Store; t != nil {
			stored = []cell{whole(t.DiskBytes), whole(t.PredictedDiskBytes), whole(t.Triples), whole(t.Tables), whole(t.Indexes), share(t.SubjectTableShare)}
		}
		design := []cell{text(l.Name), text(l.Design.Reasoning), text(l.Design.Inference), whole(l.Design.Architecture)}
		s.add(slices.Concat(design, timeCells(l.Loads), stored, []cell{text(l.Failure)})...)
	}
	return s
}

func (v view) modelSheet() sheet {
	s := sheet{name: "Models", columns: []string{"layout", "model", "queries", "off by, median", "off by, worst"}}
	for _, l := range v.Layouts {
		ours, papers := forecasts(l)
		for _, f := range []forecast{ours, papers} {
			if len(f.points) > 0 {
				median, worst := f.miss()
				s.add(text(l.Name), text(f.model), whole(len(f.points)), decimal(median), decimal(worst))
			}
		}
	}
	return s
}

func (v view) scoreSheet() sheet {
	s := sheet{name: "Scores", columns: []string{"layout", "right", "answered", "completeness", "soundness", "combined metric"}}
	for _, c := range v.Scoring().Scores {
		row := []cell{text(c.Layout), whole(c.Right), whole(c.Answered), {}, {}, {}}
		if c.Answered > 0 {
			row[3], row[4] = share(c.Completeness), share(c.Soundness)
		}
		if c.Outcomes != nil {
			row[5] = decimal(c.Combined)
		}
		s.add(row...)
	}
	return s
}

func (v view) classSheet() sheet {
	s := sheet{name: "Classes", columns: []string{"class", "instances", "properties", "NULLs", "coverage", "weight"}}
	for _, c := range v.Structure.Classes {
		s.add(text(string(c.Class)), whole(c.Instances), whole(c.Properties), whole(c.Nulls), share(c.Coverage), share(c.Weight))
	}
	return s
}

func (v view) querySheet(k ranking) sheet {
	s := sheet{name: "Queries", columns: []string{"query", "weight", "in the ranking", "SPARQL"}}
	for _, q := range v.Queries {
		counts := "no"
		if slices.Contains(k.counted, q) {
			counts = "yes"
		}
		s.add(text(q.Name), decimal(q.Weight), text(counts), text(clip(q.SPARQL)))
	}
	return s
}

func (v view) runSheet(k ranking) sheet {
	s := sheet{name: "Run", columns: []string{"name", "value"}}
	d, shape := v.verdictOn(k), v.Structure
	for _, fact := range facts("verdict", d.Headline, "choice", d.Choice, "answers", d.Answers.Summary, "warnings", strings.Join(d.Warnings, " "),
		"machine", d.Steadiness, "stopped early", v.Stopped, "command", v.Command(), "data", v.Subject(), "digest", v.Data.Digest) {
		s.add(text(fact.Name), text(fact.Value))
	}
	s.rows = append(s.rows, [][]cell{
		{text("triples"), whole(v.Data.Triples)}, {text("ontology's triples"), whole(v.Data.OntologyTriples)},
		{text("coherence"), share(shape.Coherence)}, {text("subjects"), whole(shape.Subjects)}, {text("predicates"), whole(shape.Predicates)},
		{text("objects"), whole(shape.Objects)}, {text("classes"), whole(shape.Types)}, {text("NULLs"), whole(shape.Nulls)},
		{text("in-degree"), decimal(shape.InDegree)}, {text("out-degree"), decimal(shape.OutDegree)},
		{text("characteristic sets"), whole(shape.CharacteristicSets)},
	}...)
	for _, fact := range v.VersionFacts() {
		s.add(text(fact.Name), text(fact.Value))
	}
	for _, setting := range v.Server.Settings {
		s.add(text(setting.Name), text(setting.Value))
	}
	for _, notice := range v.Notices {
		s.add(text("notice"), text(clip(notice)))
	}
	return s
}
