package cost

import (
	"cmp"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/postgres/geometry"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
)

// defaultWorkMem is the work_mem of layoutbench's sessions, in bytes.
const defaultWorkMem = 64 << 20

// Options describe the server that a [Model] stands for.
type Options struct {
	// WorkMem is work_mem in bytes; 0 means 64 MB.
	WorkMem int64
	// Buffers is shared_buffers in bytes; 0 means that every statement's pages fit.
	Buffers int64
	// ColdCache adds to each time that of reading its pages into the buffers.
	ColdCache bool
}

// A Model predicts costs on one store. It is safe for concurrent use.
type Model struct {
	store   *placement.Placement
	options Options
}

// New returns the model of a store.
func New(store *placement.Placement, options Options) *Model {
	options.WorkMem = cmp.Or(options.WorkMem, defaultWorkMem)
	return &Model{store: store, options: options}
}

// DiskBytes predicts the size of the store's tables, with their indexes, maps and
// long values, after loading and vacuuming.
func (m *Model) DiskBytes() (bytes int64) {
	for _, t := range m.store.Tables {
		bytes += m.TableBytes(t.Table)
	}
	return bytes
}

// TableBytes is [Model.DiskBytes] for one table.
func (m *Model) TableBytes(described *plan.Table) int64 {
	t := m.table(described)
	pages := t.Pages + geometry.MapPages(t.Pages)
	for i := range t.Indexes {
		pages += t.tree(&t.Indexes[i]).Pages
	}
	if long := t.Toast.HeapPages(); long > 0 {
		pages += long + geometry.MapPages(long) + t.Toast.Index().Pages
	} else if geometry.HasToast(described) {
		pages++ // the meta page of an empty index
	}
	return int64(pages) * geometry.PageSize
}

// IndexBytes is the part of [Model.TableBytes] that one index takes.
func (m *Model) IndexBytes(t *plan.Table, index *plan.Index) int64 {
	return int64(m.table(t).tree(index).Pages) * geometry.PageSize
}

// scanned returns the tables that a scan reads, in the order in which it does:
// generation by generation.
func (m *Model) scanned(scan *plan.Scan) []table {
	tables := []table{m.table(scan.Table)}
	for i := 0; scan.Inherited && i < len(tables); i++ {
		parent := tables[i].Table.Table
		for _, descendant := range parent.Descendants {
			if t := m.table(descendant); slices.Contains(descendant.Parents, parent) && !slices.Contains(tables, t) {
				tables = append(tables, t)
			}
		}
	}
	return tables
}
