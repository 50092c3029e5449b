package costmodel

import (
	"math"
	"slices"

	"github.com/layoutbench/layoutbench/internal/plan"
)

// The planner's prices: PostgreSQL's defaults, and the random_page_cost of
// layoutbench's sessions.
const (
	sequentialPagePrice = 1
	randomPagePrice     = 1.1
	rowPrice            = 0.01
	entryPrice          = 0.005
	operatorPrice       = 0.0025
	// descentOperators is what the planner charges for each level of a b-tree.
	descentOperators = 50
)

// A path is a way to read a table. The planner takes the one with the lowest
// price, which need not be the quickest, so the model prices paths as it does.
type path struct {
	// lookups are none for a sequential scan, and several for the arms of an OR.
	lookups   []lookup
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

// choosePath returns the path that the planner is expected to take.
func (t *table) choosePath(scan *plan.Scan) path {
	conditions := operatorsIn(scan.Where)
	best := path{price: t.pages*sequentialPagePrice + float64(t.Rows)*(rowPrice+conditions*operatorPrice)}
	consider := func(p path) {
		if p.price = t.priceOf(p, conditions); p.price < best.price {
			best = p
		}
	}
	for i := range t.Indexes {
		index := &t.Indexes[i]
		l, covers := newLookup(index, scan.Keys), index.Covers(scan.Columns)
		if len(l.tests) == 0 && (!covers || index.Partial) {
			continue
		}
		if !index.Inverted {
			consider(path{lookups: []lookup{l}, indexOnly: covers})
		}
		if len(l.tests) > 0 {
			consider(path{lookups: []lookup{l}, bitmap: true})
		}
	}
	for _, condition := range scan.Where {
		if arms := t.armsOf(condition); arms != nil {
			consider(path{lookups: arms, bitmap: true})
		}
	}
	return best
}

// armsOf returns a lookup for each arm of an OR, or nil unless all have an index.
func (t *table) armsOf(condition plan.Expr) []lookup {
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
			key.Share *= min(1, float64(values)/t.spread(column.Name).distinct)
		}
		arms = append(arms, newLookup(&t.Indexes[i], []plan.Key{key}))
	}
	return arms
}

// filled returns the share of the rows that have a value in a column.
func (t *table) filled(column string) float64 {
	return float64(t.Column(column).Filled) / float64(max(1, t.Rows))
}

// selectivity returns the planner's guess at the share of rows that meet some
// keys. It knows how common a constant is, but not what an outer row will bring.
func (t *table) selectivity(keys []plan.Key) float64 {
	share := 1.0
	for _, key := range keys {
		if key.Kind == plan.KeyOuter {
			share *= t.filled(key.Column) / t.spread(key.Column).distinct
		} else {
			share *= key.Share
		}
	}
	return share
}

// priceOf follows the planner's cost_index, btcostestimate and
// cost_bitmap_heap_scan, for a table that fits the cache.
func (t *table) priceOf(p path, conditions float64) float64 {
	price, share := 0.0, 0.0
	for _, l := range p.lookups {
		price += t.lookupPrice(l)
		share += t.selectivity(l.tests)
	}
	share = min(1, share)
	rows := max(1, math.Round(share*float64(t.Rows)))
	scattered := math.Ceil(min(t.pages, 2*t.pages*rows/(2*t.pages+rows))) // Mackert and Lohman
	if p.bitmap {
		pagePrice := randomPagePrice
		if scattered >= 2 {
			pagePrice -= (randomPagePrice - sequentialPagePrice) * math.Sqrt(scattered/t.pages)
		}
		return price + scattered*pagePrice + rows*(rowPrice+(conditions+0.1)*operatorPrice)
	}
	l := p.lookups[0]
	price += rows * (rowPrice + max(0, conditions-float64(len(l.tests)))*operatorPrice)
	if p.indexOnly { // every page is all-visible
		return price
	}
	correlation := t.spread(l.index.Columns[0]).correlation
	if len(l.index.Columns) > 1 {
		correlation *= 0.75
	}
	worst, best := scattered*randomPagePrice, randomPagePrice+max(0, math.Ceil(share*t.pages)-1)*sequentialPagePrice
	return price + worst + correlation*correlation*(best-worst)
}

func (t *table) lookupPrice(l lookup) float64 {
	tree, descents := t.tree(l.index), l.descents()
	entries := max(1, min(tree.Entries, math.Round(t.selectivity(l.bounds)*float64(t.Rows)/descents)))
	pages := descents * math.Ceil(entries*tree.Pages/max(1, tree.Entries))
	if descents > 1 {
		pages = math.Ceil(min(tree.Pages, 2*tree.Pages*pages/(2*tree.Pages+pages)))
	}
	descent := (math.Ceil(math.Log2(max(1, tree.Entries))) + tree.Levels*descentOperators) * operatorPrice
	return pages*randomPagePrice + descents*(descent+entries*(entryPrice+float64(len(l.tests))*operatorPrice))
}

// operatorsIn counts the operators that the planner charges for in some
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
