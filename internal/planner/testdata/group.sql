-- SELECT ?a (COUNT(*) AS ?books) { ?b :author ?a } GROUP BY ?a

-- vertical
--   project ?a ?books  (rows=402)
--     extend ?books := ?.aggregate1  (rows=402)
--       group ?a ?.aggregate1  (rows=402)
--         read ?b :author ?a from triples  (rows=1204)
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (
  SELECT t1.o AS a, count(*) AS _aggregate1
  FROM triples AS t1
  WHERE t1.p = 7 /* #author */
  GROUP BY t1.o
  OFFSET 0
) AS q2
JOIN terms AS d3 ON d3.id = q2.a;
-- predicted: pages=33
-- measured: pages=31 rows=402 handled=6410

-- binary
--   project ?a ?books  (rows=402)
--     extend ?books := ?.aggregate1  (rows=402)
--       group ?a ?.aggregate1  (rows=402)
--         read ?b :author ?a from author  (rows=1204)
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (SELECT t1.o AS a, count(*) AS _aggregate1 FROM author AS t1 GROUP BY t1.o OFFSET 0) AS q2
JOIN terms AS d3 ON d3.id = q2.a;
-- predicted: pages=31
-- measured: pages=30 rows=402 handled=6410

-- binary-noisa
--   project ?a ?books  (rows=402)
--     extend ?books := ?.aggregate1  (rows=402)
--       group ?a ?.aggregate1  (rows=402)
--         read ?b :author ?a from author  (rows=1204)
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (SELECT t1.o AS a, count(*) AS _aggregate1 FROM author AS t1 GROUP BY t1.o OFFSET 0) AS q2
JOIN terms AS d3 ON d3.id = q2.a;
-- predicted: pages=31
-- measured: pages=30 rows=402 handled=6410

-- binary-isa
--   project ?a ?books  (rows=402)
--     extend ?books := ?.aggregate1  (rows=402)
--       group ?a ?.aggregate1  (rows=402)
--         read ?b :author ?a from author  (rows=1204)
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (SELECT t1.o AS a, count(*) AS _aggregate1 FROM author AS t1 GROUP BY t1.o OFFSET 0) AS q2
JOIN terms AS d3 ON d3.id = q2.a;
-- predicted: pages=31
-- measured: pages=30 rows=402 handled=6410

-- horizontal
--   project ?a ?books  (rows=402)
--     extend ?books := ?.aggregate1  (rows=402)
--       group ?a ?.aggregate1  (rows=402)
--         read ?b :author ?a from novel  (rows=1204)
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (SELECT t1.author AS a, count(*) AS _aggregate1 FROM novel AS t1 GROUP BY t1.author OFFSET 0) AS q2
JOIN terms AS d3 ON d3.id = q2.a;
-- predicted: pages=32
-- measured: pages=31 rows=402 handled=6410

-- hybrid
--   project ?a ?books  (rows=402)
--     extend ?books := ?.aggregate1  (rows=402)
--       group ?a ?.aggregate1  (rows=402)
--         read ?b :author ?a from resource_triples  (rows=1204)
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (
  SELECT t1.o AS a, count(*) AS _aggregate1
  FROM resource_triples AS t1
  WHERE t1.p = 7 /* #author */
  GROUP BY t1.o
  OFFSET 0
) AS q2
JOIN terms AS d3 ON d3.id = q2.a;
-- predicted: pages=32
-- measured: pages=31 rows=402 handled=6417

-- routed
--   project ?a ?books  (rows=402)
--     extend ?books := ?.aggregate1  (rows=402)
--       group ?a ?.aggregate1  (rows=402)
--         read ?b :author ?a from resource_triples  (rows=1204)
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (
  SELECT t1.o AS a, count(*) AS _aggregate1
  FROM resource_triples AS t1
  WHERE t1.p = 7 /* #author */
  GROUP BY t1.o
  OFFSET 0
) AS q2
JOIN terms AS d3 ON d3.id = q2.a;
-- predicted: pages=32
-- measured: pages=31 rows=402 handled=6417

-- emergent
--   project ?a ?books  (rows=402)
--     extend ?books := ?.aggregate1  (rows=402)
--       group ?a ?.aggregate1  (rows=402)
--         read ?b :author ?a from novel  (rows=1204)
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (
  SELECT t1.author AS a, count(*) AS _aggregate1
  FROM novel AS t1
  WHERE t1.author IS NOT NULL
  GROUP BY t1.author
  OFFSET 0
) AS q2
JOIN terms AS d3 ON d3.id = q2.a;
-- predicted: pages=32
-- measured: pages=32 rows=402 handled=6411
