package algebra

import "strings"

// An Expr is an expression: a [Var], a [Const], a [*Call] or an [*Exists].
type Expr interface{ isExpr() }

// A Call applies an operator, a function or a cast.
type Call struct {
	Func Func
	Args []Expr
	At   Position
}

// Exists is EXISTS. NOT EXISTS is a [Not] of it.
type Exists struct{ Pattern Pattern }

func (Var) isExpr()     {}
func (Const) isExpr()   {}
func (*Call) isExpr()   {}
func (*Exists) isExpr() {}

// A Func is an operator, a function or a cast, as messages spell it.
type Func string

// Operators. Or and And have two arguments. In has the value and then the list;
// NOT IN is a Not of it.
const (
	Or             Func = "||"
	And            Func = "&&"
	Not            Func = "!"
	Equal          Func = "="
	NotEqual       Func = "!="
	Less           Func = "<"
	LessOrEqual    Func = "<="
	Greater        Func = ">"
	GreaterOrEqual Func = ">="
	In             Func = "IN"
	Add            Func = "+"
	Subtract       Func = "-"
	Multiply       Func = "*"
	Divide         Func = "/"
	Plus           Func = "unary +"
	Negate         Func = "unary -"
)

// Functions. URI is IRI, and isURI is isIRI.
const (
	Bound        Func = "BOUND"
	If           Func = "IF"
	Coalesce     Func = "COALESCE"
	SameTerm     Func = "sameTerm"
	IsIRI        Func = "isIRI"
	IsBlank      Func = "isBLANK"
	IsLiteral    Func = "isLITERAL"
	IsNumeric    Func = "isNUMERIC"
	Str          Func = "STR"
	Lang         Func = "LANG"
	Datatype     Func = "DATATYPE"
	IRI          Func = "IRI"
	BNode        Func = "BNODE"
	StrDT        Func = "STRDT"
	StrLang      Func = "STRLANG"
	UUID         Func = "UUID"
	StrUUID      Func = "STRUUID"
	StrLen       Func = "STRLEN"
	SubStr       Func = "SUBSTR"
	UCase        Func = "UCASE"
	LCase        Func = "LCASE"
	StrStarts    Func = "STRSTARTS"
	StrEnds      Func = "STRENDS"
	Contains     Func = "CONTAINS"
	StrBefore    Func = "STRBEFORE"
	StrAfter     Func = "STRAFTER"
	EncodeForURI Func = "ENCODE_FOR_URI"
	Concat       Func = "CONCAT"
	LangMatches  Func = "LANGMATCHES"
	Regex        Func = "REGEX"
	Replace      Func = "REPLACE"
	Abs          Func = "ABS"
	Round        Func = "ROUND"
	Ceil         Func = "CEIL"
	Floor        Func = "FLOOR"
	Rand         Func = "RAND"
	Now          Func = "NOW"
	Year         Func = "YEAR"
	Month        Func = "MONTH"
	Day          Func = "DAY"
	Hours        Func = "HOURS"
	Minutes      Func = "MINUTES"
	Seconds      Func = "SECONDS"
	Timezone     Func = "TIMEZONE"
	TZ           Func = "TZ"
	MD5          Func = "MD5"
	SHA1         Func = "SHA1"
	SHA256       Func = "SHA256"
	SHA384       Func = "SHA384"
	SHA512       Func = "SHA512"
)

// Casts.
const (
	ToString   Func = "xsd:string"
	ToBoolean  Func = "xsd:boolean"
	ToInteger  Func = "xsd:integer"
	ToDecimal  Func = "xsd:decimal"
	ToFloat    Func = "xsd:float"
	ToDouble   Func = "xsd:double"
	ToDateTime Func = "xsd:dateTime"

	ToDateTimeStamp Func = "xsd:dateTimeStamp"
	ToDate          Func = "xsd:date"
	ToGYearMonth    Func = "xsd:gYearMonth"
	ToGYear         Func = "xsd:gYear"
)

// The casts that come in families.
var (
	DerivedIntegerCasts = []Func{
		"xsd:long", "xsd:int", "xsd:short", "xsd:byte", "xsd:unsignedLong", "xsd:unsignedInt", "xsd:unsignedShort", "xsd:unsignedByte",
		"xsd:nonNegativeInteger", "xsd:positiveInteger", "xsd:nonPositiveInteger", "xsd:negativeInteger",
	}
	MomentCasts   = []Func{ToDateTime, ToDateTimeStamp, ToDate, ToGYearMonth, ToGYear, "xsd:gMonthDay", "xsd:gMonth", "xsd:gDay", "xsd:time"}
	DurationCasts = []Func{"xsd:duration", "xsd:yearMonthDuration", "xsd:dayTimeDuration"}
)

// Target returns the local name of the datatype that a cast gives.
func (f Func) Target() string { return strings.TrimPrefix(string(f), "xsd:") }

// An Aggregate binds a variable to a value computed over a group.
type Aggregate struct {
	Var       Var
	Func      AggregateFunc
	Arg       Expr // nil in COUNT(*)
	Distinct  bool
	Separator string // GROUP_CONCAT's; the parser fills in the default
	At        Position
}

// An AggregateFunc is a set function, as messages spell it.
type AggregateFunc string

// The set functions.
const (
	Count       AggregateFunc = "COUNT"
	Sum         AggregateFunc = "SUM"
	Min         AggregateFunc = "MIN"
	Max         AggregateFunc = "MAX"
	Avg         AggregateFunc = "AVG"
	Sample      AggregateFunc = "SAMPLE"
	GroupConcat AggregateFunc = "GROUP_CONCAT"
)
