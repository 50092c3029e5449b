-- Numbers. An exact number is a numeric: an integer if its scale is 0, and
-- otherwise a decimal. A floating one is a float8, whether its kind is 'float' or
-- 'double'. PostgreSQL raises an error where IEEE 754 gives an infinity or
-- underflows to zero, so those cases are caught.

CREATE FUNCTION rdf_exact_lexical(x numeric) RETURNS text IMMUTABLE
RETURN CASE WHEN scale(x) = 0 THEN x ELSE trim_scale(x) + 0.0 END::text;

CREATE FUNCTION rdf_exact_term(x numeric) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN rdf_xsd_term(rdf_exact_lexical(x), CASE scale(x) WHEN 0 THEN 'integer' ELSE 'decimal' END);
END $$;

-- An exact result, unless it is too long to have a value.
CREATE FUNCTION rdf_fit(x numeric) RETURNS numeric IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE WHEN abs(x) < 1e400 AND scale(x) < 400 OR length(rdf_exact_lexical(x)) <= 1000 THEN x END;
END $$;

-- Cutting after 21 places leaves the digit that decides the rounding to 20.
CREATE FUNCTION rdf_divide(x numeric, y numeric) RETURNS numeric IMMUTABLE
RETURN rdf_fit(round(div(x * 1e21, nullif(y, 0)) * 1e-21, 20));

-- Reads a well-formed float or double.
CREATE FUNCTION rdf_parse_floating(lexical text, kind text) RETURNS float8 IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  mantissa numeric;
  exponent numeric;
BEGIN
  RETURN CASE kind WHEN 'float' THEN lexical::real ELSE lexical::float8 END;
EXCEPTION WHEN numeric_value_out_of_range THEN
  lexical := lower(lexical COLLATE "C");
  mantissa := split_part(lexical, 'e', 1);
  exponent := coalesce(nullif(split_part(lexical, 'e', 2), ''), '0');
  RETURN sign(mantissa)::float8 * CASE WHEN log(abs(mantissa)) + exponent > 0 THEN float8 'Infinity' ELSE 0 END;
END $$;

CREATE FUNCTION rdf_exact_as(x numeric, kind text) RETURNS float8 IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE
    WHEN abs(x) NOT BETWEEN 1e-30 AND 1e30 THEN rdf_parse_floating(x::text, kind)
    WHEN kind = 'float' THEN x::real
    ELSE x::float8
  END;
END $$;

-- A number whose kind is not known beforehand. At most one of exact and floating
-- is set, and kind matters only if floating is. No table has two underscores in a
-- row in its name, so none can hide the type.
CREATE TYPE rdf__number AS (exact numeric, floating float8, kind text);

CREATE FUNCTION rdf_parse_number(term text) RETURNS rdf__number IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  n rdf__number;
BEGIN
  n.kind := rdf_kind(term);
  IF n.kind IN ('float', 'double') THEN
    n.floating := rdf_parse_floating(split_part(term, '"', 2), n.kind);
  ELSIF n.kind IN ('integer', 'decimal') THEN
    n.exact := split_part(term, '"', 2)::numeric + CASE n.kind WHEN 'decimal' THEN 0.0 ELSE 0 END;
  END IF;
  RETURN n;
END $$;

CREATE FUNCTION rdf_exact(term text) RETURNS numeric IMMUTABLE
RETURN (rdf_parse_number(term)).exact;

CREATE FUNCTION rdf_floating(term text) RETURNS float8 IMMUTABLE
RETURN (rdf_parse_number(term)).floating;

-- Any number as a float or a double. A double is not narrowed.
CREATE FUNCTION rdf_promote(n rdf__number, kind text) RETURNS float8 IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN coalesce(n.floating, rdf_exact_as(n.exact, kind));
END $$;

-- Rounds to a float. The bounds are halfway to zero, and to 2 ^ 128.
CREATE FUNCTION rdf_narrow(x float8) RETURNS float8 IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE
    WHEN abs(x) <= 2::float8 ^ (-150) THEN x * 0
    WHEN abs(x) >= 2::float8 ^ 128 - 2::float8 ^ 103 THEN x * 'Infinity'
    ELSE x::real
  END;
END $$;

-- The decimal of fewest digits that reads back as x; NULL unless x is finite.
CREATE FUNCTION rdf_shortest(x float8, kind text) RETURNS numeric IMMUTABLE STRICT LANGUAGE plpgsql
SET extra_float_digits = 1 AS $$
DECLARE
  digits numeric := CASE kind WHEN 'float' THEN rdf_narrow(x)::real::text ELSE x::text END;
  unit numeric;
  shorter numeric;
BEGIN
  IF abs(digits) >= 'Infinity' THEN
    RETURN NULL;
  END IF;
  -- PostgreSQL passes over a shorter integer that is exactly halfway to the next
  -- floating number: it writes 1e23 as 9.999999999999999e+22.
  IF abs(digits) > 1e7 AND scale(digits) = 0 THEN
    unit := '1e' || (length(digits::text) - length(rtrim(digits::text, '0')) + 1);
    FOREACH shorter IN ARRAY ARRAY[div(digits, unit) * unit, (div(digits, unit) + sign(digits)) * unit] LOOP
      IF rdf_exact_as(shorter, kind) = x THEN
        RETURN shorter;
      END IF;
    END LOOP;
  END IF;
  RETURN digits;
END $$;

CREATE FUNCTION rdf_is_negative(x float8) RETURNS boolean IMMUTABLE
RETURN get_byte(float8send(x), 0) >= 128;

