package randomcase

import (
	"math/rand/v2"
	"strings"
)

// Expression returns an expression over some variables, given without question
// marks, which may hold any [Term]. It needs [Prologue]. Its value depends on the
// variables alone: it has no EXISTS, BNODE, RAND, NOW or UUID.
func Expression(r *rand.Rand, variables ...string) string {
	w := &writer{r: r, level: Full, definite: true}
	for _, name := range variables {
		w.all = append(w.all, variable{"?" + name, anything})
	}
	return w.expression(w.all, oneOf(r, anything, resource, number, number, text, text, truth, truth, moment, duration), 1+r.IntN(3))
}

// forms lists the expressions that give each kind. After a # comes the kind of an
// argument, or one of the special arguments.
var forms = map[kind][]string{
	number: {
		"(#n + #n)", "(#n - #n)", "(#n * #n)", "(#n / #n)", "(#n + #n)", "(#n * #n)", "(#n / #n)", "(-(#n))", "(+(#n))",
		"ABS(#n)", "ROUND(#n)", "CEIL(#n)", "FLOOR(#n)", "STRLEN(#t)",
		"YEAR(#m)", "MONTH(#m)", "DAY(#m)", "HOURS(#m)", "MINUTES(#m)", "SECONDS(#m)",
		"xsd:integer(#n)", "xsd:decimal(#n)", "xsd:float(#n)", "xsd:double(#n)",
		"xsd:integer(#v)", "xsd:decimal(#v)", "xsd:float(#v)", "xsd:double(#v)", "xsd:int(#v)", "xsd:unsignedByte(#n)",
	},
	text: {
		"STR(#v)", "STR(#v)", "STR(#n)", "LANG(#t)", "UCASE(#t)", "LCASE(#t)", "SUBSTR(#t, #n)", "SUBSTR(#t, #n, #n)",
		"STRBEFORE(#t, #t)", "STRAFTER(#t, #t)", "ENCODE_FOR_URI(#t)", "CONCAT(#t, #t)", "CONCAT(#t, #t, #t)", "CONCAT(#t)", "CONCAT()",
		"REPLACE(#t, #P, #R)", "REPLACE(#t, #P, #R, #F)", "STRLANG(#t, #L)", "TZ(#m)", "xsd:string(#v)", "xsd:string(#n)",
		"MD5(#t)", "SHA1(#t)", "SHA256(#t)", "SHA384(#t)", "SHA512(#t)",
	},
	truth: {
		"(#b && #b)", "(#b || #b)", "(#b || #b)", "(#v && #v)", "(#v || #b)", "(!(#b))", "(!(#b))", "(!(#v))", "BOUND(#V)", "(!BOUND(#V))",
		"sameTerm(#v, #v)", "isIRI(#v)", "isURI(#r)", "isBLANK(#v)", "isLITERAL(#v)", "isNUMERIC(#v)",
		"(#n IN (#n, #n, #v))", "(#r IN (#r, #r))", "(#v NOT IN (#v, #v))", "(#t NOT IN (#t))", "(#v IN ())", "(#v NOT IN ())",
		"STRSTARTS(#t, #t)", "STRENDS(#t, #t)", "CONTAINS(#t, #t)", "LANGMATCHES(LANG(#t), #L)", "(#m - #m > #d)",
		"REGEX(#t, #P)", "REGEX(STR(#v), #P, #F)", "xsd:boolean(#v)",
	},
	resource: {"IRI(#r)", "URI(STR(#r))", "IRI(#t)", `IRI(CONCAT("` + Namespace + `", #t))`, "DATATYPE(#v)"},
	moment: {
		"xsd:dateTime(#m)", "xsd:dateTime(STR(#m))", "xsd:dateTime(#v)", "STRDT(STR(#m), xsd:date)",
		"(#m + #d)", "(#d + #m)", "(#m - #d)", "xsd:date(#m)", "xsd:date(#v)", "xsd:gYear(#m)", "xsd:gYearMonth(#m)", "xsd:time(#m)", "xsd:dateTimeStamp(#m)",
	},
	duration: {"(#m - #m)", "(#m - #m)", "(#v - #v)", "(#d + #d)", "(#d - #d)", "TIMEZONE(#m)", "xsd:duration(#v)", "xsd:dayTimeDuration(#d)", "xsd:yearMonthDuration(#d)"},
	anything: {"STRDT(#t, #D)", "STRDT(STR(#v), #D)", "#d", "COALESCE()", "#n", "#n", "#t", "#t", "#b", "#r", "#m"},
}

