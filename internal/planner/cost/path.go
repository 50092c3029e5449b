package cost

import (
	"cmp"
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

// PostgreSQL's planner's prices: PostgreSQL's defaults, and the random_page_cost of
// layoutbench's sessions.
const (
	sequentialPagePrice = 1
	randomPagePrice     = 1.1
	rowPrice            = 0.01
	entryPrice          = 0.005
	operatorPrice       = 0.0025
	// descentOperators is what PostgreSQL's planner charges for each level of a b-tree.
	descentOperators = 50
	// intersectOperators is what it charges for intersecting two bitmaps.
	intersectOperators = 100
)

// A path is a way to read a table. PostgreSQL's planner takes the one with the lowest
// price, which need not be the quickest, so the model prices paths as it does.
type path struct {
	// lookups are none for a sequential scan. Several find the rows that any of them
	// finds, or with intersect those that all do.
	lookups   []lookup
	intersect bool
	indexOnly bool
	// bitmap visits the rows in the table's order, and so each page once.
	bitmap bool
	price  float64
}

// A lookup is a search of one index.
type lookup struct {
	index *plan.Index
	// bounds are the keys that narrow the part of the index that is read, and
	// tests those and the others that the index decides.
	bounds, tests []plan.Key
}

func newLookup(index *plan.Index, keys []plan.Key) lookup {
	l, bounding := lookup{index: index}, true
	for _, column := range index.Columns {
		i := slices.IndexFunc(keys, func(key plan.Key) bool { return key.Column == column })
		if bounding = bounding && i >= 0; i < 0 {
			continue
		}
		if l.tests = append(l.tests, keys[i]); bounding {
			l.bounds = l.tests
		}
		bounding = bounding && keys[i].Kind != plan.KeyRange
	}
	return l
}

// descents returns how often one run goes down from the root: once for each
// combination of listed values.
func (l lookup) descents() float64 {
	descents := 1.0
	for _, key := range l.tests {
		descents *= float64(max(1, key.Values))
	}
	return descents
}

// choosePath returns the path that PostgreSQL's planner is expected to take.
func (t table) choosePath(scan *plan.Scan) path {
	conditions := operatorsIn(scan.Where)
	paths := []path{{price: t.Pages*sequentialPagePrice + float64(t.Rows)*(rowPrice+conditions*operatorPrice)}}
	priced := func(p path) path {
		p.price = t.priceOf(p, conditions)
		return p
	}
	var selective []lookup
	for _, l := range t.lookups(scan) {
		if !l.index.Inverted {
			paths = append(paths, priced(path{lookups: []lookup{l}, indexOnly: l.index.Covers(scan.Columns)}))
		}
		if len(l.tests) > 0 {
			selective = append(selective, l)
		}
	}
	// PostgreSQL's planner starts a bitmap from each index in turn, and adds the dearer ones
	// that test other columns for as long as that pays.
	slices.SortStableFunc(selective, func(a, b lookup) int { return cmp.Compare(t.lookupPrice(a), t.lookupPrice(b)) })
	for i := range selective {
		best := priced(path{lookups: selective[i : i+1 : i+1], bitmap: true, intersect: true})
		for _, l := range selective[i+1:] {
			wider := best
			wider.lookups = append(slices.Clip(best.lookups), l)
			if !slices.ContainsFunc(best.lookups, l.overlaps) && priced(wider).price < best.price {
				best = priced(wider)
			}
		}
		paths = append(paths, best)
	}
	for _, condition := range scan.Where {
		if arms := t.armsOf(condition); arms != nil {
			paths = append(paths, priced(path{lookups: arms, bitmap: true}))
		}
	}
	return slices.MinFunc(paths, func(a, b path) int { return cmp.Compare(a.price, b.price) })
}

// lookups returns the ways in which a scan could use an index. A list of values
// for a later column may be searched for one by one, or be left to a filter.
func (t table) lookups(scan *plan.Scan) []lookup {
	var lookups []lookup
	for i := range t.Indexes {
		index := &t.Indexes[i]
		full := newLookup(index, scan.Keys)
		if len(full.tests) == 0 && (index.Partial || !index.Covers(scan.Columns)) {
			continue
		}
		unlisted := slices.DeleteFunc(slices.Clone(full.tests), func(key plan.Key) bool { return key.Values > 1 && key.Column != index.Columns[0] })
		if lookups = append(lookups, full); len(unlisted) < len(full.tests) {
			lookups = append(lookups, newLookup(index, unlisted))
		}
	}
	return lookups
}

func (l lookup) overlaps(other lookup) bool {
	return slices.ContainsFunc(l.tests, func(key plan.Key) bool { return slices.Contains(other.tests, key) })
}

// tests returns the keys that all of an intersection's rows meet.
func (p path) tests() []plan.Key {
	var keys []plan.Key
	for _, l := range p.lookups {
		keys = append(keys, l.tests...)
	}
	return keys
}

// armsOf returns a lookup for each arm of an OR, or nil unless all have an index.
func (t table) armsOf(condition plan.Expr) []lookup {
	or, ok := condition.(*plan.Logical)
	if !ok || or.All {
		return nil
	}
	var arms []lookup
	for _, term := range or.Terms {
		operands := append(slices.Clip(plan.Operands(term)), term)
		column, _ := operands[0].(plan.Column)
		i := slices.IndexFunc(t.Indexes, func(index plan.Index) bool { return index.Columns[0] == column.Name })
		if i < 0 {
			return nil
		}
		key := plan.Key{Column: column.Name, Kind: plan.KeyRange, Share: t.filled(column.Name)}
		if values := len(operands) - 2; values > 0 {
			key.Kind, key.Values = plan.KeyConstant, values
			key.Share = min(key.Share, t.shareWith(column.Name, operands[1:1+values]))
		}
		arms = append(arms, newLookup(&t.Indexes[i], []plan.Key{key}))
	}
	return arms
}

// shareWith returns the share of the rows that have one of some values in a column. PostgreSQL
// knows which constants are common, so one that no row has counts for nothing.
func (t table) shareWith(column string, values []plan.Expr) (share float64) {
	place := t.Fields[t.position(column)].Place
	for _, value := range values {
		if term, ok := value.(plan.TermID); ok && place != nil && place.Property != 0 {
			share += float64(t.statistics.Match(0, place.Property, term.ID).Len()) / float64(max(1, t.Rows))
		} else {
			share += t.filled(column) / t.Spreads[column].Distinct
		}
	}
	return share
}

// filled returns the share of the rows that have a value in a column.
func (t table) filled(column string) float64 {
	return float64(t.Column(column).Filled) / float64(max(1, t.Rows))
}

// selectivity returns PostgreSQL's planner's guess at the share of rows that meet some
// keys. It knows how common a constant is, but not what an outer row will bring.
func (t table) selectivity(keys []plan.Key) float64 {
	share := 1.0
	for _, key := range keys {
		if key.Kind == plan.KeyOuter {
			share *= t.filled(key.Column) / t.Spreads[key.Column].Distinct
		} else {
			share *= key.Share
		}
	}
	return share
}

// priceOf follows PostgreSQL's planner's cost_index, btcostestimate and
// cost_bitmap_heap_scan, for a table that fits the cache.
func (t table) priceOf(p path, conditions float64) float64 {
	price, share := 0.0, 0.0
	for _, l := range p.lookups {
		price += t.lookupPrice(l)
		share += t.selectivity(l.tests)
	}
	if share = min(1, share); p.intersect {
		share = t.selectivity(p.tests())
		price += float64(len(p.lookups)-1) * intersectOperators * operatorPrice
	}
	rows := max(1, math.Round(share*float64(t.Rows)))
	scattered := math.Ceil(min(t.Pages, 2*t.Pages*rows/(2*t.Pages+rows))) // Mackert and Lohman
	if p.bitmap {
		pagePrice := randomPagePrice
		if scattered >= 2 {
			pagePrice -= (randomPagePrice - sequentialPagePrice) * math.Sqrt(scattered/t.Pages)
		}
		return price + scattered*pagePrice + rows*(rowPrice+(conditions+0.1)*operatorPrice)
	}
	l := p.lookups[0]
	price += rows * (rowPrice + max(0, conditions-float64(len(l.tests)))*operatorPrice)
	if p.indexOnly { // every page is all-visible
		return price
	}
	correlation := t.Spreads[l.index.Columns[0]].Correlation
	if len(l.index.Columns) > 1 {
		correlation *= 0.75
	}
	worst, best := scattered*randomPagePrice, randomPagePrice+max(0, math.Ceil(share*t.Pages)-1)*sequentialPagePrice
	return price + worst + correlation*correlation*(best-worst)
}

func (t table) lookupPrice(l lookup) float64 {
	tree, descents := t.tree(l.index), l.descents()
	entries := max(1, min(tree.Entries, math.Round(t.selectivity(l.bounds)*float64(t.Rows)/descents)))
	pages := descents * math.Ceil(entries*tree.Pages/max(1, tree.Entries))
	if descents > 1 {
		pages = math.Ceil(min(tree.Pages, 2*tree.Pages*pages/(2*tree.Pages+pages)))
	}
	descent := (math.Ceil(math.Log2(max(1, tree.Entries))) + tree.Levels*descentOperators) * operatorPrice
	return pages*randomPagePrice + descents*(descent+entries*(entryPrice+float64(len(l.tests))*operatorPrice))
}

// operatorsIn counts the operators that PostgreSQL's planner charges for in some
// expressions. It expects a match halfway through a list, and hashes a long one.
func operatorsIn(exprs []plan.Expr) float64 {
	const shortestHashedList = 9
	count := 0.0
	for _, e := range exprs {
		plan.WalkExpr(e, func(e plan.Expr) {
			switch e := e.(type) {
			case *plan.Binary, *plan.Call:
				count++
			case *plan.In:
				if len(e.List) < shortestHashedList {
					count += float64(len(e.List)) / 2
				} else {
					count += 2
				}
			}
		})
	}
	return count
}
