-- Writes through the view. Rows wait in rdf__pending until their statement ends, and are then written at once.
CREATE SEQUENCE rdf__batch;
CREATE UNLOGGED TABLE rdf__pending (batch bigint, added boolean, s text COLLATE "C", p text COLLATE "C", o text COLLATE "C");
CREATE INDEX rdf__pending_by_batch ON rdf__pending (batch);

CREATE FUNCTION rdf__begin() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
  PERFORM rdf__lock();
  RETURN NULL;
END $$;

CREATE FUNCTION rdf__note() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
  IF TG_OP <> 'INSERT' THEN
    INSERT INTO rdf__pending SELECT last_value, false, OLD.s, OLD.p, OLD.o FROM rdf__batch;
  END IF;
  IF TG_OP = 'DELETE' THEN
    RETURN OLD;
  END IF;
  NEW.s := rdf__term(NEW.s);
  NEW.p := rdf__term(NEW.p);
  NEW.o := rdf__term(NEW.o);
  IF starts_with(NEW.s, '"') THEN
    RAISE invalid_text_representation USING MESSAGE = 'a subject must be an IRI or a blank node: ' || left(NEW.s, 200);
  ELSIF NOT starts_with(NEW.p, '<') THEN
    RAISE invalid_text_representation USING MESSAGE = 'a predicate must be an IRI: ' || left(NEW.p, 200);
  END IF;
  INSERT INTO rdf__pending SELECT last_value, true, NEW.s, NEW.p, NEW.o FROM rdf__batch;
  RETURN NEW;
END $$;

CREATE FUNCTION rdf__end() RETURNS trigger LANGUAGE plpgsql
{settings} AS $$
DECLARE
  _batch CONSTANT bigint := (SELECT last_value FROM rdf__batch);
  _fresh integer[];
  _terms text[];
  _given record;
  _axiom text;
BEGIN
  PERFORM nextval('rdf__batch');
  SELECT array_agg(id), array_agg(term) INTO _fresh, _terms FROM (
    SELECT ((SELECT max(id) FROM {terms}) + row_number() OVER ())::integer AS id, term
    FROM (SELECT DISTINCT unnest(ARRAY[s, p, o]) AS term FROM rdf__pending WHERE batch = _batch AND added) _named
    WHERE NOT EXISTS (SELECT FROM {terms} _term WHERE _term.term = _named.term OFFSET 0)
  ) _new;
  IF _fresh IS NOT NULL THEN
    PERFORM rdf__write(_fresh, _terms, '{}', '{}', '{}', '{}', '{}', '{}', '{}');
  END IF;
  -- A triple that is both removed and added stays.
  WITH _pending AS (DELETE FROM rdf__pending WHERE batch = _batch RETURNING *)
  SELECT array_agg(added) AS added, array_agg((SELECT id FROM {terms} WHERE term = _triple.s)) AS s,
    array_agg((SELECT id FROM {terms} WHERE term = _triple.p)) AS p, array_agg((SELECT id FROM {terms} WHERE term = _triple.o)) AS o
  INTO _given FROM (SELECT bool_or(added) AS added, s, p, o FROM _pending GROUP BY s, p, o) _triple;
{steps}
  PERFORM rdf__write('{}', '{}', _fresh,
    array_agg(s) FILTER (WHERE NOT added), array_agg(p) FILTER (WHERE NOT added), array_agg(o) FILTER (WHERE NOT added),
    array_agg(s) FILTER (WHERE added), array_agg(p) FILTER (WHERE added), array_agg(o) FILTER (WHERE added))
  FROM unnest(_given.added, _given.s, _given.p, _given.o) _triple (added, s, p, o) HAVING count(*) > 0;
  RETURN NULL;
END $$;

CREATE TRIGGER rdf__begin BEFORE INSERT OR UPDATE OR DELETE ON statements EXECUTE FUNCTION rdf__begin();
CREATE TRIGGER rdf__note INSTEAD OF INSERT OR UPDATE OR DELETE ON statements FOR EACH ROW EXECUTE FUNCTION rdf__note();
CREATE TRIGGER rdf__end AFTER INSERT OR UPDATE OR DELETE ON statements EXECUTE FUNCTION rdf__end();