// changing lists the expressions whose value differs from run to run.
var changing = map[kind][]string{
	number:   {"RAND()", "FLOOR(RAND() * 3)", "YEAR(NOW())"},
	text:     {"STRUUID()"},
	truth:    {"(RAND() < 1)", "(#m < NOW())", "isIRI(UUID())"},
	resource: {"UUID()", "BNODE()", "BNODE(#t)", "BNODE()"},
	moment:   {"NOW()", "(NOW() - #d)", "xsd:date(NOW())"},
	duration: {"(NOW() - #m)"},
}

var specialArguments = map[byte][]string{
	'P': {
		`"a"`, `"^a"`, `"c$"`, `"b+"`, `"."`, `"a.c"`, `"(a)(b)?"`, `"a|B"`, `"[a-c]{2}"`, `"[^a]"`, `"\\d+"`, `"\\s"`, `"\\w"`, `"^b$"`,
		`"a b"`, `"\\."`, `"a*"`, `"é"`, `"a.*?c"`, `"("`, `"[a-z-[b]]"`, `"\\p{Lu}"`,
	},
	'R': {`""`, `"x"`, `"[$0]"`, `"$2$1"`, `"\\$"`, `"\\\\"`, `"&"`, `"$"`},
	'F': {`""`, `"i"`, `"i"`, `"s"`, `"m"`, `"x"`, `"q"`, `"iq"`, `"ims"`, `"z"`},
	'L': {`"en"`, `"EN"`, `"en-GB"`, `"fr"`, `"*"`, `""`, `"e n"`},
	'D': {"xsd:integer", "xsd:decimal", "xsd:double", "xsd:string", "xsd:boolean", "xsd:dateTime", "xsd:byte", "xsd:gYear", "xsd:duration", ":unit"},
}

var argumentKinds = map[byte]kind{'v': anything, 'r': resource, 'n': number, 't': text, 'm': moment, 'd': duration, 'b': truth}

func (w *writer) expression(s scope, k kind, depth int) string {
	if depth <= 0 || forms[k] == nil {
		return w.leaf(s, k)
	}
	inner := func() string { return w.expression(s, k, depth-1) }
	ifTruth, ifChanging := 0, 0
	if k == truth {
		ifTruth = 1
	}
	if !w.definite && changing[k] != nil {
		ifChanging = 1
	}
	return weighted(w.r,
		option{40, func() string { return w.fill(oneOf(w.r, forms[k]...), s, depth) }},
		option{35 * ifTruth, func() string { return "(" + w.comparison(s, depth-1) + ")" }},
		option{3, func() string { return "IF(" + w.expression(s, truth, depth) + ", " + inner() + ", " + inner() + ")" }},
		option{4, func() string { return "COALESCE(" + strings.Join(several(w.r, 1, 3, inner), ", ") + ")" }},
		option{2 * ifChanging, func() string { return w.fill(oneOf(w.r, changing[k]...), s, depth) }},
		option{3 * ifTruth * ifChanging, func() string {
			var own scope
			return oneOf(w.r, "", "NOT ") + "EXISTS { " + w.triple(&own, s) + " }"
		}},
	)
}

func (w *writer) fill(form string, s scope, depth int) string {
	parts := strings.Split(form, "#")
	for i, part := range parts[1:] {
		var argument string
		switch code := part[0]; {
		case code == 'V' && len(s) == 0:
			argument = "?unbound"
		case code == 'V':
			argument = oneOf(w.r, s...).name
		case specialArguments[code] != nil:
			argument = oneOf(w.r, specialArguments[code]...)
		default:
			argument = w.expression(s, argumentKinds[code], w.r.IntN(depth))
		}
		parts[i+1] = argument + part[1:]
	}
	return strings.Join(parts, "")
}

// kindIn returns the kind of one of the variables.
func (w *writer) kindIn(s scope) kind {
	if len(s) == 0 {
		return anything
	}
	return oneOf(w.r, s...).kind
}

func (w *writer) comparison(s scope, depth int) string {
	k := w.kindIn(s)
	operator := oneOf(w.r, "=", "!=", "!=", "<", "<=", ">", ">=")
	if k < number && w.chance(85) {
		operator = oneOf(w.r, "=", "!=", "!=")
	}
	left, right := w.expression(s, k, depth), w.expression(s, k, w.r.IntN(depth+1))
	if left == right || w.chance(30) {
		right = w.constant(k)
	}
	return left + " " + operator + " " + right
}

// leaf returns a variable or a constant, mostly of the kind asked for.
func (w *writer) leaf(s scope, k kind) string {
	fitting := s.of(k)
	if w.definite && w.chance(60) {
		fitting = s
	}
	switch {
	case len(w.all) > 0 && w.chance(3):
		return oneOf(w.r, w.all...).name
	case len(fitting) > 0 && w.chance(85):
		return oneOf(w.r, fitting...).name
	case len(s) > 0 && w.chance(12):
		return oneOf(w.r, s...).name
	}
	return w.constant(k)
}
