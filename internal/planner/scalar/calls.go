package scalar

import (
	"slices"
	"strings"
	"sync"
)

// A Reach counts the functions of the library that a call may run, its own among them.
type Reach struct {
	// Procedures are in PL/pgSQL. PostgreSQL puts the others' bodies in for their calls.
	Procedures, Inlined int
}

// ReachOf returns the reach of a function, which is zero for one of PostgreSQL's own.
func ReachOf(function string) Reach { return reaches()[function] }

var reaches = sync.OnceValue(func() map[string]Reach {
	callees, isProcedure := map[string][]string{}, map[string]bool{}
	for _, definition := range strings.Split(Library(), "CREATE FUNCTION ")[1:] {
		name, body, _ := strings.Cut(definition, "(")
		callees[name], isProcedure[name] = libraryCall.FindAllString(body, -1), strings.Contains(body, "LANGUAGE plpgsql")
	}
	all := map[string]Reach{}
	for name := range callees {
		var reach Reach
		for reached, i := []string{name}, 0; i < len(reached); i++ {
			if isProcedure[reached[i]] {
				reach.Procedures++
			} else {
				reach.Inlined++
			}
			for _, call := range callees[reached[i]] {
				if callee := strings.TrimSuffix(call, "("); !slices.Contains(reached, callee) {
					reached = append(reached, callee)
				}
			}
		}
		all[name] = reach
	}
	return all
})
