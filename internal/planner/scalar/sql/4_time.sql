-- Moments (dates, times and parts of dates) and durations. But for rdf_zone, a
-- function of a term gives NULL for any other kind.

-- The calendar repeats every 400 years, so a moment of any year is a timestamp
-- near the year 2000 and a number of such cycles. The clock is that of its zone.
CREATE TYPE rdf__moment AS (kind text, cycles numeric, clock timestamp, zone text);

CREATE TYPE rdf__duration AS (name text, months numeric, seconds numeric);

-- The time zone at the end of any literal: Z, an offset or ''.
CREATE FUNCTION rdf_zone(term text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  ending CONSTANT text := right(split_part(term, '"', 2), 6);
BEGIN
  RETURN CASE WHEN right(ending, 1) = 'Z' THEN 'Z' WHEN ending ~ '^[+-][0-9][0-9]:[0-9][0-9]$' THEN ending ELSE '' END;
END $$;

CREATE FUNCTION rdf_zone_minutes(zone text) RETURNS integer IMMUTABLE
RETURN CASE WHEN zone IN ('', 'Z') THEN 0 ELSE left(zone, 3)::integer * 60 + (left(zone, 1) || right(zone, 2))::integer END;

CREATE FUNCTION rdf_moment_kind(name text) RETURNS text IMMUTABLE
RETURN CASE name WHEN 'dateTimeStamp' THEN 'dateTime' ELSE name END;

-- Fills in what a moment without its zone lacks of a dateTime. 1972 is a leap year.
CREATE FUNCTION rdf_complete_moment(lexical text, kind text) RETURNS text IMMUTABLE
RETURN CASE
  WHEN kind = 'dateTime' THEN lexical
  WHEN kind = 'date' THEN lexical || 'T00:00:00'
  WHEN kind = 'gYearMonth' THEN lexical || '-01T00:00:00'
  WHEN kind = 'gYear' THEN lexical || '-01-01T00:00:00'
  WHEN kind = 'gMonthDay' AND starts_with(lexical, '--') THEN '1972' || substr(lexical, 2) || 'T00:00:00'
  WHEN kind = 'gMonth' AND starts_with(lexical, '--') THEN '1972' || substr(lexical, 2) || '-01T00:00:00'
  WHEN kind = 'gDay' AND starts_with(lexical, '---') THEN '1972-01' || substr(lexical, 3) || 'T00:00:00'
  WHEN kind = 'time' THEN '1972-01-01T' || lexical
END;

CREATE FUNCTION rdf_parse_moment(term text) RETURNS rdf__moment IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  syntax CONSTANT text := '^-?(?:[1-9][0-9]+|[0-9])[0-9]{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])'
    'T(?:(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:[.][0-9]+)?|24:00:00(?:[.]0+)?)'
    '(?:Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))?$';
  name CONSTANT text := rdf_xsd_name(term);
  lexical CONSTANT text := split_part(term, '"', 2);
  m rdf__moment;
  whole text;
  year text;
  rest text;
  near_year integer;
BEGIN
  m.kind := rdf_moment_kind(name);
  m.zone := rdf_zone(term);
  whole := rdf_complete_moment(left(lexical, length(lexical) - length(m.zone)), m.kind);
  IF whole IS NULL OR length(lexical) > 1000 OR (whole || m.zone) !~ syntax OR name = 'dateTimeStamp' AND m.zone = '' THEN
    RETURN NULL;
  END IF;
  year := left(whole, strpos(substr(whole, 2), '-'));
  -- Cut to microseconds, where PostgreSQL would round.
  rest := substr(whole, length(year) + 1, length('-MM-DDThh:mm:ss.ffffff'));
  m.cycles := div(year::numeric, 400) - 5;
  near_year := year::numeric - 400 * m.cycles;
  IF substr(rest, 5, 2)::integer <> date_part('day', make_date(near_year, substr(rest, 2, 2)::integer, 1) + (substr(rest, 5, 2)::integer - 1)) THEN
    RETURN NULL;
  END IF;
  m.clock := (near_year::text || rest)::timestamp;
  IF m.kind = 'time' AND starts_with(lexical, '24') THEN
    m.clock := m.clock - interval '1 day';
  END IF;
  RETURN m;
END $$;

CREATE FUNCTION rdf_only_moment(m rdf__moment, kinds text[]) RETURNS rdf__moment IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE WHEN m.kind = ANY (kinds) THEN m END;
END $$;

CREATE FUNCTION rdf_epoch(instant timestamptz) RETURNS numeric IMMUTABLE
RETURN extract(epoch FROM timezone(interval '0', instant));

-- Seconds since 1970. A cycle has 146,097 days.
CREATE FUNCTION rdf_moment_epoch(m rdf__moment) RETURNS numeric IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN extract(epoch FROM m.clock) - 60 * rdf_zone_minutes(m.zone) + m.cycles * 146097 * 86400;
END $$;

-- Infinite for a year that is far outside 1 to 9999.
CREATE FUNCTION rdf_instant(m rdf__moment) RETURNS timestamptz IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE
    WHEN m.cycles < -10 THEN timestamptz '-infinity'
    WHEN m.cycles > 30 THEN timestamptz 'infinity'
    ELSE timezone(make_interval(mins => rdf_zone_minutes(m.zone)), m.clock + make_interval(days => (m.cycles * 146097)::integer))
  END;
END $$;

-- A field of an instant on the clock of the term that it comes from.
CREATE FUNCTION rdf_local_field(instant timestamptz, term text, field text) RETURNS bigint IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  zone CONSTANT text := rdf_zone(term);
BEGIN
  RETURN date_part(field, timezone(make_interval(mins => rdf_zone_minutes(zone)), instant));
END $$;

CREATE FUNCTION rdf_clock_field(m rdf__moment, field text) RETURNS numeric IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN date_part(field, m.clock)::integer + CASE field WHEN 'year' THEN 400 * m.cycles ELSE 0 END;
END $$;

CREATE FUNCTION rdf_seconds(term text) RETURNS numeric IMMUTABLE
RETURN CASE WHEN rdf_moment_kind(rdf_xsd_name(term)) IN ('dateTime', 'time')
  THEN rdf_clock_field(rdf_parse_moment(term), 'microseconds') * 0.000001 END;

CREATE FUNCTION rdf_tz(term text) RETURNS text IMMUTABLE
RETURN (rdf_parse_moment(term)).zone;

-- The parts of a moment that a datatype has, unless they are too long to have a value.
CREATE FUNCTION rdf_moment_term(m rdf__moment, name text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  years CONSTANT numeric := rdf_clock_field(m, 'year');
  year CONSTANT text := CASE WHEN years < 0 THEN '-' ELSE '' END || repeat('0', 4 - length(abs(years)::text)) || abs(years)::text;
  month CONSTANT text := to_char(m.clock, '-MM');
  day CONSTANT text := to_char(m.clock, '-DD');
  clock CONSTANT text := rtrim(rtrim(to_char(m.clock, 'HH24:MI:SS.US'), '0'), '.');
  lexical CONSTANT text := CASE rdf_moment_kind(name)
    WHEN 'dateTime' THEN year || month || day || 'T' || clock
    WHEN 'date' THEN year || month || day
    WHEN 'gYearMonth' THEN year || month
    WHEN 'gYear' THEN year
    WHEN 'gMonthDay' THEN '-' || month || day
    WHEN 'gMonth' THEN '-' || month
    WHEN 'gDay' THEN '--' || day
    WHEN 'time' THEN clock
  END || m.zone;
BEGIN
  RETURN CASE WHEN length(lexical) <= 1000 THEN rdf_xsd_term(lexical, name) END;
END $$;

CREATE FUNCTION rdf_now() RETURNS text STABLE
RETURN rdf_xsd_term(to_char(timezone(interval '0', now()), 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"'), 'dateTime');

CREATE FUNCTION rdf_is_duration(lexical text, name text) RETURNS boolean IMMUTABLE
RETURN length(lexical) <= 1000 AND right(lexical, 1) NOT IN ('P', 'T') AND CASE name
  WHEN 'duration' THEN lexical ~ '^-?P(?:[0-9]+Y)?(?:[0-9]+M)?(?:[0-9]+D)?(?:T(?:[0-9]+H)?(?:[0-9]+M)?(?:[0-9]+(?:[.][0-9]+)?S)?)?$'
  WHEN 'yearMonthDuration' THEN lexical ~ '^-?P(?:[0-9]+Y)?(?:[0-9]+M)?$'
  WHEN 'dayTimeDuration' THEN lexical ~ '^-?P(?:[0-9]+D)?(?:T(?:[0-9]+H)?(?:[0-9]+M)?(?:[0-9]+(?:[.][0-9]+)?S)?)?$'
  ELSE false
END;

-- The number before a letter, in the half of a valid duration before or after its T.
CREATE FUNCTION rdf_duration_field(half text, letter text) RETURNS numeric IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE WHEN strpos(half, letter) = 0 THEN 0
    ELSE split_part(translate(split_part(half, letter, 1), 'YMH', 'PPP'), 'P', -1)::numeric END;
END $$;

CREATE FUNCTION rdf_parse_duration(term text) RETURNS rdf__duration IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  lexical CONSTANT text := split_part(term, '"', 2);
  days CONSTANT text := split_part(lexical, 'T', 1);
  clock CONSTANT text := split_part(lexical, 'T', 2);
  direction CONSTANT integer := CASE WHEN starts_with(lexical, '-') THEN -1 ELSE 1 END;
  d rdf__duration;
BEGIN
  d.name := rdf_xsd_name(term);
  IF NOT rdf_is_duration(lexical, d.name) THEN
    RETURN NULL;
  END IF;
  d.months := direction * (12 * rdf_duration_field(days, 'Y') + rdf_duration_field(days, 'M'));
  d.seconds := direction * (86400 * rdf_duration_field(days, 'D') + 3600 * rdf_duration_field(clock, 'H')
    + 60 * rdf_duration_field(clock, 'M') + trunc(rdf_duration_field(clock, 'S'), 6));
  RETURN d;
END $$;

-- In seconds, with months of the mean length, for ORDER BY.
CREATE FUNCTION rdf_mean_length(d rdf__duration) RETURNS numeric IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN d.months * 2629746 + d.seconds;
END $$;

CREATE FUNCTION rdf_duration_part(amount numeric, letter text) RETURNS text IMMUTABLE
RETURN coalesce(trim_scale(abs(nullif(amount, 0)))::text || letter, '');

-- The canonical form. No duration has months and seconds of opposite signs.
CREATE FUNCTION rdf_duration_term(months numeric, seconds numeric, name text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  days CONSTANT text := rdf_duration_part(div(months, 12), 'Y') || rdf_duration_part(months % 12, 'M')
    || rdf_duration_part(div(seconds, 86400), 'D');
  clock CONSTANT text := rdf_duration_part(div(seconds % 86400, 3600), 'H') || rdf_duration_part(div(seconds % 3600, 60), 'M')
    || rdf_duration_part(seconds % 60, 'S');
  lexical CONSTANT text := CASE WHEN months < 0 OR seconds < 0 THEN '-P' ELSE 'P' END || CASE
    WHEN clock <> '' THEN days || 'T' || clock
    WHEN days <> '' THEN days
    WHEN name = 'yearMonthDuration' THEN '0M'
    ELSE 'T0S'
  END;
BEGIN
  RETURN CASE WHEN sign(months) * sign(seconds) >= 0 AND length(lexical) <= 1000 THEN rdf_xsd_term(lexical, name) END;
END $$;

CREATE FUNCTION rdf_seconds_term(seconds numeric) RETURNS text IMMUTABLE
RETURN rdf_duration_term(0, seconds, 'dayTimeDuration');

CREATE FUNCTION rdf_timezone(term text) RETURNS text IMMUTABLE
RETURN rdf_seconds_term(60 * rdf_zone_minutes(nullif(rdf_tz(term), '')));

-- The months come first, and a day past the end of its month becomes the last one.
CREATE FUNCTION rdf_shift(m rdf__moment, months numeric, seconds numeric) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  days CONSTANT numeric := div(seconds, 86400);
BEGIN
  m.cycles := m.cycles + div(months, 4800) + div(days, 146097);
  m.clock := m.clock + make_interval(months => (months % 4800)::integer)
    + make_interval(days => (days % 146097)::integer, secs => (seconds % 86400)::float8);
  RETURN CASE WHEN m.kind IN ('dateTime', 'date') OR m.kind = 'time' AND months = 0 THEN rdf_moment_term(m, m.kind) END;
END $$;

-- The operator is + or -.
CREATE FUNCTION rdf_calculate_times(a text, op text, b text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  direction CONSTANT integer := CASE op WHEN '+' THEN 1 ELSE -1 END;
  m CONSTANT rdf__moment := rdf_parse_moment(a);
  n CONSTANT rdf__moment := rdf_parse_moment(b);
  d CONSTANT rdf__duration := rdf_parse_duration(a);
  e CONSTANT rdf__duration := rdf_parse_duration(b);
BEGIN
  RETURN coalesce(
    rdf_shift(m, direction * e.months, direction * e.seconds),
    rdf_duration_term(d.months + direction * e.months, d.seconds + direction * e.seconds,
      CASE WHEN d.name = e.name THEN d.name ELSE 'duration' END),
    CASE
      WHEN op = '+' THEN rdf_shift(n, d.months, d.seconds)
      WHEN m.kind = n.kind AND m.kind IN ('dateTime', 'date', 'time') THEN rdf_seconds_term(rdf_moment_epoch(m) - rdf_moment_epoch(n))
    END);
END $$;

-- For operands that may be numbers too.
CREATE FUNCTION rdf_calculate_terms(a text, op text, b text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN coalesce(rdf_number_term(rdf_calculate(rdf_parse_number(a), op, rdf_parse_number(b))), rdf_calculate_times(a, op, b));
END $$;
