package plan

// A Stage is a query whose rows a cluster gathers and then sends to the workers
// that need them. Later stages and the statement read it through a [Work].
type Stage struct {
	Name  string
	Query Query
}

// OpenProbe is a [Probe] of a [Derived] source that is printed without a fence,
// because Citus refuses one there.
const OpenProbe = Probe + 1
