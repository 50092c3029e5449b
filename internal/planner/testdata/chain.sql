-- SELECT ?name { :dune :author ?a . ?a :name ?name }

-- vertical
--   project ?name  (rows=1)
--     join by probe  (rows=1)
--       read :dune :author ?a from triples  (rows=1)
--       read ?a :name ?name from triples given ?a  (rows=1)
SELECT d3.term AS name
FROM triples AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM triples AS t2 WHERE t2.s = t1.o AND t2.p = 42 /* #name */ OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
WHERE t1.s = 14 /* #dune */
  AND t1.p = 7 /* #author */;
-- predicted: pages=9
-- measured: pages=9 rows=1 handled=5

-- binary
--   project ?name  (rows=1)
--     join by probe  (rows=1)
--       read :dune :author ?a from author  (rows=1)
--       read ?a :name ?name from name given ?a  (rows=1)
SELECT d3.term AS name
FROM author AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM name AS t2 WHERE t2.s = t1.o OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
WHERE t1.s = 14 /* #dune */;
-- predicted: pages=9
-- measured: pages=9 rows=1 handled=5

-- binary-noisa
--   project ?name  (rows=1)
--     join by probe  (rows=1)
--       read :dune :author ?a from author  (rows=1)
--       read ?a :name ?name from name given ?a  (rows=1)
SELECT d3.term AS name
FROM author AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM name AS t2 WHERE t2.s = t1.o OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
WHERE t1.s = 14 /* #dune */;
-- predicted: pages=9
-- measured: pages=9 rows=1 handled=5

-- binary-isa
--   project ?name  (rows=1)
--     join by probe  (rows=1)
--       read :dune :author ?a from author  (rows=1)
--       read ?a :name ?name from name given ?a  (rows=1)
SELECT d3.term AS name
FROM author AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM name AS t2 WHERE t2.s = t1.o OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
WHERE t1.s = 14 /* #dune */;
-- predicted: pages=9
-- measured: pages=9 rows=1 handled=5

-- horizontal
--   project ?name  (rows=1)
--     join by probe  (rows=1)
--       read :dune :author ?a from novel  (rows=1)
--       read ?a :name ?name from person given ?a  (rows=1)
SELECT d3.term AS name
FROM novel AS t1
CROSS JOIN LATERAL (SELECT t2.name FROM person AS t2 WHERE t2.s = t1.author OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.name OFFSET 0) AS d3
WHERE t1.s = 14 /* #dune */;
-- predicted: pages=9
-- measured: pages=9 rows=1 handled=5

-- hybrid
--   project ?name  (rows=1)
--     join by probe  (rows=1)
--       read :dune :author ?a from resource_triples  (rows=1)
--       read ?a :name ?name from string_triples given ?a  (rows=1)
SELECT t2.term AS name
FROM resource_triples AS t1
CROSS JOIN LATERAL (SELECT t2.term FROM string_triples AS t2 WHERE t2.s = t1.o AND t2.p = 42 /* #name */ OFFSET 0) AS t2
WHERE t1.s = 14 /* #dune */
  AND t1.p = 7 /* #author */;
-- predicted: pages=6
-- measured: pages=6 rows=1 handled=3

-- routed
--   project ?name  (rows=1)
--     join by probe  (rows=1)
--       read :dune :author ?a from resource_triples  (rows=1)
--       read ?a :name ?name from string_triples given ?a  (rows=1)
SELECT t2.term AS name
FROM resource_triples AS t1
CROSS JOIN LATERAL (SELECT t2.term FROM string_triples AS t2 WHERE t2.s = t1.o AND t2.p = 42 /* #name */ OFFSET 0) AS t2
WHERE t1.s = 14 /* #dune */
  AND t1.p = 7 /* #author */;
-- predicted: pages=6
-- measured: pages=6 rows=1 handled=3

-- emergent
--   project ?name  (rows=1)
--     join by probe  (rows=1)
--       read :dune :author ?a from novel  (rows=1)
--       read ?a :name ?name from person given ?a  (rows=1)
SELECT d3.term AS name
FROM novel AS t1
CROSS JOIN LATERAL (SELECT t2.name FROM person AS t2 WHERE t2.s = t1.author OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.name OFFSET 0) AS d3
WHERE t1.s = 14 /* #dune */
  AND t1.author IS NOT NULL;
-- predicted: pages=9
-- measured: pages=9 rows=1 handled=5
