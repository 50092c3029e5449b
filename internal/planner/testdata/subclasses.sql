-- SELECT (COUNT(*) AS ?n) { ?b a/<http://www.w3.org/2000/01/rdf-schema#subClassOf>+ :Book }

-- vertical
--   project ?n  (rows=1)
--     extend ?n := ?.aggregate1  (rows=1)
--       group ?.aggregate1  (rows=1)
--         read ?b :type ?.step2=:Novel|:Atlas from triples  (rows=1206)
SELECT rdf_exact_term(q2._aggregate1) AS n
FROM (
  SELECT count(*) AS _aggregate1
  FROM triples AS t1
  WHERE t1.p = 9 /* #type */
    AND t1.o IN (1 /* #Novel */, 4 /* #Atlas */)
  GROUP BY ()
  OFFSET 0
) AS q2;
-- predicted: pages=10
-- measured: pages=10 rows=1 handled=1208

-- binary
--   project ?n  (rows=1)
--     extend ?n := ?.aggregate1  (rows=1)
--       group ?.aggregate1  (rows=1)
--         read ?b :type ?.step2=:Novel|:Atlas from type  (rows=1206)
SELECT rdf_exact_term(q2._aggregate1) AS n
FROM (
  SELECT count(*) AS _aggregate1
  FROM type AS t1
  WHERE t1.o IN (1 /* #Novel */, 4 /* #Atlas */)
  GROUP BY ()
  OFFSET 0
) AS q2;
-- predicted: pages=8
-- measured: pages=8 rows=1 handled=1208

-- binary-noisa
--   project ?n  (rows=1)
--     extend ?n := ?.aggregate1  (rows=1)
--       group ?.aggregate1  (rows=1)
--         read ?b :type ?.step2=:Novel|:Atlas from atlas, novel  (rows=1206)
SELECT rdf_exact_term(q4._aggregate1) AS n
FROM (
  SELECT count(*) AS _aggregate1
  FROM (
    SELECT FROM atlas AS t1
    UNION ALL
    SELECT FROM novel AS t2
    OFFSET 0
  ) AS q3
  GROUP BY ()
  OFFSET 0
) AS q4;
-- predicted: pages=7
-- measured: pages=7 rows=1 handled=2414

-- binary-isa
--   project ?n  (rows=1)
--     extend ?n := ?.aggregate1  (rows=1)
--       group ?.aggregate1  (rows=1)
--         filter IN(?.step2, :Novel, :Atlas)  (rows=1206)
--           union distinct ?b ?.step2  (rows=1206)
--             join by hash of right  (rows=1206)
--               read ?b :type ?.g1 from atlas, novel  (rows=1206)
--               values ?.g1 ?.step2 (2)  (rows=2)
SELECT rdf_exact_term(q6._aggregate1) AS n
FROM (
  SELECT count(*) AS _aggregate1
  FROM (
    SELECT DISTINCT q3.b, q4._step2
    FROM (
      SELECT t1.s AS b, 4 /* #Atlas */ AS _g1 FROM atlas AS t1
      UNION ALL
      SELECT t2.s AS b, 1 /* #Novel */ AS _g1 FROM novel AS t2
      OFFSET 0
    ) AS q3
    JOIN (
      VALUES
        (1 /* #Novel */, 1 /* #Novel */),
        (4 /* #Atlas */, 4 /* #Atlas */)
    ) AS q4 (_g1, _step2) ON q4._g1 = q3._g1
    WHERE 0::int8 = ALL (array_remove('{}', num_nulls(q3.b, q4._g1))) /* true; expect one row */
    OFFSET 0
  ) AS q5
  WHERE q5._step2 IN (1 /* #Novel */, 4 /* #Atlas */)
  GROUP BY ()
  OFFSET 0
) AS q6;
-- predicted: pages=7
-- measured: pages=7 rows=1 handled=6036

-- horizontal
--   project ?n  (rows=1)
--     extend ?n := ?.aggregate1  (rows=1)
--       group ?.aggregate1  (rows=1)
--         read ?b :type ?.step2=:Novel|:Atlas from atlas, novel  (rows=1206)
SELECT rdf_exact_term(q4._aggregate1) AS n
FROM (
  SELECT count(*) AS _aggregate1
  FROM (
    SELECT FROM atlas AS t1
    UNION ALL
    SELECT FROM novel AS t2
    OFFSET 0
  ) AS q3
  GROUP BY ()
  OFFSET 0
) AS q4;
-- predicted: pages=8
-- measured: pages=8 rows=1 handled=2414

-- hybrid
--   project ?n  (rows=1)
--     extend ?n := ?.aggregate1  (rows=1)
--       group ?.aggregate1  (rows=1)
--         read ?b :type ?.step2=:Novel|:Atlas from instance_of  (rows=1206)
SELECT rdf_exact_term(q2._aggregate1) AS n
FROM (
  SELECT count(*) AS _aggregate1
  FROM instance_of AS t1
  WHERE t1.o IN (1 /* #Novel */, 4 /* #Atlas */)
  GROUP BY ()
  OFFSET 0
) AS q2;
-- predicted: pages=8
-- measured: pages=8 rows=1 handled=1208

-- routed
--   project ?n  (rows=1)
--     extend ?n := ?.aggregate1  (rows=1)
--       group ?.aggregate1  (rows=1)
--         filter IN(?.step2, :Novel, :Atlas)  (rows=1206)
--           union distinct ?b ?.step2  (rows=1206)
--             join by probe  (rows=1206)
--               values ?.g1 ?.step2 (2)  (rows=2)
--               read ?b :type ?.g1 from instance_of given ?.g1  (rows=1206 loops=2)
SELECT rdf_exact_term(q4._aggregate1) AS n
FROM (
  SELECT count(*) AS _aggregate1
  FROM (
    SELECT DISTINCT t2.s AS b, q1._step2
    FROM (
      VALUES
        (1 /* #Novel */, 1 /* #Novel */),
        (4 /* #Atlas */, 4 /* #Atlas */)
    ) AS q1 (_g1, _step2)
    CROSS JOIN LATERAL (SELECT t2.s FROM instance_of AS t2 WHERE t2.o = q1._g1 OFFSET 0) AS t2
    WHERE 0::int8 = ALL (array_remove('{}', num_nulls(q1._g1, t2.s))) /* true; expect one row */
    OFFSET 0
  ) AS q3
  WHERE q3._step2 IN (1 /* #Novel */, 4 /* #Atlas */)
  GROUP BY ()
  OFFSET 0
) AS q4;
-- predicted: pages=8
-- measured: pages=8 rows=1 handled=6034

-- emergent
--   project ?n  (rows=1)
--     extend ?n := ?.aggregate1  (rows=1)
--       group ?.aggregate1  (rows=1)
--         read ?b :type ?.step2=:Novel|:Atlas from novel, other_triples  (rows=1206)
SELECT rdf_exact_term(q4._aggregate1) AS n
FROM (
  SELECT count(*) AS _aggregate1
  FROM (
    SELECT FROM novel AS t1 WHERE t1.is_novel
    UNION ALL
    SELECT FROM other_triples AS t2 WHERE t2.p = 9 /* #type */ AND t2.o = 4 /* #Atlas */
    OFFSET 0
  ) AS q3
  GROUP BY ()
  OFFSET 0
) AS q4;
-- predicted: pages=8
-- measured: pages=9 rows=1 handled=2426
