-- Between a term's spelling in N-Triples and its text.
--
-- Text cannot hold U+0000, so U+0000, U+0001 and U+0002 are each written as four
-- characters: some U+0001 and then some U+0002. Text written so compares, is
-- searched and concatenates as the true text does.

CREATE FUNCTION rdf_character(code integer) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN code < 3 THEN repeat(chr(1), 3 - code) || repeat(chr(2), 1 + code) ELSE chr(code) END;

CREATE FUNCTION rdf_unescape(spelled text) RETURNS text IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
DECLARE
  pieces text[];
BEGIN
  spelled := replace(spelled, E'\\\\', E'\\u005C');
  spelled := replace(replace(replace(spelled, E'\\"', '"'), E'\\n', E'\n'), E'\\r', E'\r');
  spelled := replace(replace(replace(spelled, E'\\t', E'\t'), E'\\b', E'\b'), E'\\f', E'\f');
  pieces := string_to_array(spelled, E'\\u00');
  FOR i IN 2 .. cardinality(pieces) LOOP
    pieces[i] := rdf_character(get_byte(decode(left(pieces[i], 2), 'hex'), 0)) || substr(pieces[i], 3);
  END LOOP;
  RETURN array_to_string(pieces, '');
END $$;

-- Writes as \u00XX the control characters, and the others that are listed.
CREATE FUNCTION rdf_escape_codes(plain text, others text) RETURNS text IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
DECLARE
  other text;
BEGIN
  FOREACH other IN ARRAY string_to_array(others, NULL) LOOP
    plain := replace(plain, other, E'\\u00' || upper(to_hex(ascii(other)) COLLATE "C"));
  END LOOP;
  IF plain ~ E'[\x01-\x1F]' THEN
    FOR code IN 0 .. 31 LOOP
      plain := replace(plain, rdf_character(code), E'\\u' || upper(lpad(to_hex(code), 4, '0') COLLATE "C"));
    END LOOP;
  END IF;
  RETURN plain;
END $$;

CREATE FUNCTION rdf_string_term(plain text) RETURNS text IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
BEGIN
  IF plain ~ E'[\x01-\x1F"\\\\\x7F]' THEN
    plain := replace(replace(plain, E'\\', E'\\\\'), '"', E'\\"');
    plain := replace(replace(replace(plain, E'\n', E'\\n'), E'\r', E'\\r'), E'\t', E'\\t');
    plain := rdf_escape_codes(replace(replace(plain, E'\b', E'\\b'), E'\f', E'\\f'), chr(127));
  END IF;
  RETURN '"' || plain || '"';
END $$;

CREATE FUNCTION rdf_iri_term(iri text) RETURNS text IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
BEGIN
  IF iri ~ E'[\x01- <>"{}|^`\\\\]' THEN
    iri := rdf_escape_codes(iri, E'\\ <>"{}|^`');
  END IF;
  RETURN '<' || iri || '>';
END $$;

-- What follows a literal's closing quote: nothing, @tag or ^^<datatype>.
CREATE FUNCTION rdf_suffix(literal text) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN split_part(literal, '"', -1);

CREATE FUNCTION rdf_lexical(literal text) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN strpos(literal, E'\\') = 0 THEN split_part(literal, '"', 2)
  ELSE rdf_unescape(left(substr(literal, 2), -1 - length(rdf_suffix(literal)))) END;

CREATE FUNCTION rdf_str(term text) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN CASE left(term, 1)
  WHEN '"' THEN rdf_lexical(term)
  WHEN '<' THEN CASE WHEN strpos(term, E'\\') = 0 THEN btrim(term, '<>') ELSE rdf_unescape(btrim(term, '<>')) END
END;

-- The true text in UTF-8.
CREATE FUNCTION rdf_bytes(plain text) RETURNS bytea IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
BEGIN
  IF strpos(plain, chr(1)) = 0 THEN
    RETURN convert_to(plain, 'UTF8');
  END IF;
  RETURN (
    SELECT string_agg(CASE WHEN length(c) = 4 THEN set_byte('?', 0, strpos(reverse(c), chr(1)) - 2) ELSE convert_to(c, 'UTF8') END, '' ORDER BY n)
    FROM unnest(rdf_characters(plain)) WITH ORDINALITY AS characters (c, n));
END $$;

CREATE FUNCTION rdf_characters(plain text) RETURNS text[] IMMUTABLE STRICT PARALLEL SAFE
RETURN ARRAY(SELECT (regexp_matches(plain, E'\x01+\x02+|.', 'g'))[1]);
