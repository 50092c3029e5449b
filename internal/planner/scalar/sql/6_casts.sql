-- Casts of terms.

-- Reads a string as a literal of a datatype, and leaves any other term as it is.
-- The result may be ill-typed.
CREATE FUNCTION rdf_read_as(term text, name text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  IF right(term, 1) <> '"' THEN
    RETURN term;
  END IF;
  RETURN rdf_strdt(btrim(rdf_lexical(term), E' \t\n\r'), '<http://www.w3.org/2001/XMLSchema#' || name || '>');
END $$;

-- A boolean counts as 1 or 0.
CREATE FUNCTION rdf_read_number(term text, name text) RETURNS rdf__number IMMUTABLE
RETURN rdf_parse_number(coalesce(rdf_xsd_term(rdf_boolean(term)::integer::text, 'integer'), rdf_read_as(term, name)));

-- A moment of the kind wanted keeps its spelling.
CREATE FUNCTION rdf_to_moment(term text, name text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  given CONSTANT text := rdf_read_as(term, name);
  m CONSTANT rdf__moment := rdf_parse_moment(given);
BEGIN
  RETURN CASE
    WHEN name = 'dateTimeStamp' AND m.zone = '' THEN NULL
    WHEN m.kind = rdf_moment_kind(name) THEN rdf_xsd_term(split_part(given, '"', 2), name)
    WHEN m.kind = 'dateTime' OR m.kind = 'date' AND name <> 'time' THEN rdf_moment_term(m, name)
  END;
END $$;

CREATE FUNCTION rdf_to_duration(term text, name text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  d CONSTANT rdf__duration := rdf_parse_duration(rdf_read_as(term, name));
BEGIN
  RETURN rdf_duration_term(d.months * (name <> 'dayTimeDuration')::integer, d.seconds * (name <> 'yearMonthDuration')::integer, name);
END $$;

CREATE FUNCTION rdf_derived_integer(x numeric, name text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE WHEN rdf_integer_range(name) @> x THEN rdf_xsd_term(x::text, name) END;
END $$;

CREATE FUNCTION rdf_to_boolean(term text) RETURNS boolean IMMUTABLE
RETURN rdf_effective(rdf_only(rdf_read_as(term, 'boolean'), '{boolean,integer,decimal,float,double}'));

CREATE FUNCTION rdf_to_exact(term text, name text) RETURNS numeric IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  n rdf__number := rdf_read_number(term, name);
BEGIN
  RETURN coalesce(n.exact, rdf_shortest(n.floating, n.kind));
END $$;

CREATE FUNCTION rdf_to_integer(term text) RETURNS numeric IMMUTABLE
RETURN trunc(rdf_to_exact(term, 'integer'));

CREATE FUNCTION rdf_to_decimal(term text) RETURNS numeric IMMUTABLE
RETURN rdf_fit(rdf_to_exact(term, 'decimal') + 0.0);

CREATE FUNCTION rdf_to_floating(term text, kind text) RETURNS float8 IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  x CONSTANT float8 := rdf_promote(rdf_read_number(term, kind), kind);
BEGIN
  RETURN CASE kind WHEN 'float' THEN rdf_narrow(x) ELSE x END;
END $$;

-- XPath writes a floating number of moderate size as a decimal.
CREATE FUNCTION rdf_floating_string(x float8, kind text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  digits CONSTANT numeric := rdf_shortest(x, kind);
BEGIN
  RETURN CASE
    WHEN x = 0 THEN CASE WHEN rdf_is_negative(x) THEN '-0' ELSE '0' END
    WHEN abs(digits) >= 0.000001 AND abs(digits) < 1000000 THEN digits::text
    ELSE rdf_floating_lexical(x, kind)
  END;
END $$;

CREATE FUNCTION rdf_to_string(term text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  kind CONSTANT text := rdf_kind(term);
BEGIN
  RETURN CASE
    WHEN kind = 'boolean' THEN rdf_boolean(term)::text
    WHEN kind IN ('integer', 'decimal') THEN trim_scale(rdf_exact(term))::text
    WHEN kind IN ('float', 'double') THEN rdf_floating_string(rdf_floating(term), kind)
    ELSE rdf_str(term)
  END;
END $$;
