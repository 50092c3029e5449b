-- SELECT ?b { ?b :pages ?n FILTER (?n > 400) }

-- vertical
--   project ?b  (rows=4)
--     filter >(?n, "400")  (rows=4)
--       read ?b :pages ?n from triples  (rows=1206)
SELECT d3.term AS b
FROM triples AS t1
JOIN terms AS d2 ON d2.id = t1.o
  AND d2.exact > 400
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t1.s OFFSET 0) AS d3
WHERE t1.p = 17 /* #pages */;
-- predicted: pages=43
-- measured: pages=40 rows=3 handled=4816

-- binary
--   project ?b  (rows=4)
--     filter >(?n, "400")  (rows=4)
--       read ?b :pages ?n from pages  (rows=1206)
SELECT d3.term AS b
FROM pages AS t1
JOIN terms AS d2 ON d2.id = t1.o
  AND d2.exact > 400
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t1.s OFFSET 0) AS d3;
-- predicted: pages=42
-- measured: pages=39 rows=3 handled=4816

-- binary-noisa
--   project ?b  (rows=4)
--     filter >(?n, "400")  (rows=4)
--       read ?b :pages ?n from pages  (rows=1206)
SELECT d3.term AS b
FROM pages AS t1
JOIN terms AS d2 ON d2.id = t1.o
  AND d2.exact > 400
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t1.s OFFSET 0) AS d3;
-- predicted: pages=42
-- measured: pages=39 rows=3 handled=4816

-- binary-isa
--   project ?b  (rows=4)
--     filter >(?n, "400")  (rows=4)
--       read ?b :pages ?n from pages  (rows=1206)
SELECT d3.term AS b
FROM pages AS t1
JOIN terms AS d2 ON d2.id = t1.o
  AND d2.exact > 400
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t1.s OFFSET 0) AS d3;
-- predicted: pages=42
-- measured: pages=39 rows=3 handled=4816

-- horizontal
--   project ?b  (rows=4)
--     filter >(?n, "400")  (rows=4)
--       read ?b :pages ?n from atlas, novel  (rows=1206)
SELECT d5.term AS b
FROM (
  SELECT t1.s AS b, t1.pages AS n FROM atlas AS t1
  UNION ALL
  SELECT t2.s AS b, t2.pages AS n FROM novel AS t2
  OFFSET 0
) AS q3
JOIN terms AS d4 ON d4.id = q3.n
  AND d4.exact > 400
CROSS JOIN LATERAL (SELECT d5.term FROM terms AS d5 WHERE d5.id = q3.b OFFSET 0) AS d5;
-- predicted: pages=44
-- measured: pages=41 rows=3 handled=6022

-- hybrid
--   project ?b  (rows=4)
--     read ?b :pages ?n where >(?n, "400") from integer_triples  (rows=4)
SELECT d2.term AS b
FROM integer_triples AS t1
CROSS JOIN LATERAL (SELECT d2.term FROM terms AS d2 WHERE d2.id = t1.s OFFSET 0) AS d2
WHERE t1.p = 17 /* #pages */
  AND t1.exact > 400;
-- predicted: pages=16
-- measured: pages=12 rows=3 handled=12

-- routed
--   project ?b  (rows=4)
--     read ?b :pages ?n where >(?n, "400") from integer_triples  (rows=4)
SELECT d2.term AS b
FROM integer_triples AS t1
CROSS JOIN LATERAL (SELECT d2.term FROM terms AS d2 WHERE d2.id = t1.s OFFSET 0) AS d2
WHERE t1.p = 17 /* #pages */
  AND t1.exact > 400;
-- predicted: pages=16
-- measured: pages=12 rows=3 handled=12

-- emergent
--   project ?b  (rows=4)
--     filter >(?n, "400")  (rows=4)
--       read ?b :pages ?n from novel, other_triples  (rows=1206)
SELECT d5.term AS b
FROM (
  SELECT t1.s AS b, t1.pages AS n FROM novel AS t1
  UNION ALL
  SELECT t2.s AS b, t2.o AS n FROM other_triples AS t2 WHERE t2.p = 17 /* #pages */
  OFFSET 0
) AS q3
JOIN terms AS d4 ON d4.id = q3.n
  AND d4.exact > 400
CROSS JOIN LATERAL (SELECT d5.term FROM terms AS d5 WHERE d5.id = q3.b OFFSET 0) AS d5;
-- predicted: pages=44
-- measured: pages=42 rows=3 handled=6034
