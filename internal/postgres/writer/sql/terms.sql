-- Terms as the loader has them: their canonical spelling, their kind and their values.

-- Undoes the escapes of N-Triples, which must be well formed. Gives text as rdf_character
-- writes it, or NULL if an escape stands for no character.
CREATE FUNCTION rdf__unescape(spelled text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  piece text;
  pieces text[];
  code bigint;
  high bigint; -- the first half of a surrogate pair
BEGIN
  FOR piece IN SELECT (regexp_matches(spelled, E'\\\\u.{4}|\\\\U.{8}|\\\\.|[\x01\x02]|[^\\\\\x01\x02]+', 'g'))[1] LOOP
    code := CASE WHEN left(piece, 2) IN (E'\\u', E'\\U') THEN ('x' || lpad(substr(piece, 3), 16, '0'))::bit(64)::bigint END;
    IF (high IS NOT NULL) <> coalesce(code BETWEEN 56320 AND 57343, false) OR code > 1114111 THEN
      RETURN NULL;
    ELSIF code BETWEEN 55296 AND 56319 THEN
      high := code;
      CONTINUE;
    END IF;
    pieces := pieces || CASE
      WHEN high IS NOT NULL THEN chr((65536 + (high - 55296) * 1024 + code - 56320)::integer)
      WHEN code IS NOT NULL THEN rdf_character(code::integer)
      WHEN starts_with(piece, E'\\') THEN translate(substr(piece, 2), 'tbnrf', E'\t\b\n\r\f')
      WHEN ascii(piece) < 3 THEN rdf_character(ascii(piece))
      ELSE piece
    END;
    high := NULL;
  END LOOP;
  RETURN CASE WHEN high IS NULL THEN coalesce(array_to_string(pieces, ''), '') END;
END $$;

-- The canonical spelling of a term in N-Triples, or NULL if it is malformed.
CREATE FUNCTION rdf__canonical(spelled text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  escape CONSTANT text := E'\\\\u[0-9A-Fa-f]{4}|\\\\U[0-9A-Fa-f]{8}';
  letter CONSTANT text := E'A-Za-z0-9_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D'
    '\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF';
  mark CONSTANT text := E'\u00B7\u0300-\u036F\u203F\u2040-';
  term CONSTANT text COLLATE "C" := btrim(spelled, E' \t');
  plain text COLLATE "C";
  suffix text COLLATE "C";
BEGIN
  IF starts_with(term, '_') THEN
    RETURN CASE WHEN term ~ format('^_:[%1$s](?:[.%1$s%2$s]*[%1$s%2$s])?$', letter, mark) THEN term END;
  ELSIF term ~ (E'^<(?:[^\x01- <>\\\\]|' || escape || ')*>$') THEN
    plain := rdf__unescape(substr(left(term, -1), 2));
    RETURN CASE WHEN plain ~ '^[A-Za-z][A-Za-z0-9+.-]*:' THEN rdf_iri_term(plain) END;
  END IF;
  plain := substring(term FROM E'^"(?:[^"\\\\\n\r]|\\\\[tbnrf"''\\\\]|' || escape || ')*"');
  suffix := ltrim(substr(term, length(plain) + 1), E' \t');
  plain := rdf_string_term(rdf__unescape(substr(left(plain, -1), 2)));
  IF suffix = '' OR suffix ~ '^@[A-Za-z]+(?:-[A-Za-z0-9]+)*$' THEN
    RETURN plain || lower(suffix);
  ELSIF suffix ~ E'^\\^\\^[ \t]*<' THEN
    suffix := '^^' || rdf__canonical(substr(suffix, 3));
    RETURN plain || replace(suffix, '^^<http://www.w3.org/2001/XMLSchema#string>', '');
  END IF;
  RETURN NULL;
END $$;

-- The canonical spelling of a term, or an error. Most terms have it already.
CREATE FUNCTION rdf__term(spelled text) RETURNS text IMMUTABLE LANGUAGE plpgsql AS $$
DECLARE
  term text;
BEGIN
  IF spelled COLLATE "C" ~ E'^(?:<[A-Za-z][A-Za-z0-9+.-]*:[^\x01- <>"{}|^`\\\\]*>|"[^\x01-\x1F"\\\\\x7F]*"'
      '(?:@[a-z]+|\\^\\^<http://www[.]w3[.]org/2001/XMLSchema#(?:integer|decimal|double|date|dateTime)>)?)$' THEN
    RETURN spelled;
  END IF;
  term := rdf__canonical(spelled);
  IF term IS NULL THEN
    RAISE invalid_text_representation USING
      MESSAGE = 'not an RDF term in N-Triples spelling: ' || coalesce(left(spelled, 200), 'NULL'),
      HINT = 'Write <http://an/absolute/iri>, _:label, "text", "text"@en or "1"^^<http://a/datatype>.';
  END IF;
  RETURN term;
END $$;

-- Of a dateTime or a date of the years 1 to 9999.
CREATE FUNCTION rdf__instant(term text) RETURNS timestamptz IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE WHEN rdf_xsd_name(term) IN ('dateTime', 'dateTimeStamp', 'date') AND term COLLATE "C" ~ '^"(?!0000)[0-9]{4}-'
    THEN rdf_instant(rdf_parse_moment(term)) END;
END $$;

CREATE FUNCTION rdf__typed_kind(term text) RETURNS integer IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  kind text := rdf_typed_kind(term);
BEGIN
  IF kind IN ('dateTime', 'date') AND term COLLATE "C" !~ '^"(?!0000)[0-9]{4}-' THEN
    kind := 'distant ' || kind;
  END IF;
  RETURN 3 + array_position('{integer,decimal,float,double,boolean,dateTime,date,distant dateTime,distant date,'
    'gYearMonth,gYear,gMonthDay,gMonth,gDay,time,duration,other}'::text[], kind);
END $$;

-- The kind of a term as a number: 0 for an IRI, 1 for a blank node, 2 for a string and 3 for one with a language.
CREATE FUNCTION rdf__kind(term text) RETURNS integer IMMUTABLE
RETURN CASE left(term, 1) WHEN '<' THEN 0 WHEN '_' THEN 1 ELSE CASE right(term, 1) WHEN '"' THEN 2 WHEN '>' THEN rdf__typed_kind(term) ELSE 3 END END;

CREATE FUNCTION rdf__is_typed(term text) RETURNS boolean IMMUTABLE
RETURN left(term, 1) = '"' AND right(term, 1) = '>';

-- A decimal has no zeros at its end but one after the point.
CREATE FUNCTION rdf__exact(term text) RETURNS numeric IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  exact CONSTANT numeric := rdf_exact(term);
BEGIN
  RETURN CASE scale(exact) WHEN 0 THEN exact ELSE trim_scale(exact) + 0.0 END;
END $$;
