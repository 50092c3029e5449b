package isomorphism

import "slices"

// A colour is a hash of a node's surroundings. Nodes that an isomorphism pairs
// always have the same one.
type colour uint64

// A coloured table has a colour for each node, and one for the whole.
type coloured struct {
	table
	colours   []colour
	signature colour
}

// refine recolours the nodes by their rows until no class of a colour splits.
func refine(t table) coloured {
	c := coloured{table: t, colours: make([]colour, t.nodes)}
	next := make([]colour, t.nodes)
	// Counting the classes costs more than a round, so it is done ever more rarely.
	for classes, rounds := 1, 1; ; rounds += rounds/4 + 1 {
		for range rounds {
			c.recolour(next)
			c.colours, next = next, c.colours
		}
		copy(next, c.colours)
		slices.Sort(next)
		before := classes
		if classes = len(slices.Compact(next)); classes <= before || classes == t.nodes {
			return c
		}
	}
}

// recolour adds hashes up, so that the order of the rows does not matter.
func (c *coloured) recolour(next []colour) {
	copy(next, c.colours)
	c.signature = 0
	for _, row := range c.rows {
		hash := c.hash(row)
		c.signature += hash
		for position, value := range row {
			if node, isBlank := value.node(); isBlank {
				next[node] += mix(hash, colour(position))
			}
		}
	}
}

func (c *coloured) hash(row []cell) (hash colour) {
	for _, value := range row {
		if node, isBlank := value.node(); isBlank {
			// The first position tells (x, x) from (x, y).
			hash = mix(hash, c.colours[node]+^colour(slices.Index(row, value)))
		} else {
			hash = mix(hash, colour(value))
		}
	}
	return hash
}

// mix scrambles two values with the constants of SplitMix64.
func mix(a, b colour) colour {
	x := (a+1)*0x9E3779B97F4A7C15 + b
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}

func (c *coloured) classes() map[colour][]int {
	classes := map[colour][]int{}
	for node, shade := range c.colours {
		classes[shade] = append(classes[shade], node)
	}
	return classes
}
