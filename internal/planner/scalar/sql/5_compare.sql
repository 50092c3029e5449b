-- Comparison, order and truth.

CREATE FUNCTION rdf_holds(x anyelement, op text, y anyelement) RETURNS boolean IMMUTABLE LANGUAGE sql AS $$
  SELECT CASE op WHEN '=' THEN x = y WHEN '<' THEN x < y WHEN '<=' THEN x <= y WHEN '>' THEN x > y WHEN '>=' THEN x >= y END
$$;

-- PostgreSQL takes NaN as the greatest number, and equal to itself.
CREATE FUNCTION rdf_compare_doubles(x float8, op text, y float8) RETURNS boolean IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN x <> 'NaN' AND y <> 'NaN' AND rdf_holds(x, op, y);
END $$;

CREATE FUNCTION rdf_compare_numbers(a rdf__number, op text, b rdf__number) RETURNS boolean IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN coalesce(
    rdf_holds(a.exact, op, b.exact),
    rdf_compare_doubles(rdf_promote(a, rdf_common_kind(a, b)), op, rdf_promote(b, rdf_common_kind(a, b))));
END $$;

-- Months have no fixed length, so they are not ordered against seconds.
CREATE FUNCTION rdf_compare_durations(a rdf__duration, op text, b rdf__duration) RETURNS boolean IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE
    WHEN op = '=' THEN a.months = b.months AND a.seconds = b.seconds
    WHEN a.months = 0 AND b.months = 0 THEN rdf_holds(a.seconds, op, b.seconds)
    WHEN a.seconds = 0 AND b.seconds = 0 THEN rdf_holds(a.months, op, b.months)
  END;
END $$;

CREATE FUNCTION rdf_compare_values(a text, op text, b text) RETURNS boolean IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  kinds CONSTANT text[] := ARRAY[rdf_kind(a), rdf_kind(b)];
BEGIN
  RETURN CASE
    WHEN kinds <@ '{string}' THEN rdf_holds(rdf_lexical(a) COLLATE "C", op, rdf_lexical(b))
    WHEN kinds <@ '{integer,decimal}' THEN rdf_holds(split_part(a, '"', 2)::numeric, op, split_part(b, '"', 2)::numeric)
    WHEN kinds <@ '{integer,decimal,float,double}' THEN rdf_compare_numbers(rdf_parse_number(a), op, rdf_parse_number(b))
    WHEN kinds <@ '{boolean}' THEN rdf_holds(rdf_boolean(a), op, rdf_boolean(b))
    WHEN kinds <@ '{duration}' THEN rdf_compare_durations(rdf_parse_duration(a), op, rdf_parse_duration(b))
    WHEN kinds[1] = kinds[2] AND NOT kinds && '{iri,blank,langString,other}'
      THEN rdf_holds(rdf_moment_epoch(rdf_parse_moment(a)), op, rdf_moment_epoch(rdf_parse_moment(b)))
    WHEN op <> '=' THEN NULL
    WHEN a = b THEN true
    WHEN kinds && '{iri,blank,langString}' OR NOT kinds && '{other}' THEN false
  END;
END $$;

-- Only a literal with a datatype can make = differ from the same term.
CREATE FUNCTION rdf_compare(a text, op text, b text) RETURNS boolean IMMUTABLE
RETURN CASE WHEN op = '=' AND strpos(a, '^') = 0 AND strpos(b, '^') = 0 THEN a = b ELSE rdf_compare_values(a, op, b) END;

CREATE FUNCTION rdf_in(term text, members text[]) RETURNS boolean IMMUTABLE
RETURN true = ANY (SELECT rdf_compare(term, '=', member) FROM unnest(members) AS member);

-- The first key of ORDER BY.
CREATE FUNCTION rdf_rank(term text) RETURNS integer IMMUTABLE
RETURN CASE rdf_kind(term)
  WHEN 'blank' THEN 1
  WHEN 'iri' THEN 2
  WHEN 'integer' THEN 3 WHEN 'decimal' THEN 3 WHEN 'float' THEN 3 WHEN 'double' THEN 3
  WHEN 'dateTime' THEN 4
  WHEN 'date' THEN 5
  WHEN 'gYearMonth' THEN 6
  WHEN 'gYear' THEN 7
  WHEN 'gMonthDay' THEN 8
  WHEN 'gMonth' THEN 9
  WHEN 'gDay' THEN 10
  WHEN 'time' THEN 11
  WHEN 'duration' THEN 12
  WHEN 'boolean' THEN 13
  WHEN 'string' THEN 14
  WHEN 'langString' THEN 15 WHEN 'other' THEN 15
END;

-- The effective boolean value. An ill-typed number or boolean is false.
CREATE FUNCTION rdf_effective(term text) RETURNS boolean IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  kind CONSTANT text := rdf_kind(term);
BEGIN
  RETURN CASE
    WHEN kind = 'boolean' THEN rdf_boolean(term)
    WHEN kind IN ('string', 'langString') THEN NOT starts_with(term, '""')
    WHEN kind IN ('integer', 'decimal') THEN rdf_exact(term) <> 0
    WHEN kind IN ('float', 'double') THEN rdf_floating(term) NOT IN (0, 'NaN')
    WHEN kind = 'other' AND rdf_is_well_formed('', rdf_xsd_name(term)) IS NOT NULL THEN false
  END;
END $$;
