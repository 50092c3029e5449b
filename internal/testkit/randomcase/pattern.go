package randomcase

import (
	"slices"
	"strings"
)

// group returns a pattern in braces and the variables that it binds. Around
// lists the variables outside it, to which it is mostly connected.
func (w *writer) group(around scope, depth int) (string, scope) {
	s := scope{}
	var lines []string
	if w.chance(92) {
		lines = several(w.r, 1, 1+min(depth, 1), func() string { return w.triple(&s, around) })
	}
	for range oneOf(w.r, 0, 1, 1, 2) + depth/2 {
		if w.budget > 0 || w.chance(30) {
			lines = append(lines, w.element(&s, around, depth))
		}
	}
	if w.graphs && w.chance(20+20*depth) {
		return w.inGraph(braces(lines), s, around)
	}
	return braces(lines), s
}

func (w *writer) element(s *scope, around scope, depth int) string {
	visible := around.with(*s...)
	if visible == nil {
		visible = scope{}
	}
	nesting, testing := 0, min(len(visible), 1)
	if depth > 0 && w.budget > 0 {
		nesting = 1
	}
	hidden := func() string { pattern, _ := w.group(visible, depth-1); return pattern }
	nested := func() string {
		pattern, bound := w.group(visible, depth-1)
		*s = s.with(bound...)
		return pattern
	}
	// A filter mostly reads its own group's variables, as the others are often unbound.
	readable := oneOf(w.r, *s, *s, visible)
	return weighted(w.r,
		option{8 * min(max(w.budget, 0), 1), func() string { return w.triple(s, around) }},
		option{20 * nesting, func() string { return "OPTIONAL " + nested() }},
		option{12 * nesting, func() string { return nested() + " UNION " + nested() }},
		option{7 * nesting, func() string { return "MINUS " + hidden() }},
		option{3 * nesting, nested},
		option{8 * nesting, func() string { return "FILTER " + oneOf(w.r, "", "NOT ") + "EXISTS " + hidden() }},
		option{10 * nesting, func() string {
			query, columns := w.selection(visible, depth-1)
			*s = s.with(columns...)
			return braces([]string{query})
		}},
		option{14 * testing, func() string { return "FILTER (" + w.condition(readable) + ")" }},
		option{12, func() string {
			assignment, v := w.assignment(readable)
			*s = s.with(v)
			return "BIND " + assignment
		}},
		option{5, func() string {
			values, columns := w.values(visible)
			*s = s.with(columns...)
			return values
		}},
	)
}

// condition leans towards filters that keep some rows.
func (w *writer) condition(s scope) string {
	condition := w.expression(s, truth, 1+w.r.IntN(2))
	if w.chance(30) {
		return condition + " || " + w.comparison(s, 0)
	}
	return condition
}

func (w *writer) values(s scope) (string, scope) {
	columns := w.some(s.of(oneOf(w.r, resource, resource, anything)), 1)
	if len(columns) == 0 || w.chance(40) {
		columns = append(columns, w.fresh(oneOf(w.r, anything, resource, number, text)))
	}
	rows := several(w.r, oneOf(w.r, 0, 2, 2, 2, 3, 3), 4, func() string {
		var row []string
		for _, v := range columns {
			row = append(row, oneOf(w.r, "UNDEF", w.constant(v.kind), w.constant(v.kind), w.constant(v.kind)))
		}
		return "(" + strings.Join(row, " ") + ")"
	})
	return "VALUES (" + strings.Join(columns.names(), " ") + ") { " + strings.Join(rows, " ") + " }", columns
}

// triple returns a triple pattern, and adds its variables to the scope.
func (w *writer) triple(s *scope, around scope) string {
	w.budget--
	bind := func(v variable) string {
		*s = s.with(v)
		return v.name
	}
	subject := w.subject(*s, around, bind)
	object := func(k kind, pools []pool) string {
		known := w.all.of(k)
		return weighted(w.r,
			option{86, func() string { return bind(w.fresh(k)) }},
			option{6 * min(len(known), 1), func() string { return bind(oneOf(w.r, known...)) }},
			option{5, func() string { return w.constantFrom(pools) }},
			option{3, func() string { return "[]" }},
		)
	}
	along := func(p property) string { return spell(p.term) + " " + object(p.kind, p.pools) }
	return subject + " " + weighted(w.r,
		option{30, func() string { return along(oneOf(w.r, links...)) }},
		option{45, func() string { return along(oneOf(w.r, attributes...)) }},
		option{10, func() string { return "a " + w.constant(class) }},
		option{5, func() string { return "a " + object(class, poolsByKind[class]) }},
		option{6, func() string { return w.verbAndObject(*s, bind, object) }},
		option{1, func() string { return spell(absent) + " " + object(anything, poolsByKind[anything]) }},
		option{18 * int(w.level), func() string { return w.path(2) + " " + object(resource, poolsByKind[resource]) }},
	) + " ."
}

func (w *writer) subject(s, around scope, bind func(variable) string) string {
	known := s.of(resource)
	if len(known) == 0 || w.chance(20) {
		known = slices.Concat(known, around.of(resource))
	}
	switch {
	case w.chance(5):
		return w.constantFrom(poolsByKind[resource])
	case len(known) > 0 && w.chance(94):
		return bind(oneOf(w.r, known...))
	}
	return bind(w.fresh(resource))
}

// verbAndObject has a variable predicate. It matches so much that it spends more
// of the budget, and a second one has the same predicate.
func (w *writer) verbAndObject(s scope, bind func(variable) string, object func(kind, []pool) string) string {
	w.budget--
	verbs := w.all.of(predicate)
	if len(verbs) == 0 || len(s.of(predicate)) == 0 && w.chance(50) {
		verbs = scope{w.fresh(predicate)}
	}
	k := oneOf(w.r, anything, anything, resource)
	return bind(verbs[0]) + " " + object(k, poolsByKind[k])
}

func (w *writer) path(depth int) string {
	step := func() string {
		if w.chance(8) {
			return oneOf(w.r, "a", spell(absent), ":age", ":note")
		}
		return spell(oneOf(w.r, links...).term)
	}
	if depth == 0 {
		return step()
	}
	part := func() string {
		if inner := w.r.IntN(depth); inner > 0 {
			return "(" + w.path(inner) + ")"
		}
		return step()
	}
	return weighted(w.r,
		option{2, func() string { return "^" + part() }},
		option{3, func() string { return part() + "/" + part() }},
		option{3, func() string { return part() + "|" + part() }},
		option{7, func() string { return part() + oneOf(w.r, "*", "*", "+", "+", "?") }},
		option{1, func() string {
			w.budget--
			return "!(" + strings.Join(several(w.r, 1, 3, func() string { return oneOf(w.r, "", "^") + step() }), "|") + ")"
		}},
	)
}
