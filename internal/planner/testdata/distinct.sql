-- SELECT DISTINCT ?a { ?b :author ?a } LIMIT 1

-- vertical
--   slice offset=0 limit=1  (rows=1)
--     distinct  (rows=402)
--       project ?a  (rows=1204)
--         read ?b :author ?a from triples  (rows=1204)
SELECT d4.term AS a
FROM (
  SELECT q2.a
  FROM (SELECT DISTINCT t1.o AS a FROM triples AS t1 WHERE t1.p = 7 /* #author */ OFFSET 0) AS q2
  LIMIT 1
) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.a OFFSET 0) AS d4;
-- predicted: pages=11
-- measured: pages=6 rows=1 handled=5

-- binary
--   slice offset=0 limit=1  (rows=1)
--     distinct  (rows=402)
--       project ?a  (rows=1204)
--         read ?b :author ?a from author  (rows=1204)
SELECT d4.term AS a
FROM (SELECT q2.a FROM (SELECT DISTINCT t1.o AS a FROM author AS t1 OFFSET 0) AS q2 LIMIT 1) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.a OFFSET 0) AS d4;
-- predicted: pages=9
-- measured: pages=6 rows=1 handled=5

-- binary-noisa
--   slice offset=0 limit=1  (rows=1)
--     distinct  (rows=402)
--       project ?a  (rows=1204)
--         read ?b :author ?a from author  (rows=1204)
SELECT d4.term AS a
FROM (SELECT q2.a FROM (SELECT DISTINCT t1.o AS a FROM author AS t1 OFFSET 0) AS q2 LIMIT 1) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.a OFFSET 0) AS d4;
-- predicted: pages=9
-- measured: pages=6 rows=1 handled=5

-- binary-isa
--   slice offset=0 limit=1  (rows=1)
--     distinct  (rows=402)
--       project ?a  (rows=1204)
--         read ?b :author ?a from author  (rows=1204)
SELECT d4.term AS a
FROM (SELECT q2.a FROM (SELECT DISTINCT t1.o AS a FROM author AS t1 OFFSET 0) AS q2 LIMIT 1) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.a OFFSET 0) AS d4;
-- predicted: pages=9
-- measured: pages=6 rows=1 handled=5

-- horizontal
--   slice offset=0 limit=1  (rows=1)
--     distinct  (rows=402)
--       project ?a  (rows=1204)
--         read ?b :author ?a from novel  (rows=1204)
SELECT d4.term AS a
FROM (SELECT q2.a FROM (SELECT DISTINCT t1.author AS a FROM novel AS t1 OFFSET 0) AS q2 LIMIT 1) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.a OFFSET 0) AS d4;
-- predicted: pages=10
-- measured: pages=10 rows=1 handled=1208

-- hybrid
--   slice offset=0 limit=1  (rows=1)
--     distinct  (rows=402)
--       project ?a  (rows=1204)
--         read ?b :author ?a from resource_triples  (rows=1204)
SELECT d4.term AS a
FROM (
  SELECT q2.a
  FROM (SELECT DISTINCT t1.o AS a FROM resource_triples AS t1 WHERE t1.p = 7 /* #author */ OFFSET 0) AS q2
  LIMIT 1
) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.a OFFSET 0) AS d4;
-- predicted: pages=10
-- measured: pages=6 rows=1 handled=5

-- routed
--   slice offset=0 limit=1  (rows=1)
--     distinct  (rows=402)
--       project ?a  (rows=1204)
--         read ?b :author ?a from resource_triples  (rows=1204)
SELECT d4.term AS a
FROM (
  SELECT q2.a
  FROM (SELECT DISTINCT t1.o AS a FROM resource_triples AS t1 WHERE t1.p = 7 /* #author */ OFFSET 0) AS q2
  LIMIT 1
) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.a OFFSET 0) AS d4;
-- predicted: pages=10
-- measured: pages=6 rows=1 handled=5

-- emergent
--   slice offset=0 limit=1  (rows=1)
--     distinct  (rows=402)
--       project ?a  (rows=1204)
--         read ?b :author ?a from novel  (rows=1204)
SELECT d4.term AS a
FROM (
  SELECT q2.a
  FROM (SELECT DISTINCT t1.author AS a FROM novel AS t1 WHERE t1.author IS NOT NULL OFFSET 0) AS q2
  LIMIT 1
) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.a OFFSET 0) AS d4;
-- predicted: pages=10
-- measured: pages=11 rows=1 handled=1209
