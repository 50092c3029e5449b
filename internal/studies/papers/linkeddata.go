package papers

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/graph"
	"github.com/layoutbench/layoutbench/internal/generate/workload"
	"github.com/layoutbench/layoutbench/internal/harness/source"
	"github.com/layoutbench/layoutbench/internal/rdf/rdfio"
	"github.com/layoutbench/layoutbench/internal/report/atomicfile"
	"github.com/layoutbench/layoutbench/internal/report/page"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/layouts"
)

var linkedKinds = []workload.Kind{workload.BySubject, workload.ByPredicate, workload.ByRange, workload.ClassesOf, workload.ClassData}

// classHybrid is the paper's hybrid, which has a table for each class where ours has one for all.
var classHybrid = layouts.Layout{Name: "class-hybrid", Map: func(p *graph.Profile, o layouts.Options) layouts.Mapping {
	ofClass := slices.DeleteFunc(layouts.BinaryNoISA().Map(p, o).TripleTables, func(t layouts.TripleTable) bool { return t.Class == "" })
	return layouts.Mapping{TripleTables: append(ofClass, layouts.Hybrid().Map(p, o).TripleTables...)}
}}

// linkedSource returns the data, copied until it is as large as the sizes ask, and says what it is.
func (l *lab) linkedSource(ctx context.Context) (spec source.Spec, origin string, err error) {
	spec, origin = source.Spec{Data: l.Data, Ontology: l.Ontology}, "the files given ("+lastNames(l.Data)+")"
	if len(l.Data) == 0 {
		files, err := l.rdfXML(l.linked)
		if err != nil {
			return spec, "", err
		}
		spec, origin = source.Spec{Data: files.Data}, l.linked.String()
	}
	if l.linkedTriples == 0 {
		return spec, origin, nil
	}
	g, err := rdfio.ReadGraph(ctx, spec.Data...)
	if err != nil {
		return spec, "", err
	}
	copies := int(math.Round(float64(l.linkedTriples) / float64(max(1, g.Len()))))
	if copies <= 1 {
		return spec, origin, nil
	}
	spec.Data = []string{filepath.Join(l.scratch, "copies.nt")}
	err = atomicfile.Write(spec.Data[0], func(w io.Writer) error { return writeCopies(w, g, copies) })
	return spec, fmt.Sprintf("%d copies, with their instances renamed, of %s", copies, origin), err
}

func (l *lab) linkedData(ctx context.Context, f *Finding) error {
	spec, origin, err := l.linkedSource(ctx)
	if err != nil {
		return err
	}
	var runs [2]*results.Results
	for i, indexes := range []string{"none", "paper"} {
		flags := []string{"-layouts=vertical,binary-noisa," + classHybrid.Name + ",routed", "-indexes=" + indexes}
		if runs[i], err = l.measure(ctx, trial{name: "indexes " + indexes, source: spec, flags: flags, own: []layouts.Layout{classHybrid}}); err != nil {
			return err
		}
	}
	bare, indexed := runs[0], runs[1]
	for _, layout := range indexed.Layouts {
		layout.Name += ", indexed"
	}
	shape := bare.Structure
	f.Method = fmt.Sprintf("The data is %s: %s triples, %s predicates, %s classes, coherence %s; reasoning: %s. The paper had 14 million DBpedia triples, and names no cache. "+
		"Up to three queries of each kind are drawn by seed. vertical is the paper's schema-oblivious method, binary-noisa its schema-aware one and routed its own. "+
		"hybrid has a table for each class here, as in the paper. Tables and sizes include the dictionary, which the paper's stores lack.",
		origin, page.Count(float64(shape.Triples)), page.Count(float64(shape.Predicates)), page.Count(float64(shape.Types)),
		page.Percent(shape.Coherence), bare.Options.Reasoning)
	f.Claims = linkedClaims(bare, indexed)
	f.Notes = []string{"The paper indexes only its own method. With all four indexed, routed is the fastest " +
		leads(timeOf, queriesOfKinds(bare, linkedKinds...), indexed.Layouts[3], indexed.Layouts...).tally(timed) + "."}

	all := slices.Concat(bare.Layouts, indexed.Layouts)
	table := Table{Title: "Tables, size, and the geometric mean of each kind's times", Head: headOf("", all)}
	table.add(row("tables", tableCount, page.Count, all)...)
	table.add(row("size", diskBytes, page.Bytes, all)...)
	f.Bars = []page.Bars{barsOf("size", diskBytes, page.Bytes, all)}
	for _, kind := range append(slices.Clone(linkedKinds), workload.Star, workload.Chain) {
		if queries := queriesOf(bare, string(kind)); len(queries) > 0 {
			table.add(row(string(kind), meanOf(timeOf, queries), page.Duration, all)...)
			f.Bars = append(f.Bars, barsOf(string(kind), meanOf(timeOf, queries), page.Duration, all))
		}
	}
	f.Tables = []Table{table}
	return nil
}

