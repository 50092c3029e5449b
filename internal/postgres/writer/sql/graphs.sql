-- Named graphs are recorded as further triples, which only rdf__triples shows.
ALTER VIEW statements RENAME TO rdf__triples;
CREATE VIEW statements AS SELECT * FROM rdf__triples WHERE p <> ALL ({hidden});

-- The node that lists a triple's graphs, if those are not all of its subject's.
CREATE FUNCTION rdf__statement(_s text, _p text, _o text) RETURNS text LANGUAGE plpgsql STABLE SET search_path FROM CURRENT AS $$
BEGIN
  RETURN concat_ws('.', '_:stated', (SELECT id FROM {terms} WHERE term = _s), (SELECT id FROM {terms} WHERE term = _p), (SELECT id FROM {terms} WHERE term = _o));
END $$;

CREATE FUNCTION rdf__graphs(_s text, _p text, _o text) RETURNS text[] LANGUAGE plpgsql STABLE SET search_path FROM CURRENT SET jit = off AS $$
DECLARE
  _node CONSTANT text := rdf__statement(_s, _p, _o);
BEGIN
  IF EXISTS (SELECT FROM {terms} WHERE term = _node) THEN
    IF EXISTS (SELECT FROM rdf__triples WHERE s = _node) THEN
      RETURN ARRAY(SELECT o FROM rdf__triples WHERE s = _node AND p = {in});
    END IF;
  END IF;
  RETURN ARRAY(SELECT o FROM rdf__triples WHERE s = _s AND p = {graph});
END $$;

CREATE VIEW quads (s, p, o, g) AS
SELECT s, p, o, nullif(_g, {default}) COLLATE "C" FROM statements LEFT JOIN LATERAL unnest(rdf__graphs(s, p, o)) _g ON true;

CREATE TYPE rdf__triple AS (s text COLLATE "C", p text COLLATE "C", o text COLLATE "C");

-- Where queries infer, a term that is no subject lies in the graphs that have it as an object.
CREATE FUNCTION rdf__as_object(_term text) RETURNS text[] LANGUAGE plpgsql SET search_path FROM CURRENT SET jit = off AS $$
BEGIN
  RETURN ARRAY(SELECT DISTINCT unnest(rdf__graphs(s, p, o)) FROM statements WHERE {infers} AND o = _term);
END $$;

-- Puts a triple in just these graphs, or removes it if they are NULL, and records its subject afresh.
CREATE FUNCTION rdf__place(_s text, _p text, _o text, _graphs text[]) RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT SET jit = off AS $$
DECLARE
  _all text[];
  _wanted rdf__triple[];
  _recorded rdf__triple[];
  _row record;
BEGIN
  IF _graphs IS NULL THEN
    DELETE FROM rdf__triples WHERE s = _s AND p = _p AND o = _o;
  ELSE
    INSERT INTO rdf__triples VALUES (_s, _p, _o);
  END IF;
  WITH _triple AS MATERIALIZED (
    SELECT p, o, CASE WHEN (p, o) = (_p, _o) THEN _graphs ELSE rdf__graphs(s, p, o) END AS graphs FROM statements WHERE s = _s
  ), _home AS MATERIALIZED (
    SELECT DISTINCT unnest(graphs) AS g FROM _triple
  ), _partial AS MATERIALIZED (
    SELECT rdf__statement(_s, p, o) AS node, * FROM _triple WHERE cardinality(graphs) < (SELECT count(*) FROM _home)
  )
  SELECT CASE WHEN EXISTS (SELECT FROM _triple) THEN ARRAY(SELECT g FROM _home) END, ARRAY(
    SELECT (node, _property, _value)::rdf__triple FROM _partial, LATERAL (
      VALUES ({subject}, _s), ({predicate}, p), ({object}, o) UNION ALL SELECT {in}, unnest(graphs)
    ) _part (_property, _value)
  ) INTO _all, _wanted;
  _wanted := _wanted || ARRAY(SELECT (_s, {graph}, unnest(coalesce(_all, rdf__as_object(_s))))::rdf__triple);
  _recorded := ARRAY(SELECT (s, p, o)::rdf__triple FROM rdf__triples WHERE s = _s AND p = {graph});
  FOR _row IN SELECT s FROM rdf__triples WHERE p = {subject} AND o = _s LOOP
    _recorded := _recorded || ARRAY(SELECT (s, p, o)::rdf__triple FROM rdf__triples WHERE s = _row.s);
  END LOOP;
  FOR _row IN SELECT * FROM unnest(_recorded) EXCEPT SELECT * FROM unnest(_wanted) LOOP
    DELETE FROM rdf__triples WHERE s = _row.s AND p = _row.p AND o = _row.o;
  END LOOP;
  IF NOT _recorded @> _wanted THEN
    INSERT INTO rdf__triples SELECT * FROM unnest(_wanted) EXCEPT SELECT * FROM unnest(_recorded);
  END IF;
