-- Functions of text. One whose name ends in _term takes a string's term instead,
-- and keeps its language tag.

CREATE FUNCTION rdf_retag(plain text, source text) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN rdf_string_term(plain) || rdf_suffix(source);

CREATE FUNCTION rdf_length(plain text) RETURNS bigint IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE WHEN strpos(plain, chr(1)) = 0 THEN length(plain) ELSE cardinality(rdf_characters(plain)) END;
END $$;

-- The characters at positions from start to just before stop.
CREATE FUNCTION rdf_slice(plain text, start float8, stop float8) RETURNS text IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
DECLARE
  first CONSTANT integer := least(greatest(start, 1), octet_length(plain) + 1);
  last CONSTANT integer := least(greatest(stop, first), octet_length(plain) + 1) - 1;
BEGIN
  RETURN CASE
    WHEN start = 'NaN' OR stop = 'NaN' THEN ''
    WHEN strpos(plain, chr(1)) = 0 THEN substr(plain, first, last - first + 1)
    ELSE array_to_string((rdf_characters(plain))[first:last], '')
  END;
END $$;

CREATE FUNCTION rdf_substring(plain text, start float8, count float8) RETURNS text IMMUTABLE
RETURN rdf_slice(plain, rdf_unary_double('round', start),
  rdf_calculate_doubles(rdf_unary_double('round', start), '+', rdf_unary_double('round', count)));

CREATE FUNCTION rdf_substring_term(term text, start float8, count float8) RETURNS text IMMUTABLE
RETURN rdf_retag(rdf_substring(rdf_lexical(term), start, count), term);

CREATE FUNCTION rdf_tail(plain text, start float8) RETURNS text IMMUTABLE
RETURN rdf_slice(plain, rdf_unary_double('round', start), 'Infinity');

CREATE FUNCTION rdf_tail_term(term text, start float8) RETURNS text IMMUTABLE
RETURN rdf_retag(rdf_tail(rdf_lexical(term), start), term);

CREATE FUNCTION rdf_map_characters(plain text, mapping jsonb) RETURNS text IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
BEGIN
  RETURN array_to_string(ARRAY(SELECT coalesce(mapping ->> c, c) FROM string_to_table(plain, NULL) AS c), '');
END $$;

-- The tables are Unicode's simple case mappings.
CREATE FUNCTION rdf_upper(plain text) RETURNS text IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE WHEN octet_length(plain) = length(plain) THEN upper(plain COLLATE "C")
    ELSE rdf_map_characters(plain, '{upper case}') END;
END $$;

CREATE FUNCTION rdf_lower(plain text) RETURNS text IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE WHEN octet_length(plain) = length(plain) THEN lower(plain COLLATE "C")
    ELSE rdf_map_characters(plain, '{lower case}') END;
END $$;

CREATE FUNCTION rdf_upper_term(term text) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN rdf_retag(rdf_upper(rdf_lexical(term)), term);

CREATE FUNCTION rdf_lower_term(term text) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN rdf_retag(rdf_lower(rdf_lexical(term)), term);

-- The pattern and the replacement are in PostgreSQL's syntax.
CREATE FUNCTION rdf_replace(plain text, pattern text, replacement text) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN regexp_replace(plain, pattern, replacement, 'g');

CREATE FUNCTION rdf_replace_term(term text, pattern text, replacement text) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN rdf_retag(rdf_replace(rdf_lexical(term), pattern, replacement), term);

-- Turns XPath's replacement into PostgreSQL's, for a pattern of at most nine
-- groups; NULL if it is not valid.
CREATE FUNCTION rdf_replacement(replacement text, groups integer) RETURNS text IMMUTABLE STRICT PARALLEL SAFE
RETURN CASE WHEN replacement ~ E'^(?:[^\\\\$]|\\\\[\\\\$]|[$][0-9])*$' THEN array_to_string(ARRAY(
  SELECT CASE
    WHEN token[1] IS NULL THEN replace(token[2], E'\\$', '$')
    WHEN token[1] = '0' THEN E'\\&'
    WHEN token[1]::integer <= groups THEN E'\\' || token[1]
  END
  FROM regexp_matches(replacement, E'[$]0*([0-9])|(\\\\.|[^\\\\$]+)', 'g') AS token), '') END;

