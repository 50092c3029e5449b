-- SELECT ?age ?nick { ?p :age ?age OPTIONAL { ?p :nick ?nick } }

-- vertical
--   project ?age ?nick  (rows=403)
--     optional by hash of right  (rows=403)
--       read ?p :age ?age from triples  (rows=403)
--       decode ?nick  (rows=1)
--         read ?p :nick ?nick from triples  (rows=1)
SELECT d5.term AS age, q4.nick_term AS nick
FROM triples AS t1
LEFT JOIN (
  SELECT d3.term AS nick_term, t2.s AS p
  FROM triples AS t2
  CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
  WHERE t2.p = 46 /* #nick */
  OFFSET 0
) AS q4 ON q4.p = t1.s
JOIN terms AS d5 ON d5.id = t1.o
WHERE t1.p = 44 /* #age */
  AND 0::int8 = ALL (array_remove('{}', num_nulls(t1.s, q4.nick_term))) /* true; expect one row */;
-- predicted: pages=36
-- measured: pages=34 rows=403 handled=5214

-- binary
--   project ?age ?nick  (rows=403)
--     optional by hash of right  (rows=403)
--       read ?p :age ?age from age  (rows=403)
--       decode ?nick  (rows=1)
--         read ?p :nick ?nick from nick  (rows=1)
SELECT d5.term AS age, q4.nick_term AS nick
FROM age AS t1
LEFT JOIN (
  SELECT d3.term AS nick_term, t2.s AS p
  FROM nick AS t2
  CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
  OFFSET 0
) AS q4 ON q4.p = t1.s
JOIN terms AS d5 ON d5.id = t1.o
WHERE 0::int8 = ALL (array_remove('{}', num_nulls(t1.s, q4.nick_term))) /* true; expect one row */;
-- predicted: pages=31
-- measured: pages=30 rows=403 handled=5214

-- binary-noisa
--   project ?age ?nick  (rows=403)
--     optional by hash of right  (rows=403)
--       read ?p :age ?age from age  (rows=403)
--       decode ?nick  (rows=1)
--         read ?p :nick ?nick from nick  (rows=1)
SELECT d5.term AS age, q4.nick_term AS nick
FROM age AS t1
LEFT JOIN (
  SELECT d3.term AS nick_term, t2.s AS p
  FROM nick AS t2
  CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
  OFFSET 0
) AS q4 ON q4.p = t1.s
JOIN terms AS d5 ON d5.id = t1.o
WHERE 0::int8 = ALL (array_remove('{}', num_nulls(t1.s, q4.nick_term))) /* true; expect one row */;
-- predicted: pages=31
-- measured: pages=30 rows=403 handled=5214

-- binary-isa
--   project ?age ?nick  (rows=403)
--     optional by hash of right  (rows=403)
--       read ?p :age ?age from age  (rows=403)
--       decode ?nick  (rows=1)
--         read ?p :nick ?nick from nick  (rows=1)
SELECT d5.term AS age, q4.nick_term AS nick
FROM age AS t1
LEFT JOIN (
  SELECT d3.term AS nick_term, t2.s AS p
  FROM nick AS t2
  CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
  OFFSET 0
) AS q4 ON q4.p = t1.s
JOIN terms AS d5 ON d5.id = t1.o
WHERE 0::int8 = ALL (array_remove('{}', num_nulls(t1.s, q4.nick_term))) /* true; expect one row */;
-- predicted: pages=31
-- measured: pages=30 rows=403 handled=5214

-- horizontal
--   project ?age ?nick  (rows=403)
--     read ?p :age ?age optional ?p :nick ?nick from person  (rows=403)
SELECT d2.term AS age, d3.term AS nick
FROM person AS t1
JOIN terms AS d2 ON d2.id = t1.age
LEFT JOIN terms AS d3 ON d3.id = t1.nick
WHERE 0::int8 = ALL (array_remove('{}', num_nulls(t1.age, d2.id))) /* true; expect one row */;
-- predicted: pages=53
-- measured: pages=51 rows=403 handled=12406

-- hybrid
--   project ?age ?nick  (rows=403)
--     optional by hash of right  (rows=403)
--       read ?p :age ?age from decimal_triples, integer_triples  (rows=403)
--       read ?p :nick ?nick from string_triples  (rows=1)
SELECT q3.age_term AS age, t4.term AS nick
FROM (
  SELECT t1.s AS p, t1.term AS age_term FROM decimal_triples AS t1 WHERE t1.p = 44 /* #age */
  UNION ALL
  SELECT t2.s AS p, t2.term AS age_term FROM integer_triples AS t2 WHERE t2.p = 44 /* #age */
  OFFSET 0
) AS q3
LEFT JOIN string_triples AS t4 ON t4.s = q3.p
  AND t4.p = 46 /* #nick */;
-- predicted: pages=410
-- measured: pages=18 rows=403 handled=1613

-- routed
--   project ?age ?nick  (rows=403)
--     optional by hash of right  (rows=403)
--       read ?p :age ?age from decimal_triples, integer_triples  (rows=403)
--       read ?p :nick ?nick from string_triples  (rows=1)
SELECT q3.age_term AS age, t4.term AS nick
FROM (
  SELECT t1.s AS p, t1.term AS age_term FROM decimal_triples AS t1 WHERE t1.p = 44 /* #age */
  UNION ALL
  SELECT t2.s AS p, t2.term AS age_term FROM integer_triples AS t2 WHERE t2.p = 44 /* #age */
  OFFSET 0
) AS q3
LEFT JOIN string_triples AS t4 ON t4.s = q3.p
  AND t4.p = 46 /* #nick */;
-- predicted: pages=410
-- measured: pages=18 rows=403 handled=1613

-- emergent
--   project ?age ?nick  (rows=403)
--     optional by hash of right  (rows=403)
--       read ?p :age ?age from person  (rows=403)
--       decode ?nick  (rows=1)
--         read ?p :nick ?nick from other_triples  (rows=1)
SELECT d5.term AS age, q4.nick_term AS nick
FROM person AS t1
LEFT JOIN (
  SELECT d3.term AS nick_term, t2.s AS p
  FROM other_triples AS t2
  CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
  WHERE t2.p = 46 /* #nick */
  OFFSET 0
) AS q4 ON q4.p = t1.s
JOIN terms AS d5 ON d5.id = t1.age
WHERE 0::int8 = ALL (array_remove('{}', num_nulls(t1.s, q4.nick_term))) /* true; expect one row */;
-- predicted: pages=32
-- measured: pages=31 rows=403 handled=5226
