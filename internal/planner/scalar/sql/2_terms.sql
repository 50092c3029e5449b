-- The kinds of term, and their parts.

-- The local name of a literal's datatype, if that is one of XML Schema's.
CREATE FUNCTION rdf_xsd_name(literal text) RETURNS text IMMUTABLE
RETURN CASE WHEN starts_with(rdf_suffix(literal), '^^<http://www.w3.org/2001/XMLSchema#')
  THEN left(substr(rdf_suffix(literal), 37), -1) END;

-- The lexical form must need no escapes.
CREATE FUNCTION rdf_xsd_term(lexical text, name text) RETURNS text IMMUTABLE
RETURN '"' || lexical || '"^^<http://www.w3.org/2001/XMLSchema#' || name || '>';

CREATE FUNCTION rdf_integer_range(name text) RETURNS numrange IMMUTABLE
RETURN CASE name
  WHEN 'integer' THEN numrange '(,)'
  WHEN 'nonNegativeInteger' THEN '[0,)'
  WHEN 'positiveInteger' THEN '[1,)'
  WHEN 'nonPositiveInteger' THEN '(,0]'
  WHEN 'negativeInteger' THEN '(,-1]'
  WHEN 'long' THEN '[-9223372036854775808,9223372036854775807]'
  WHEN 'int' THEN '[-2147483648,2147483647]'
  WHEN 'short' THEN '[-32768,32767]'
  WHEN 'byte' THEN '[-128,127]'
  WHEN 'unsignedLong' THEN '[0,18446744073709551615]'
  WHEN 'unsignedInt' THEN '[0,4294967295]'
  WHEN 'unsignedShort' THEN '[0,65535]'
  WHEN 'unsignedByte' THEN '[0,255]'
END;

-- Whether a number or a boolean is well formed; NULL for any other datatype.
CREATE FUNCTION rdf_is_well_formed(lexical text, name text) RETURNS boolean IMMUTABLE
RETURN CASE
  WHEN name = 'boolean' THEN lexical IN ('true', 'false', '1', '0')
  WHEN name = 'decimal' THEN lexical ~ '^[+-]?(?:[0-9]+[.]?[0-9]*|[.][0-9]+)$'
  WHEN name IN ('float', 'double') THEN lexical ~ '^(?:[+-]?(?:[0-9]+[.]?[0-9]*|[.][0-9]+)(?:[eE][+-]?[0-9]+)?|[+-]?INF|NaN)$'
  WHEN rdf_integer_range(name) IS NOT NULL THEN lexical ~ '^[+-]?[0-9]+$'
END;

