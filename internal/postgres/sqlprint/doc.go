// Package sqlprint is the one place where plans and tables become SQL text.
//
// It quotes every name and constant, so users' text stays text, and indents
// for a reader who pastes the result into psql. It makes no decision about how
// a query runs.
package sqlprint
