package scalar

import (
	"slices"
	"time"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
	"github.com/layoutbench/layoutbench/internal/rdf/value"
)

var (
	// momentFamilies are the sets of moments within which values compare.
	momentFamilies = []value.Types{
		dateTimeKinds, dateKinds, value.GYearMonth, value.GYear, value.GMonthDay, value.GMonth, value.GDay, value.Time,
	}
	// arithmeticFamilies are those of them that + and - take.
	arithmeticFamilies = []value.Types{dateTimeKinds, dateKinds, value.Time}
)

// instant views the moments of some families, which the value can be, as a
// timestamptz. That is infinite for a year far from those of instantKinds.
func (v Value) instant(kinds value.Types) plan.Expr {
	if t, ok := value.InstantOf(v.constant); ok {
		return instantConstant(t)
	}
	return v.storedOrParsed(kinds, "rdf_instant", func(stored plan.Expr) plan.Expr { return stored })
}

// epoch views the same moments as exact seconds since 1970.
func (v Value) epoch(kinds value.Types) plan.Expr {
	return v.storedOrParsed(kinds, "rdf_moment_epoch", func(stored plan.Expr) plan.Expr { return call("rdf_epoch", stored) })
}

// storedOrParsed reads the stored instant where there is one, and elsewhere
// passes the spelling to an SQL function.
func (v Value) storedOrParsed(kinds value.Types, parse string, convert func(plan.Expr) plan.Expr) plan.Expr {
	var views []plan.Expr
	stored := v.Form == FormID && v.can(kinds&instantKinds)
	if stored {
		views = append(views, convert(v.storedInstant(kinds)))
	}
	if !stored || v.can(kinds&^instantKinds) {
		views = append(views, call(parse, v.moment(kinds)))
	}
	if len(views) == 1 {
		return views[0]
	}
	return plan.Func("coalesce", views...)
}

// storedInstant needs no test of the spelling but its datatype, since only a
// valid date or dateTime has an instant.
func (v Value) storedInstant(kinds value.Types) plan.Expr {
	if !v.can(instantKinds &^ kinds) {
		return v.Stored(value.Instant)
	}
	op := plan.NotEqual
	if kinds&value.Date != 0 {
		op = plan.Equal
	}
	return when(binary(call("rdf_xsd_name", v.Term()), op, kindName(value.Date)), v.Stored(value.Instant))
}

// moment views the moments of some families as an rdf__moment.
func (v Value) moment(kinds value.Types) plan.Expr {
	parsed := call("rdf_parse_moment", v.Term())
	if v.can(value.Moment &^ kinds) {
		return call("rdf_only_moment", parsed, &plan.Array{Elements: kindNames(kinds & v.Types)})
	}
	return parsed
}

// duration views a duration as an rdf__duration.
func (v Value) duration() plan.Expr { return call("rdf_parse_duration", v.Term()) }

func instantConstant(t time.Time) plan.Expr {
	const layout = "2006-01-02 15:04:05.999999Z"
	if t.Year() == 0 { // the first day of year 1, east of Greenwich
		return cast(plan.String(t.AddDate(1, 0, 0).Format(layout)+" BC"), plan.Timestamp)
	}
	return cast(plan.String(t.Format(layout)), plan.Timestamp)
}

// compareMoments uses instants, which may have an index, unless both may be infinite.
func compareMoments(family value.Types, a Value, op plan.Operator, b Value) plan.Expr {
	if a.can(family&^instantKinds) && b.can(family&^instantKinds) {
		return binary(a.epoch(family), op, b.epoch(family))
	}
	return binary(a.instant(family), op, b.instant(family))
}

func clockField(field plan.String, takes value.Types) function {
	return unary(func(v Value) Value {
		if !v.can(takes) {
			return Unbound()
		}
		parsed := func() plan.Expr { return call("rdf_clock_field", v.moment(takes), field) }
		if v.Form != FormID || !v.can(takes&instantKinds) {
			return computed(value.Integer, FormExact, parsed())
		}
		stored := call("rdf_local_field", v.storedInstant(takes), v.Term(), field)
		if v.can(takes &^ instantKinds) {
			return computed(value.Integer, FormExact, plan.Func("coalesce", cast(stored, plan.Numeric), parsed()))
		}
		return computed(value.Integer, FormCount, stored)
	})
}

// timeResultKinds returns what an operator may make of moments and durations.
func timeResultKinds(a Value, op plan.Operator, b Value) (kinds value.Types) {
	if op != plan.Add && op != plan.Subtract {
		return 0
	}
	for _, family := range arithmeticFamilies {
		if a.can(family) && b.can(value.Duration) || op == plan.Add && a.can(value.Duration) && b.can(family) {
			kinds |= family
		}
		if op == plan.Subtract && a.can(family) && b.can(family) {
			kinds |= value.Duration
		}
	}
	return kinds | a.Types&b.Types&value.Duration
}

func calculateTimes(kinds value.Types, a Value, op plan.Operator, b Value) Value {
	// The difference of two stored instants needs no parsing.
	if i := slices.IndexFunc(arithmeticFamilies, (a.Types | b.Types).Within); i >= 0 {
		seconds := binary(a.epoch(arithmeticFamilies[i]), op, b.epoch(arithmeticFamilies[i]))
		return computed(kinds, FormTerm, call("rdf_seconds_term", seconds))
	}
	return computed(kinds, FormTerm, call("rdf_calculate_times", a.Term(), plan.String(op), b.Term()))
}