-- XML Schema's canonical form.
CREATE FUNCTION rdf_floating_lexical(x float8, kind text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  minus CONSTANT text := CASE WHEN rdf_is_negative(x) THEN '-' ELSE '' END;
  plain CONSTANT text := abs(rdf_shortest(x, kind));
  digits CONSTANT text := ltrim(replace(plain, '.', ''), '0');
BEGIN
  RETURN CASE
    WHEN x = 'NaN' THEN 'NaN'
    WHEN plain IS NULL THEN minus || 'INF'
    WHEN digits = '' THEN minus || '0.0E0'
    ELSE minus || left(digits, 1) || '.' || coalesce(nullif(rtrim(substr(digits, 2), '0'), ''), '0')
      || 'E' || (length(digits) - length(split_part(plain, '.', 2)) - 1)
  END;
END $$;

CREATE FUNCTION rdf_floating_term(x float8, kind text) RETURNS text IMMUTABLE
RETURN rdf_xsd_term(rdf_floating_lexical(x, kind), kind);

CREATE FUNCTION rdf_calculate_doubles(x float8, op text, y float8) RETURNS float8 IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  IF op = '/' AND y = 0 THEN
    RETURN x * CASE WHEN rdf_is_negative(y) THEN float8 '-Infinity' ELSE 'Infinity' END;
  END IF;
  RETURN CASE op WHEN '+' THEN x + y WHEN '-' THEN x - y WHEN '*' THEN x * y ELSE x / y END;
EXCEPTION WHEN numeric_value_out_of_range THEN
  RETURN CASE
    WHEN op IN ('+', '-') THEN sign(x) * 'Infinity'
    WHEN op = '*' AND abs(x) > 1 OR op = '/' AND abs(x) > abs(y) THEN sign(x) * sign(y) * 'Infinity'
    ELSE sign(x) * sign(y) * 0
  END;
END $$;

CREATE FUNCTION rdf_number_term(n rdf__number) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN coalesce(rdf_exact_term(n.exact), rdf_floating_term(n.floating, n.kind));
END $$;

-- The floating kind that two numbers are promoted to.
CREATE FUNCTION rdf_common_kind(a rdf__number, b rdf__number) RETURNS text IMMUTABLE
RETURN CASE
  WHEN (a).floating IS NOT NULL AND (a).kind = 'double' OR (b).floating IS NOT NULL AND (b).kind = 'double' THEN 'double'
  ELSE 'float'
END;

CREATE FUNCTION rdf_calculate(a rdf__number, op text, b rdf__number) RETURNS rdf__number IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  n rdf__number;
BEGIN
  IF a.floating IS NULL AND b.floating IS NULL THEN
    n.exact := rdf_fit(CASE op
      WHEN '+' THEN a.exact + b.exact WHEN '-' THEN a.exact - b.exact
      WHEN '*' THEN a.exact * b.exact ELSE rdf_divide(a.exact, b.exact) END);
    RETURN n;
  END IF;
  n.kind := rdf_common_kind(a, b);
  n.floating := rdf_calculate_doubles(rdf_promote(a, n.kind), op, rdf_promote(b, n.kind));
  IF n.kind = 'float' THEN
    n.floating := rdf_narrow(n.floating);
  END IF;
  RETURN n;
END $$;

CREATE FUNCTION rdf_unary_exact(op text, x numeric) RETURNS numeric IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  -- Adding x * 0 keeps the scale.
  RETURN rdf_fit(x * 0 + CASE op
    WHEN '+' THEN x WHEN '-' THEN -x WHEN 'abs' THEN abs(x)
    WHEN 'ceil' THEN ceil(x) WHEN 'floor' THEN floor(x) WHEN 'round' THEN floor(x + 0.5)
  END);
END $$;

CREATE FUNCTION rdf_unary_double(op text, x float8) RETURNS float8 IMMUTABLE
RETURN CASE op
  WHEN '+' THEN x WHEN '-' THEN -x WHEN 'abs' THEN abs(x)
  WHEN 'ceil' THEN ceil(x) WHEN 'floor' THEN floor(x)
  WHEN 'round' THEN CASE WHEN x - floor(x) < 0.5 THEN floor(x) ELSE ceil(x) END
END;

CREATE FUNCTION rdf_unary(op text, n rdf__number) RETURNS rdf__number IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  n.exact := rdf_unary_exact(op, n.exact);
  n.floating := rdf_unary_double(op, n.floating);
  RETURN n;
END $$;

-- Adds the floats, and then the doubles, to the sum of the exact numbers. An
-- array is NULL rather than empty.
CREATE FUNCTION rdf_sum(exact numeric, floats float8[], doubles float8[]) RETURNS text IMMUTABLE LANGUAGE plpgsql AS $$
DECLARE
  total float8 := rdf_exact_as(exact, CASE WHEN floats IS NULL THEN 'double' ELSE 'float' END);
  x float8;
BEGIN
  FOREACH x IN ARRAY coalesce(floats, '{}') LOOP
    total := rdf_narrow(total + x);
  END LOOP;
  FOREACH x IN ARRAY coalesce(doubles, '{}') LOOP
    total := CASE WHEN abs(x) < 1e290 THEN total + x ELSE rdf_calculate_doubles(total, '+', x) END;
  END LOOP;
  RETURN CASE
    WHEN doubles IS NOT NULL THEN rdf_floating_term(total, 'double')
    WHEN floats IS NOT NULL THEN rdf_floating_term(total, 'float')
    ELSE rdf_exact_term(rdf_fit(exact))
  END;
END $$;

CREATE FUNCTION rdf_sum_terms(terms text[]) RETURNS text IMMUTABLE
RETURN (
  SELECT CASE WHEN count(*) = count(exact) + count(floating) THEN rdf_sum(
    coalesce(sum(exact), 0),
    array_agg(floating) FILTER (WHERE kind = 'float'),
    array_agg(floating) FILTER (WHERE kind = 'double')) END
  FROM unnest(terms) AS term, rdf_parse_number(term));
