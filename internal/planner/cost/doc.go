// Package cost predicts what queries will cost on a store, and ranks stores
// by that.
//
// A placed graph and the planner's plans go in. Out come pages, disk size and
// time by a model of PostgreSQL ([Model.Predict], [Model.DiskBytes]), pages by
// the formulas of Mbaiossoum, Bellatreche and Jean ([Model.Paper]), and advice.
// The package starts no server, reads no EXPLAIN and knows no layout by name.
// The planner's search prices its steps here too, so there is one model of
// PostgreSQL. docs/cost-model.md gives the formulas and their accuracy.
package cost
