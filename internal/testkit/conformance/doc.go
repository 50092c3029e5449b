// Package conformance has only tests: each runs one body on every layout, in a
// real PostgreSQL, and holds the answers against the reference evaluator or
// against published results.
package conformance