// lastNames names files without saying where they lie on this machine.
func lastNames(paths []string) string {
	names := make([]string, len(paths))
	for i, path := range paths {
		path = filepath.Clean(path)
		names[i] = filepath.Base(path)
		if filepath.Ext(path) == "" { // a folder's own name often says little
			names[i] = filepath.Join(filepath.Base(filepath.Dir(path)), names[i])
		}
	}
	return strings.Join(names, ", ")
}

func queriesOfKinds(r *results.Results, kinds ...workload.Kind) (queries []string) {
	for _, kind := range kinds {
		queries = append(queries, queriesOf(r, string(kind))...)
	}
	return queries
}

func linkedClaims(bare, indexed *results.Results) []Claim {
	vertical, binary, hybrid, routed := bare.Layouts[0], bare.Layouts[1], bare.Layouts[2], bare.Layouts[3]
	routedIndexed := indexed.Layouts[3]
	of := func(kinds ...workload.Kind) []string { return queriesOfKinds(bare, kinds...) }
	var counts []float64
	var spellings []string
	for _, layout := range []*results.Layout{vertical, routed, hybrid, binary} {
		counts, spellings = append(counts, tableCount(layout)), append(spellings, page.Count(tableCount(layout)))
	}
	return []Claim{
		plainly("Tables grow from vertical to routed, hybrid and binary: 1, 18, 325, 2,058", strings.Join(spellings, ", "), slices.IsSorted(counts)),
		inAll("routed takes the least room", ratios{lead(diskBytes, routed, bare.Layouts...)}, counted),
		byFactor("binary takes 1.84 times the room of routed", 1.84, 1.84, ratios{lead(diskBytes, routed, binary)}, counted),
		byFactor("Indexes make routed 1.05 times as large", 1.05, 1.05, ratios{lead(diskBytes, routed, routedIndexed)}, counted),
		byFactor("By subject, routed is 1.7 to 1.9 times faster than hybrid", 1.7, 1.9, leads(timeOf, of(workload.BySubject), routed, hybrid), timed),
		byFactor("By subject, indexes make routed 1.5 to 2.5 times faster", 1.5, 2.5, leads(timeOf, of(workload.BySubject), routedIndexed, routed), timed),
		inAll("By predicate, routed is faster than hybrid", leads(timeOf, of(workload.ByPredicate), routed, hybrid), timed),
		inAll("By range, binary is the fastest without indexes", leads(timeOf, of(workload.ByRange), binary, bare.Layouts...), timed),
		byFactor("By range, routed with indexes is 1.1 to 5.6 times faster than any without", 1.1, 5.6,
			leads(timeOf, of(workload.ByRange), routedIndexed, bare.Layouts...), timed),
		byFactor("For a resource's classes, indexes make routed 5 to 100 times faster", 5, 100, leads(timeOf, of(workload.ClassesOf), routedIndexed, routed), timed),
		inAll("For all data of a class, routed is faster than binary and hybrid", leads(timeOf, of(workload.ClassData), routed, binary, hybrid), timed),
		inMost("routed with indexes is mostly the fastest, against the others without", leads(timeOf, of(linkedKinds...), routedIndexed, vertical, binary, hybrid)),
	}
}
