-- FILTER (?iri != ?resource)
r.iri <> r.resource

-- FILTER (?iri = :stored)
r.iri = 1 /* <http://example.org/stored> */

-- FILTER (?iri = :absent)
FALSE

-- FILTER (?optional != :absent)
r.optional IS NOT NULL

-- FILTER (?iri IN (:stored, :absent, "stored"))
r.iri = 1 /* <http://example.org/stored> */

-- FILTER (?any = "stored")
r."any" = 2 /* "stored" */

-- FILTER (?any = ?iri)
r."any" = r.iri

-- FILTER (?string = ?string2)
r.string = r.string2

-- FILTER (?string < ?string2)
rdf_lexical(string.term) COLLATE "C" < rdf_lexical(string2.term)

-- FILTER (?string = "stored")
r.string = 2 /* "stored" */

-- FILTER (?string > 5)
FALSE

-- FILTER (?integer >= 5 && ?integer < 10)
"integer".exact >= 5 AND "integer".exact < 10

-- FILTER (5 < ?integer)
"integer".exact > 5

-- FILTER (?integer IN (1, 2, 3))
"integer".exact IN (1, 2, 3)

-- FILTER (?integer != 5)
"integer".exact <> 5

-- FILTER (?integer < ?decimal)
"integer".exact < "decimal".exact

-- FILTER (?integer * ?decimal > 100)
rdf_fit("integer".exact * "decimal".exact) > 100

-- FILTER (?integerOrString > 5)
"integerOrString".exact > 5

-- FILTER (?integerOrString = 5)
"integerOrString".exact = 5

-- FILTER (?double < 5)
double.approx < '5'::float8

-- FILTER (?double > 5)
double.approx > '5'::float8 AND double.approx < 'NaN'

-- FILTER (?number <= 2.5)
number.exact <= 2.5 OR number.approx <= '2.5'::float8

-- FILTER (?any <= 5)
"any".exact <= 5 OR "any".approx <= '5'::float8

-- FILTER (?dateTime >= "2020-01-01T00:00:00+01:00"^^xsd:dateTime)
"dateTime".instant >= '2019-12-31 23:00:00Z'::timestamptz

-- FILTER (YEAR(?dateTime) = 2020)
rdf_local_field("dateTime".instant, "dateTime".term, 'year') = 2020

-- FILTER (!BOUND(?optional))
r.optional IS NULL

-- FILTER (BOUND(?iri))
TRUE

-- FILTER (isIRI(?iri))
TRUE

-- FILTER (isLiteral(?any))
starts_with("any".term, '"')

-- FILTER (isNumeric(?any))
rdf_kind("any".term) IN ('integer', 'decimal', 'float', 'double')

-- FILTER (LANG(?text) = "en")
rdf_lang(text.term) = 'en'

-- FILTER (LANGMATCHES(LANG(?text), "en"))
rdf_lang_matches(rdf_lang(text.term), 'en')

-- FILTER (STRSTARTS(STR(?iri), "http://example.org/"))
starts_with(rdf_str(iri.term), 'http://example.org/')

-- FILTER (CONTAINS(LCASE(?text), "abc"))
rdf_contains(rdf_lower(rdf_lexical(text.term)), 'abc')

-- FILTER (REGEX(?any, "^ab.*c$", "i"))
rdf_text("any".term) ~ E'^[Aa][Bb][^\\n\\r]*[Cc]$'

-- FILTER (?any < ?number)
rdf_compare_numbers(ROW("any".exact, "any".approx, rdf_xsd_name("any".term))::rdf__number, '<', ROW(number.exact, number.approx, rdf_xsd_name(number.term))::rdf__number)

-- COUNT(?iri)
count(*)

-- COUNT(DISTINCT ?any)
count(DISTINCT r."any")

-- SUM(?decimal)
rdf_fit(coalesce(sum("decimal".exact), 0))

-- AVG(?integer)
CASE WHEN count(*) = 0 THEN 0::numeric ELSE rdf_divide(rdf_fit(coalesce(sum("integer".exact), 0)), count(*)::numeric) END

-- MAX(?string)
max(rdf_lexical(string.term) COLLATE "C")

-- MIN(?integer)
(array_agg("integer".term ORDER BY "integer".exact NULLS FIRST, "integer".term COLLATE "C" NULLS FIRST))[1]

-- GROUP_CONCAT(?text)
coalesce(string_agg(rdf_lexical(text.term) COLLATE "C", ' '), '')

-- ORDER BY ?iri
rdf_str(iri.term) COLLATE "C"
-- ORDER BY ?string
rdf_lexical(string.term) COLLATE "C"
-- ORDER BY ?integer
"integer".exact
"integer".term COLLATE "C"
-- ORDER BY ?dateTime
"dateTime".instant
"dateTime".term COLLATE "C"
-- ORDER BY ?text
rdf_rank(text.term)
rdf_lexical(text.term) COLLATE "C"
text.term COLLATE "C"
