package plans

import (
	"os"
	"path/filepath"
	"strconv"

	"github.com/layoutbench/layoutbench/internal/harness/source"
)

// A Source names a dataset's inputs.
type Source struct {
	Name string
	source.Spec
}

// Generated returns LUBM and the random graphs, whose files it writes in a folder.
func Generated(folder string) ([]Source, error) {
	var sources []Source
	for _, size := range []int{1, 2, 3, 4, 5, 6, 7, 8, 10, 20} {
		name := "lubm:" + strconv.Itoa(size)
		sources = append(sources, Source{name, source.Spec{Data: []string{name}}})
	}
	for seed, triples := range []int{1e4, 1e4, 1e4, 1e5, 1e5, 1e5, 1e6, 1e6} {
		random, err := Random(folder, triples, uint64(seed+1))
		if err != nil {
			return nil, err
		}
		sources = append(sources, random)
	}
	return sources, nil
}

// Published returns the datasets in the folder of public data.
func Published(root string) []Source {
	in := func(path string) []string { return []string{filepath.Join(root, filepath.FromSlash(path))} }
	sources := []Source{
		{"dbpedia", source.Spec{Data: in("dbpedia/data"), Queries: in("dbpedia/queries")}},
		{"sp2bench", source.Spec{Data: in("sp2bench/data.n3"), Queries: in("sp2bench/queries")}},
		{"bsbm", source.Spec{Data: in("bsbm/data.ttl.zst"), Queries: in("bsbm/queries")}},
		{"brick", source.Spec{Data: in("brick/data"), Ontology: in("brick/ontology"), Queries: in("brick/queries")}},
	}
	folders, _ := os.ReadDir(in("plans")[0]) // without them there are fewer datasets, as the table shows
	for _, folder := range folders {
		name := "plans/" + folder.Name()
		sources = append(sources, Source{name, source.Spec{Data: in(name + "/data.ttl.gz"), Queries: in(name + "/query.rq")}})
	}
	return sources
}