END $$;

-- Adds a triple to a graph, or takes it from there. NULL is the default graph, and _everywhere all of them.
CREATE FUNCTION rdf__change(_added boolean, _s text, _p text, _o text, _g text, _everywhere boolean) RETURNS void
LANGUAGE plpgsql SET search_path FROM CURRENT SET jit = off AS $$
DECLARE
  _named CONSTANT text[] := CASE WHEN _g IS NULL THEN {defaults} ELSE ARRAY[_g] END;
  _graphs text[];
BEGIN
  IF EXISTS (SELECT FROM statements WHERE s = _s AND p = _p AND o = _o) THEN
    _graphs := rdf__graphs(_s, _p, _o);
  END IF;
  IF _added AND _graphs @> _named OR NOT _added AND _graphs IS NULL THEN
    RETURN;
  ELSIF _added THEN
    _graphs := coalesce(_graphs, '{}') || _named;
  ELSE
    _graphs := CASE WHEN NOT _everywhere THEN nullif(array_remove(_graphs, _named[1]), '{}') END;
  END IF;
  PERFORM rdf__place(_s, _p, _o, _graphs);
  IF _added AND _g IS NOT NULL AND NOT EXISTS (SELECT FROM rdf__triples WHERE s = _g AND p = {name}) THEN
    INSERT INTO rdf__triples VALUES (_g, {name}, _g);
  END IF;
  IF {infers} AND NOT starts_with(_o, '"') AND NOT EXISTS (SELECT FROM statements WHERE s = _o) THEN
    IF _added THEN
      INSERT INTO rdf__triples SELECT _o, {graph}, unnest(_named);
    ELSE
      _graphs := rdf__as_object(_o);
      DELETE FROM rdf__triples WHERE s = _o AND p = {graph} AND o <> ALL (_graphs);
    END IF;
  END IF;
END $$;

CREATE FUNCTION rdf__note_graph() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
DECLARE
  _quads CONSTANT boolean := TG_TABLE_NAME = 'quads';
  _g text;
BEGIN
  IF TG_OP = 'UPDATE' THEN
    RAISE feature_not_supported USING MESSAGE = 'UPDATE is not supported in a store with named graphs', HINT = 'Delete and insert.';
  ELSIF TG_OP = 'DELETE' THEN
    IF _quads THEN
      _g := OLD.g;
    END IF;
    PERFORM rdf__change(false, OLD.s, OLD.p, OLD.o, _g, NOT _quads);
    RETURN OLD;
  END IF;
  NEW.s := rdf__term(NEW.s);
  NEW.p := rdf__term(NEW.p);
  NEW.o := rdf__term(NEW.o);
  IF _quads THEN
    NEW.g := CASE WHEN NEW.g IS NOT NULL THEN rdf__term(NEW.g) END;
    _g := NEW.g;
  END IF;
  IF starts_with(_g, '"') THEN
    RAISE invalid_text_representation USING MESSAGE = 'a graph must be named by an IRI or a blank node: ' || left(_g, 200);
  ELSIF EXISTS (SELECT FROM unnest(ARRAY[NEW.s, NEW.p, NEW.o, _g]) _term WHERE _term = ANY ({hidden}) OR _term = {default} OR starts_with(_term, '_:stated.')) THEN
    RAISE reserved_name USING MESSAGE = 'a term is reserved for the record of named graphs: ' || left(concat_ws(' ', NEW.s, NEW.p, NEW.o, _g), 400);
  END IF;
  PERFORM rdf__change(true, NEW.s, NEW.p, NEW.o, _g, false);
  RETURN NEW;
END $$;

CREATE TRIGGER rdf__begin BEFORE INSERT OR UPDATE OR DELETE ON statements EXECUTE FUNCTION rdf__begin();
CREATE TRIGGER rdf__note INSTEAD OF INSERT OR UPDATE OR DELETE ON statements FOR EACH ROW EXECUTE FUNCTION rdf__note_graph();
CREATE TRIGGER rdf__begin BEFORE INSERT OR UPDATE OR DELETE ON quads EXECUTE FUNCTION rdf__begin();
CREATE TRIGGER rdf__note INSTEAD OF INSERT OR UPDATE OR DELETE ON quads FOR EACH ROW EXECUTE FUNCTION rdf__note_graph();