-- The kind of a literal that has a datatype. No valid lexical form has an escape.
CREATE FUNCTION rdf_typed_kind(literal text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  lexical CONSTANT text := split_part(literal, '"', 2);
  name CONSTANT text := rdf_xsd_name(literal);
BEGIN
  IF name IN ('dateTime', 'dateTimeStamp', 'date', 'gYearMonth', 'gYear', 'gMonthDay', 'gMonth', 'gDay', 'time') THEN
    RETURN coalesce((rdf_parse_moment(literal)).kind, 'other');
  ELSIF name IN ('duration', 'yearMonthDuration', 'dayTimeDuration') THEN
    RETURN CASE WHEN rdf_is_duration(lexical, name) THEN 'duration' ELSE 'other' END;
  ELSIF length(lexical) > 1000 OR rdf_is_well_formed(lexical, name) IS NOT TRUE THEN
    RETURN 'other';
  ELSIF name IN ('integer', 'decimal', 'float', 'double', 'boolean') THEN
    RETURN name;
  END IF;
  RETURN CASE WHEN rdf_integer_range(name) @> lexical::numeric THEN 'integer' ELSE 'other' END;
END $$;

CREATE FUNCTION rdf_kind(term text) RETURNS text IMMUTABLE
RETURN CASE
  WHEN starts_with(term, '<') THEN 'iri'
  WHEN starts_with(term, '_') THEN 'blank'
  WHEN right(term, 1) = '"' THEN 'string'
  WHEN right(term, 1) <> '>' THEN 'langString'
  ELSE rdf_typed_kind(term)
END;

CREATE FUNCTION rdf_only(term text, kinds text[]) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE WHEN rdf_kind(term) = ANY (kinds) THEN term END;
END $$;

CREATE FUNCTION rdf_if(condition boolean, chosen anyelement, otherwise anyelement) RETURNS anyelement IMMUTABLE LANGUAGE sql AS $$
  -- Once this is inlined, Citus cannot print a CASE on a boolean for its workers.
  SELECT CASE condition::integer WHEN 1 THEN chosen WHEN 0 THEN otherwise END
$$;

CREATE FUNCTION rdf_boolean(term text) RETURNS boolean IMMUTABLE
RETURN CASE term
  WHEN rdf_xsd_term('true', 'boolean') THEN true
  WHEN rdf_xsd_term('false', 'boolean') THEN false
  WHEN rdf_xsd_term('1', 'boolean') THEN true
  WHEN rdf_xsd_term('0', 'boolean') THEN false
END;

CREATE FUNCTION rdf_boolean_term(truth boolean) RETURNS text IMMUTABLE
RETURN rdf_xsd_term(truth::text, 'boolean');

CREATE FUNCTION rdf_lang(term text) RETURNS text IMMUTABLE
RETURN CASE WHEN starts_with(term, '"') THEN
  CASE WHEN right(term, 1) = '>' THEN '' ELSE substr(rdf_suffix(term), 2) END
END;

CREATE FUNCTION rdf_datatype(term text) RETURNS text IMMUTABLE
RETURN CASE WHEN starts_with(term, '"') THEN
  CASE right(term, 1)
    WHEN '"' THEN '<http://www.w3.org/2001/XMLSchema#string>'
    WHEN '>' THEN substr(rdf_suffix(term), 3)
    ELSE '<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>'
  END
END;

CREATE FUNCTION rdf_strdt(lexical text, datatype text) RETURNS text IMMUTABLE
RETURN rdf_string_term(lexical) || CASE datatype
  WHEN '<http://www.w3.org/2001/XMLSchema#string>' THEN ''
  WHEN '<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>' THEN NULL
  ELSE '^^' || datatype
END;

CREATE FUNCTION rdf_strlang(plain text, tag text) RETURNS text IMMUTABLE
RETURN CASE WHEN tag ~ '^[a-zA-Z]+(?:-[a-zA-Z0-9]+)*$' THEN rdf_string_term(plain) || '@' || lower(tag COLLATE "C") END;

CREATE FUNCTION rdf_struuid() RETURNS text VOLATILE
RETURN gen_random_uuid()::text;

CREATE FUNCTION rdf_uuid() RETURNS text VOLATILE
RETURN '<urn:uuid:' || rdf_struuid() || '>';

CREATE FUNCTION rdf_new_blank() RETURNS text VOLATILE
RETURN '_:new' || replace(rdf_struuid(), '-', '');

CREATE FUNCTION rdf_named_blank(name text, solution bigint) RETURNS text IMMUTABLE
RETURN '_:named' || solution::text || 'x' || encode(rdf_bytes(name), 'hex');

-- Section 5.2.4 of RFC 3986.
CREATE FUNCTION rdf_remove_dots(path text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  kept text := '';
  segment text;
BEGIN
  WHILE path <> '' LOOP
    segment := substring(path FROM '^/?[^/]*');
    path := substr(path, length(segment) + 1);
    IF segment IN ('.', '..') THEN
      path := substr(path, 2);
    ELSIF segment IN ('/.', '/..') THEN
      path := coalesce(nullif(path, ''), '/');
      kept := CASE segment WHEN '/.' THEN kept ELSE regexp_replace(kept, '/?[^/]*$', '') END;
    ELSE
      kept := kept || segment;
    END IF;
  END LOOP;
  RETURN kept;
END $$;

-- The term for a reference read against a base, by section 5.2 of RFC 3986.
CREATE FUNCTION rdf_resolve(reference text, base text) RETURNS text IMMUTABLE STRICT LANGUAGE plpgsql AS $$
DECLARE
  scheme CONSTANT text := '[A-Za-z][A-Za-z0-9+.-]*:';
  -- 1: scheme, 2: authority, 3: path, 4: query, 5: fragment
  parts CONSTANT text := '^(' || scheme || '|)(//[^/?#]*|)([^?#]*)([^#]*)(.*)$';
  b text[];
  r text[];
BEGIN
  IF reference ~ ('^' || scheme) THEN
    RETURN rdf_iri_term(reference);
  END IF;
  b := regexp_match(base, parts);
  r := regexp_match(reference, parts);
  IF b[1] = '' THEN
    RETURN NULL;
  END IF;
  RETURN rdf_iri_term(b[1] || CASE
    WHEN r[2] <> '' THEN r[2] || rdf_remove_dots(r[3]) || r[4]
    WHEN r[3] = '' THEN b[2] || b[3] || coalesce(nullif(r[4], ''), b[4])
    WHEN starts_with(r[3], '/') THEN b[2] || rdf_remove_dots(r[3]) || r[4]
    WHEN b[2] <> '' AND b[3] = '' THEN b[2] || rdf_remove_dots('/' || r[3]) || r[4]
    ELSE b[2] || rdf_remove_dots(regexp_replace(b[3], '[^/]*$', '') || r[3]) || r[4]
  END || r[5]);
END $$;

CREATE FUNCTION rdf_iri(term text, base text) RETURNS text IMMUTABLE
RETURN CASE rdf_kind(term) WHEN 'iri' THEN term WHEN 'string' THEN rdf_resolve(rdf_lexical(term), base) END;
