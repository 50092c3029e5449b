-- SELECT ?b ?p { ?b :title ?t . ?p :name ?n FILTER (?t = ?n) }

-- vertical
--   project ?b ?p  (rows=1)
--     extend ?n := ?t  (rows=1)
--       join by hash of left  (rows=1)
--         read ?p :name ?t from triples  (rows=404)
--         read ?b :title ?t from triples  (rows=1206)
SELECT d3.term AS b, d4.term AS p
FROM triples AS t1
JOIN triples AS t2 ON t2.o = t1.o
  AND t2.p = 15 /* #title */
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.s OFFSET 0) AS d3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = t1.s OFFSET 0) AS d4
WHERE t1.p = 42 /* #name */;
-- predicted: pages=18
-- measured: pages=19 rows=1 handled=2019

-- binary
--   project ?b ?p  (rows=1)
--     extend ?n := ?t  (rows=1)
--       join by hash of left  (rows=1)
--         read ?p :name ?t from name  (rows=404)
--         read ?b :title ?t from title  (rows=1206)
SELECT d3.term AS b, d4.term AS p
FROM name AS t1
JOIN title AS t2 ON t2.o = t1.o
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.s OFFSET 0) AS d3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = t1.s OFFSET 0) AS d4;
-- predicted: pages=14
-- measured: pages=14 rows=1 handled=2019

-- binary-noisa
--   project ?b ?p  (rows=1)
--     extend ?n := ?t  (rows=1)
--       join by hash of left  (rows=1)
--         read ?p :name ?t from name  (rows=404)
--         read ?b :title ?t from title  (rows=1206)
SELECT d3.term AS b, d4.term AS p
FROM name AS t1
JOIN title AS t2 ON t2.o = t1.o
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.s OFFSET 0) AS d3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = t1.s OFFSET 0) AS d4;
-- predicted: pages=14
-- measured: pages=14 rows=1 handled=2019

-- binary-isa
--   project ?b ?p  (rows=1)
--     extend ?n := ?t  (rows=1)
--       join by hash of left  (rows=1)
--         read ?p :name ?t from name  (rows=404)
--         read ?b :title ?t from title  (rows=1206)
SELECT d3.term AS b, d4.term AS p
FROM name AS t1
JOIN title AS t2 ON t2.o = t1.o
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.s OFFSET 0) AS d3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = t1.s OFFSET 0) AS d4;
-- predicted: pages=14
-- measured: pages=14 rows=1 handled=2019

-- horizontal
--   project ?b ?p  (rows=1)
--     extend ?n := ?t  (rows=1)
--       join by hash of left  (rows=1)
--         read ?p :name ?t from unclassified, person  (rows=404)
--         read ?b :title ?t from atlas, novel  (rows=1206)
SELECT d7.term AS b, d8.term AS p
FROM (
  SELECT t1.s AS p, t1.name AS t FROM unclassified AS t1 WHERE t1.name IS NOT NULL
  UNION ALL
  SELECT t2.s AS p, t2.name AS t FROM person AS t2
  OFFSET 0
) AS q3
JOIN (
  SELECT t4.s AS b, t4.title AS t FROM atlas AS t4
  UNION ALL
  SELECT t5.s AS b, t5.title AS t FROM novel AS t5
  OFFSET 0
) AS q6 ON q6.t = q3.t
CROSS JOIN LATERAL (SELECT d7.term FROM terms AS d7 WHERE d7.id = q6.b OFFSET 0) AS d7
CROSS JOIN LATERAL (SELECT d8.term FROM terms AS d8 WHERE d8.id = q3.p OFFSET 0) AS d8;
-- predicted: pages=18
-- measured: pages=18 rows=1 handled=3633

-- hybrid
--   project ?b ?p  (rows=1)
--     extend ?n := ?t  (rows=1)
--       join by hash of left  (rows=1)
--         read ?p :name ?t from string_triples  (rows=404)
--         read ?b :title ?t from string_triples  (rows=1206)
SELECT d3.term AS b, d4.term AS p
FROM string_triples AS t1
JOIN string_triples AS t2 ON t2.o = t1.o
  AND t2.p = 15 /* #title */
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.s OFFSET 0) AS d3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = t1.s OFFSET 0) AS d4
WHERE t1.p = 42 /* #name */;
-- predicted: pages=18
-- measured: pages=18 rows=1 handled=2019

-- routed
--   project ?b ?p  (rows=1)
--     extend ?n := ?t  (rows=1)
--       join by hash of left  (rows=1)
--         read ?p :name ?t from string_triples  (rows=404)
--         read ?b :title ?t from string_triples  (rows=1206)
SELECT d3.term AS b, d4.term AS p
FROM string_triples AS t1
JOIN string_triples AS t2 ON t2.o = t1.o
  AND t2.p = 15 /* #title */
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.s OFFSET 0) AS d3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = t1.s OFFSET 0) AS d4
WHERE t1.p = 42 /* #name */;
-- predicted: pages=18
-- measured: pages=18 rows=1 handled=2019

-- emergent
--   project ?b ?p  (rows=1)
--     extend ?n := ?t  (rows=1)
--       join by hash of left  (rows=1)
--         read ?p :name ?t from person, other_triples  (rows=404)
--         read ?b :title ?t from novel, other_triples  (rows=1206)
SELECT d7.term AS b, d8.term AS p
FROM (
  SELECT t1.s AS p, t1.name AS t FROM person AS t1
  UNION ALL
  SELECT t2.s AS p, t2.o AS t FROM other_triples AS t2 WHERE t2.p = 42 /* #name */
  OFFSET 0
) AS q3
JOIN (
  SELECT t4.s AS b, t4.title AS t FROM novel AS t4
  UNION ALL
  SELECT t5.s AS b, t5.o AS t FROM other_triples AS t5 WHERE t5.p = 15 /* #title */
  OFFSET 0
) AS q6 ON q6.t = q3.t
CROSS JOIN LATERAL (SELECT d7.term FROM terms AS d7 WHERE d7.id = q6.b OFFSET 0) AS d7
CROSS JOIN LATERAL (SELECT d8.term FROM terms AS d8 WHERE d8.id = q3.p OFFSET 0) AS d8;
-- predicted: pages=18
-- measured: pages=19 rows=1 handled=3653
