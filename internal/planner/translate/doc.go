// Package translate turns a query's algebra into a relational plan over a placed
// mapping, from which one SQL statement is printed.
//
// It works in four steps:
//
//  1. Triple patterns become goals over the stored triples, with inference rules
//     unfolded and the tables that cannot match left out.
//  2. Goals on one subject's row become a single scan.
//  3. Scans and operators are joined, on ids, in the order and by the methods
//     that the estimates find cheapest.
//  4. Ids are decoded where an expression or the answer needs the term.
//
// It knows no layout by name, talks to no server and shares no code with the
// reference evaluator.
package translate
