-- SELECT ?tag { ?b :tag "spice", ?tag }

-- vertical
--   project ?tag  (rows=2)
--     join by probe  (rows=2)
--       read ?b :tag "spice" from triples  (rows=1)
--       read ?b :tag ?tag from triples given ?b  (rows=2)
SELECT d3.term AS tag
FROM triples AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM triples AS t2 WHERE t2.s = t1.s AND t2.p = 20 /* #tag */ OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
WHERE t1.p = 20 /* #tag */
  AND t1.o = 22 /* "spice" */;
-- predicted: pages=12
-- measured: pages=12 rows=2 handled=9

-- binary
--   project ?tag  (rows=2)
--     join by probe  (rows=2)
--       read ?b :tag "spice" from tag  (rows=1)
--       read ?b :tag ?tag from tag given ?b  (rows=2)
SELECT d3.term AS tag
FROM tag AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM tag AS t2 WHERE t2.s = t1.s OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
WHERE t1.o = 22 /* "spice" */;
-- predicted: pages=8
-- measured: pages=8 rows=2 handled=12

-- binary-noisa
--   project ?tag  (rows=2)
--     join by probe  (rows=2)
--       read ?b :tag "spice" from tag  (rows=1)
--       read ?b :tag ?tag from tag given ?b  (rows=2)
SELECT d3.term AS tag
FROM tag AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM tag AS t2 WHERE t2.s = t1.s OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
WHERE t1.o = 22 /* "spice" */;
-- predicted: pages=8
-- measured: pages=8 rows=2 handled=12

-- binary-isa
--   project ?tag  (rows=2)
--     join by probe  (rows=2)
--       read ?b :tag "spice" from tag  (rows=1)
--       read ?b :tag ?tag from tag given ?b  (rows=2)
SELECT d3.term AS tag
FROM tag AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM tag AS t2 WHERE t2.s = t1.s OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
WHERE t1.o = 22 /* "spice" */;
-- predicted: pages=8
-- measured: pages=8 rows=2 handled=12

-- horizontal
--   project ?tag  (rows=2)
--     read ?b :tag "spice" . ?b :tag ?tag from novel  (rows=2)
SELECT d3.term AS tag
FROM novel AS t1
CROSS JOIN unnest(t1.tag) AS u2 (o)
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = u2.o OFFSET 0) AS d3
WHERE t1.tag @> ARRAY[22 /* "spice" */]
  AND t1.tag IS NOT NULL;
-- predicted: pages=14
-- measured: pages=13 rows=2 handled=1212

-- hybrid
--   project ?tag  (rows=2)
--     join by probe  (rows=2)
--       read ?b :tag "spice" from string_triples  (rows=1)
--       read ?b :tag ?tag from string_triples given ?b  (rows=2)
SELECT t2.term AS tag
FROM string_triples AS t1
CROSS JOIN LATERAL (SELECT t2.term FROM string_triples AS t2 WHERE t2.s = t1.s AND t2.p = 20 /* #tag */ OFFSET 0) AS t2
WHERE t1.p = 20 /* #tag */
  AND t1.o = 22 /* "spice" */;
-- predicted: pages=6
-- measured: pages=6 rows=2 handled=5

-- routed
--   project ?tag  (rows=2)
--     join by probe  (rows=2)
--       read ?b :tag "spice" from string_triples  (rows=1)
--       read ?b :tag ?tag from string_triples given ?b  (rows=2)
SELECT t2.term AS tag
FROM string_triples AS t1
CROSS JOIN LATERAL (SELECT t2.term FROM string_triples AS t2 WHERE t2.s = t1.s AND t2.p = 20 /* #tag */ OFFSET 0) AS t2
WHERE t1.p = 20 /* #tag */
  AND t1.o = 22 /* "spice" */;
-- predicted: pages=6
-- measured: pages=6 rows=2 handled=5

-- emergent
--   project ?tag  (rows=2)
--     join by probe  (rows=2)
--       read ?b :tag "spice" from other_triples  (rows=1)
--       read ?b :tag ?tag from other_triples given ?b  (rows=2)
SELECT d3.term AS tag
FROM other_triples AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM other_triples AS t2 WHERE t2.s = t1.s AND t2.p = 20 /* #tag */ OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
WHERE t1.p = 20 /* #tag */
  AND t1.o = 22 /* "spice" */;
-- predicted: pages=8
-- measured: pages=8 rows=2 handled=38
