// Package scalar compiles SPARQL's expressions, aggregates and ordering to SQL.
// An [algebra.Expr] and a [Scope] that says where its variables are go in, and a
// [plan.Expr] comes out. It knows nothing of layouts, joins or connections.
//
// Where the kinds of term that a variable can have are few, the SQL is a plain
// operator on an id or a typed column. Otherwise it calls the functions of
// [Library], which work on terms' spellings. Three rules hold throughout:
//
//   - An error is NULL. No function raises one, even for a term of a kind that
//     it was not compiled for, because PostgreSQL may test a row of the dictionary
//     before the join that would have dropped it.
//   - Only columns and constants are repeated, so the SQL grows in step with the
//     expression, and RAND and its like run once where they stand.
//   - Nothing depends on the server's collation, locale, time zone or float
//     settings. The database's encoding must be UTF8.
package scalar