CREATE FUNCTION rdf_contains(whole text, part text) RETURNS boolean IMMUTABLE PARALLEL SAFE
RETURN strpos(whole, part) > 0;

CREATE FUNCTION rdf_ends_with(whole text, part text) RETURNS boolean IMMUTABLE PARALLEL SAFE
RETURN right(whole, length(part)) = part;

CREATE FUNCTION rdf_before(whole text, part text) RETURNS text IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
BEGIN
  RETURN left(whole, greatest(strpos(whole, part) - 1, 0));
END $$;

CREATE FUNCTION rdf_after(whole text, part text) RETURNS text IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
BEGIN
  RETURN coalesce(substr(whole, nullif(strpos(whole, part), 0) + length(part)), '');
END $$;

CREATE FUNCTION rdf_is_text(term text) RETURNS boolean IMMUTABLE PARALLEL SAFE
RETURN starts_with(term, '"') AND right(term, 1) <> '>';

CREATE FUNCTION rdf_text(term text) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN rdf_is_text(term) THEN rdf_lexical(term) END;

CREATE FUNCTION rdf_plain_text(term text) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN right(term, 1) = '"' THEN rdf_lexical(term) END;

-- Whether one term may be sought in another.
CREATE FUNCTION rdf_are_compatible(whole text, part text) RETURNS boolean IMMUTABLE PARALLEL SAFE
RETURN rdf_is_text(whole) AND rdf_suffix(part) IN ('', rdf_suffix(whole));

-- Applies the function with a name to two terms.
CREATE FUNCTION rdf_search(name text, whole text, part text) RETURNS boolean IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE WHEN rdf_are_compatible(whole, part) THEN CASE name
    WHEN 'starts_with' THEN starts_with(rdf_lexical(whole), rdf_lexical(part))
    WHEN 'rdf_ends_with' THEN rdf_ends_with(rdf_lexical(whole), rdf_lexical(part))
    WHEN 'rdf_contains' THEN rdf_contains(rdf_lexical(whole), rdf_lexical(part))
  END END;
END $$;

-- Applies the function with a name to two terms.
CREATE FUNCTION rdf_split(name text, whole text, part text) RETURNS text IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE WHEN rdf_are_compatible(whole, part) THEN CASE
    WHEN NOT rdf_contains(rdf_lexical(whole), rdf_lexical(part)) THEN '""'
    WHEN name = 'rdf_before' THEN rdf_retag(rdf_before(rdf_lexical(whole), rdf_lexical(part)), whole)
    WHEN name = 'rdf_after' THEN rdf_retag(rdf_after(rdf_lexical(whole), rdf_lexical(part)), whole)
  END END;
END $$;

-- The result has a language tag if all the terms have the same one.
CREATE FUNCTION rdf_concat(terms text[]) RETURNS text IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
DECLARE
  term text;
  joined text := '';
  tag text := rdf_suffix(terms[1]);
BEGIN
  FOREACH term IN ARRAY terms LOOP
    joined := joined || rdf_text(term);
    tag := CASE rdf_suffix(term) WHEN tag THEN tag ELSE '' END;
  END LOOP;
  RETURN rdf_string_term(joined) || tag;
END $$;

CREATE FUNCTION rdf_group_concat(terms text[], separator text) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN (
  SELECT CASE WHEN count(*) = count(plain) THEN coalesce(string_agg(plain, separator), '') END
  FROM unnest(terms) AS term, rdf_str(term) AS plain);

-- Basic filtering, by section 3.3.1 of RFC 4647.
CREATE FUNCTION rdf_lang_matches(tag text, range text) RETURNS boolean IMMUTABLE PARALLEL SAFE
RETURN CASE range WHEN '*' THEN tag <> ''
  ELSE starts_with(lower(tag COLLATE "C") || '-', lower(range COLLATE "C") || '-') END;

CREATE FUNCTION rdf_encode_for_uri(plain text) RETURNS text IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
BEGIN
  RETURN array_to_string(ARRAY(
    SELECT run[1] || regexp_replace(upper(encode(rdf_bytes(run[2]), 'hex') COLLATE "C"), '..', E'%\\&', 'g')
    FROM regexp_matches(plain, '([A-Za-z0-9._~-]*)([^A-Za-z0-9._~-]*)', 'g') AS run), '');
END $$;
