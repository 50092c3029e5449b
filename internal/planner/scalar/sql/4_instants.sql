-- Dates and dateTimes. But for rdf_zone, a function of a term gives NULL for any
-- other kind.

-- The time zone at the end of any literal: Z, an offset or ''.
CREATE FUNCTION rdf_zone(term text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  ending CONSTANT text := right(split_part(term, '"', 2), 6);
BEGIN
  RETURN CASE WHEN right(ending, 1) = 'Z' THEN 'Z' WHEN ending ~ '^[+-][0-9][0-9]:[0-9][0-9]$' THEN ending ELSE '' END;
END $$;

CREATE FUNCTION rdf_tz(term text) RETURNS text IMMUTABLE
RETURN CASE WHEN rdf_kind(term) IN ('dateTime', 'date') THEN rdf_zone(term) END;

CREATE FUNCTION rdf_zone_minutes(zone text) RETURNS integer IMMUTABLE
RETURN CASE WHEN zone IN ('', 'Z') THEN 0 ELSE left(zone, 3)::integer * 60 + (left(zone, 1) || right(zone, 2))::integer END;

-- Cut to microseconds, where PostgreSQL would round.
CREATE FUNCTION rdf_instant(term text) RETURNS timestamptz IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  zone CONSTANT text := rdf_tz(term);
  lexical CONSTANT text := split_part(term, '"', 2);
BEGIN
  RETURN timezone(make_interval(mins => rdf_zone_minutes(zone)), CASE WHEN zone IS NOT NULL THEN
    left(lexical, least(length(lexical) - length(zone), length('YYYY-MM-DDThh:mm:ss.ffffff')))::timestamp END);
END $$;

-- A field of an instant on the clock of the term that it comes from.
CREATE FUNCTION rdf_local_field(instant timestamptz, term text, field text) RETURNS bigint IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  zone CONSTANT text := rdf_zone(term);
BEGIN
  RETURN date_part(field, timezone(make_interval(mins => rdf_zone_minutes(zone)), instant));
END $$;

CREATE FUNCTION rdf_clock_field(term text, field text) RETURNS bigint IMMUTABLE
RETURN rdf_local_field(rdf_instant(term), term, field);

CREATE FUNCTION rdf_seconds(term text) RETURNS numeric IMMUTABLE
RETURN CASE WHEN rdf_xsd_name(term) = 'dateTime' THEN rdf_clock_field(term, 'microseconds') * 0.000001 END;

CREATE FUNCTION rdf_timezone(term text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  minutes CONSTANT integer := rdf_zone_minutes(nullif(rdf_tz(term), ''));
BEGIN
  RETURN rdf_xsd_term(
    CASE WHEN minutes < 0 THEN '-PT' WHEN minutes > 0 THEN 'PT' WHEN minutes = 0 THEN 'PT0S' END
      || coalesce(nullif(abs(minutes) / 60, 0) || 'H', '') || coalesce(nullif(abs(minutes) % 60, 0) || 'M', ''),
    'dayTimeDuration');
END $$;

CREATE FUNCTION rdf_now() RETURNS text STABLE
RETURN rdf_xsd_term(to_char(timezone(interval '0', now()), 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"'), 'dateTime');
