-- SELECT ?class { :dune a ?class }

-- vertical
--   project ?class  (rows=2)
--     read :dune :type ?class from triples  (rows=2)
SELECT d2.term AS class
FROM triples AS t1
CROSS JOIN LATERAL (SELECT d2.term FROM terms AS d2 WHERE d2.id = t1.o OFFSET 0) AS d2
WHERE t1.s = 14 /* #dune */
  AND t1.p = 9 /* #type */;
-- predicted: pages=9
-- measured: pages=9 rows=2 handled=6

-- binary
--   project ?class  (rows=2)
--     read :dune :type ?class from type  (rows=2)
SELECT d2.term AS class
FROM type AS t1
CROSS JOIN LATERAL (SELECT d2.term FROM terms AS d2 WHERE d2.id = t1.o OFFSET 0) AS d2
WHERE t1.s = 14 /* #dune */;
-- predicted: pages=9
-- measured: pages=9 rows=2 handled=6

-- binary-noisa
--   project ?class  (rows=2)
--     read :dune :type ?class from transitive_property, atlas, book, novel, person  (rows=2)
SELECT d7.term AS class
FROM (
  SELECT 10 /* #TransitiveProperty */ AS class FROM transitive_property AS t1 WHERE t1.s = 14 /* #dune */
  UNION ALL
  SELECT 4 /* #Atlas */ AS class FROM atlas AS t2 WHERE t2.s = 14 /* #dune */
  UNION ALL
  SELECT 3 /* #Book */ AS class FROM book AS t3 WHERE t3.s = 14 /* #dune */
  UNION ALL
  SELECT 1 /* #Novel */ AS class FROM novel AS t4 WHERE t4.s = 14 /* #dune */
  UNION ALL
  SELECT 41 /* #Person */ AS class FROM person AS t5 WHERE t5.s = 14 /* #dune */
  OFFSET 0
) AS q6
CROSS JOIN LATERAL (SELECT d7.term FROM terms AS d7 WHERE d7.id = q6.class OFFSET 0) AS d7;
-- predicted: pages=16
-- measured: pages=16 rows=2 handled=12

-- binary-isa
--   project ?class  (rows=2)
--     union distinct ?class  (rows=2)
--       join by hash of right  (rows=2)
--         values ?.g1 ?class (6)  (rows=6)
--         read :dune :type ?.g1 from transitive_property, atlas, novel, person  (rows=1)
SELECT d8.term AS class
FROM (
  SELECT DISTINCT q1.class
  FROM (
    VALUES
      (1 /* #Novel */, 1 /* #Novel */),
      (1 /* #Novel */, 3 /* #Book */),
      (4 /* #Atlas */, 3 /* #Book */),
      (4 /* #Atlas */, 4 /* #Atlas */),
      (10 /* #TransitiveProperty */, 10 /* #TransitiveProperty */),
      (41 /* #Person */, 41 /* #Person */)
  ) AS q1 (_g1, class)
  JOIN (
    SELECT 10 /* #TransitiveProperty */ AS _g1 FROM transitive_property AS t2 WHERE t2.s = 14 /* #dune */
    UNION ALL
    SELECT 4 /* #Atlas */ AS _g1 FROM atlas AS t3 WHERE t3.s = 14 /* #dune */
    UNION ALL
    SELECT 1 /* #Novel */ AS _g1 FROM novel AS t4 WHERE t4.s = 14 /* #dune */
    UNION ALL
    SELECT 41 /* #Person */ AS _g1 FROM person AS t5 WHERE t5.s = 14 /* #dune */
    OFFSET 0
  ) AS q6 ON q6._g1 = q1._g1
  WHERE 0::int8 = ALL (array_remove('{}', num_nulls(q1._g1, q6._g1))) /* true; expect one row */
  OFFSET 0
) AS q7
CROSS JOIN LATERAL (SELECT d8.term FROM terms AS d8 WHERE d8.id = q7.class OFFSET 0) AS d8;
-- predicted: pages=13
-- measured: pages=13 rows=2 handled=26

