-- SELECT ?class { :dune a ?class }

-- vertical
SELECT d2.term AS class
FROM triples AS t1
JOIN terms AS d2 ON d2.id = t1.o
WHERE t1.s = 14 /* #dune */
  AND t1.p = 9 /* #type */;

-- binary
SELECT d2.term AS class FROM type AS t1 JOIN terms AS d2 ON d2.id = t1.o WHERE t1.s = 14 /* #dune */;

-- binary-noisa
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
) AS q6
JOIN terms AS d7 ON d7.id = q6.class;

-- binary-isa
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
  ) AS q6 ON q6._g1 = q1._g1
) AS q7
JOIN terms AS d8 ON d8.id = q7.class;

-- horizontal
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
) AS q7
JOIN terms AS d8 ON d8.id = q7.class;

-- hybrid
SELECT d2.term AS class FROM instance_of AS t1 JOIN terms AS d2 ON d2.id = t1.o WHERE t1.s = 14 /* #dune */;

-- routed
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
) AS q3
JOIN terms AS d4 ON d4.id = q3.class;

-- emergent
SELECT d8.term AS class
FROM (
  SELECT u2.o AS class
  FROM novel AS t1
  CROSS JOIN unnest(ARRAY[1 /* #Novel */, 3 /* #Book */]) AS u2 (o)
  WHERE t1.s = 14 /* #dune */
    AND u2.o IS NOT NULL
  UNION ALL
  SELECT 41 /* #Person */ AS class FROM person AS t3 WHERE t3.s = 14 /* #dune */
  UNION ALL
  SELECT u5.o AS class
  FROM atlas AS t4
  CROSS JOIN unnest(ARRAY[3 /* #Book */, 4 /* #Atlas */]) AS u5 (o)
  WHERE t4.s = 14 /* #dune */
    AND u5.o IS NOT NULL
  UNION ALL
  SELECT t6.o AS class FROM other_triples AS t6 WHERE t6.s = 14 /* #dune */ AND t6.p = 9 /* #type */
) AS q7
JOIN terms AS d8 ON d8.id = q7.class;
