package placement

// Identifiers returns a name in snake case for each suggestion, made as those of tables are.
// The names differ from each other and from those reserved.
func Identifiers(suggestions []string, reserved ...string) []string {
	taken, names := newNamer(reserved...), make([]string, len(suggestions))
	for i, suggestion := range suggestions {
		names[i] = taken.take(suggestion)
	}
	return names
}
