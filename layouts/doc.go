// Package layouts holds the ways to lay RDF out in tables.
//
// A [Layout] is a pure function from a graph's profile to a [Mapping], which
// lists tables and says which triples each holds. Loading, query rewriting,
// updates and the cost model all work from the mapping and know no layout by
// name, so a layout of your own gets everything that the built-in ones get. The
// package knows nothing of SQL or servers.
package layouts