-- horizontal
--   project ?class  (rows=2)
--     read :dune :type ?class from transitive_property, atlas, novel, person  (rows=2)
SELECT d8.term AS class
FROM (
  SELECT 10 /* #TransitiveProperty */ AS class FROM transitive_property AS t1 WHERE t1.s = 14 /* #dune */
  UNION ALL
  SELECT u3.o AS class
  FROM atlas AS t2
  CROSS JOIN unnest(ARRAY[3 /* #Book */, 4 /* #Atlas */]) AS u3 (o)
  WHERE t2.s = 14 /* #dune */
    AND u3.o IS NOT NULL
  UNION ALL
  SELECT u5.o AS class
  FROM novel AS t4
  CROSS JOIN unnest(ARRAY[1 /* #Novel */, 3 /* #Book */]) AS u5 (o)
  WHERE t4.s = 14 /* #dune */
    AND u5.o IS NOT NULL
  UNION ALL
  SELECT 41 /* #Person */ AS class FROM person AS t6 WHERE t6.s = 14 /* #dune */
  OFFSET 0
) AS q7
CROSS JOIN LATERAL (SELECT d8.term FROM terms AS d8 WHERE d8.id = q7.class OFFSET 0) AS d8;
-- predicted: pages=13
-- measured: pages=13 rows=2 handled=16

-- hybrid
--   project ?class  (rows=2)
--     read :dune :type ?class from instance_of  (rows=2)
SELECT d2.term AS class
FROM instance_of AS t1
CROSS JOIN LATERAL (SELECT d2.term FROM terms AS d2 WHERE d2.id = t1.o OFFSET 0) AS d2
WHERE t1.s = 14 /* #dune */;
-- predicted: pages=9
-- measured: pages=9 rows=2 handled=6

-- routed
--   project ?class  (rows=2)
--     union distinct ?class  (rows=2)
--       join by hash of right  (rows=2)
--         values ?.g1 ?class (6)  (rows=6)
--         read :dune :type ?.g1 from instance_of  (rows=1)
SELECT d4.term AS class
FROM (
  SELECT DISTINCT q1.class
  FROM (
    VALUES
      (1 /* #Novel */, 1 /* #Novel */),
      (1 /* #Novel */, 3 /* #Book */),
      (4 /* #Atlas */, 3 /* #Book */),
      (4 /* #Atlas */, 4 /* #Atlas */),
      (10 /* #TransitiveProperty */, 10 /* #TransitiveProperty */),
      (41 /* #Person */, 41 /* #Person */)
  ) AS q1 (_g1, class)
  JOIN instance_of AS t2 ON t2.o = q1._g1
    AND t2.s = 14 /* #dune */
  WHERE 0::int8 = ALL (array_remove('{}', num_nulls(q1._g1, t2.s))) /* true; expect one row */
  OFFSET 0
) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.class OFFSET 0) AS d4;
-- predicted: pages=9
-- measured: pages=9 rows=2 handled=16

-- emergent
--   project ?class  (rows=2)
--     read :dune :type ?class from novel, person, other_triples  (rows=2)
SELECT d6.term AS class
FROM (
  SELECT u2.o AS class
  FROM novel AS t1
  CROSS JOIN unnest(ARRAY[CASE WHEN t1.is_novel THEN 1 /* #Novel */ END, 3 /* #Book */]) AS u2 (o)
  WHERE t1.s = 14 /* #dune */
    AND u2.o IS NOT NULL
  UNION ALL
  SELECT 41 /* #Person */ AS class FROM person AS t3 WHERE t3.s = 14 /* #dune */
  UNION ALL
  SELECT t4.o AS class FROM other_triples AS t4 WHERE t4.s = 14 /* #dune */ AND t4.p = 9 /* #type */
  OFFSET 0
) AS q5
CROSS JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q5.class OFFSET 0) AS d6;
-- predicted: pages=12
-- measured: pages=12 rows=2 handled=25
