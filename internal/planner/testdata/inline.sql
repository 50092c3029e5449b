-- SELECT ?title { ?b :title ?title ; :pages ?n FILTER (?n > 400) }

-- vertical
--   project ?title  (rows=4)
--     join by probe  (rows=4)
--       filter >(?n, "400")  (rows=4)
--         read ?b :pages ?n from triples  (rows=1206)
--       read ?b :title ?title from triples given ?b  (rows=4 loops=4)
SELECT d4.term AS title
FROM triples AS t1
JOIN terms AS d2 ON d2.id = t1.o
  AND d2.exact > 400
CROSS JOIN LATERAL (SELECT t3.o FROM triples AS t3 WHERE t3.s = t1.s AND t3.p = 15 /* #title */ OFFSET 0) AS t3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = t3.o OFFSET 0) AS d4
WHERE t1.p = 17 /* #pages */;
-- predicted: pages=52
-- measured: pages=47 rows=3 handled=4822

-- binary
--   project ?title  (rows=4)
--     join by probe  (rows=4)
--       read ?b :pages ?n where >(?n, "400") from pages  (rows=4)
--       read ?b :title ?title from title given ?b  (rows=4 loops=4)
SELECT t2.term AS title
FROM pages AS t1
CROSS JOIN LATERAL (SELECT t2.term FROM title AS t2 WHERE t2.s = t1.s OFFSET 0) AS t2
WHERE t1.exact > 400;
-- predicted: pages=16
-- measured: pages=12 rows=3 handled=9

-- binary-noisa
--   project ?title  (rows=4)
--     join by probe  (rows=4)
--       read ?b :pages ?n where >(?n, "400") from pages  (rows=4)
--       read ?b :title ?title from title given ?b  (rows=4 loops=4)
SELECT t2.term AS title
FROM pages AS t1
CROSS JOIN LATERAL (SELECT t2.term FROM title AS t2 WHERE t2.s = t1.s OFFSET 0) AS t2
WHERE t1.exact > 400;
-- predicted: pages=16
-- measured: pages=12 rows=3 handled=9

-- binary-isa
--   project ?title  (rows=4)
--     join by probe  (rows=4)
--       read ?b :pages ?n where >(?n, "400") from pages  (rows=4)
--       read ?b :title ?title from title given ?b  (rows=4 loops=4)
SELECT t2.term AS title
FROM pages AS t1
CROSS JOIN LATERAL (SELECT t2.term FROM title AS t2 WHERE t2.s = t1.s OFFSET 0) AS t2
WHERE t1.exact > 400;
-- predicted: pages=16
-- measured: pages=12 rows=3 handled=9

-- horizontal
--   project ?title  (rows=4)
--     read ?b :title ?title . ?b :pages ?n where >(?n, "400") from atlas, novel  (rows=4)
SELECT q3.title_term AS title
FROM (
  SELECT t1.title_term FROM atlas AS t1 WHERE t1.pages_exact > 400
  UNION ALL
  SELECT t2.title_term FROM novel AS t2 WHERE t2.pages_exact > 400
  OFFSET 0
) AS q3;
-- predicted: pages=7
-- measured: pages=4 rows=3 handled=8

-- hybrid
--   project ?title  (rows=4)
--     join by probe  (rows=4)
--       read ?b :pages ?n where >(?n, "400") from integer_triples  (rows=4)
--       read ?b :title ?title from string_triples given ?b  (rows=4 loops=4)
SELECT t2.term AS title
FROM integer_triples AS t1
CROSS JOIN LATERAL (SELECT t2.term FROM string_triples AS t2 WHERE t2.s = t1.s AND t2.p = 15 /* #title */ OFFSET 0) AS t2
WHERE t1.p = 17 /* #pages */
  AND t1.exact > 400;
-- predicted: pages=16
-- measured: pages=12 rows=3 handled=12

-- routed
--   project ?title  (rows=4)
--     join by probe  (rows=4)
--       read ?b :pages ?n where >(?n, "400") from integer_triples  (rows=4)
--       read ?b :title ?title from string_triples given ?b  (rows=4 loops=4)
SELECT t2.term AS title
FROM integer_triples AS t1
CROSS JOIN LATERAL (SELECT t2.term FROM string_triples AS t2 WHERE t2.s = t1.s AND t2.p = 15 /* #title */ OFFSET 0) AS t2
WHERE t1.p = 17 /* #pages */
  AND t1.exact > 400;
-- predicted: pages=16
-- measured: pages=12 rows=3 handled=12

-- emergent
--   project ?title  (rows=4)
--     join by probe  (rows=4)
--       filter >(?n, "400")  (rows=4)
--         read ?b :pages ?n from novel, other_triples  (rows=1206)
--       read ?b :title ?title from novel, other_triples given ?b  (rows=4 loops=4)
SELECT d8.term AS title
FROM (
  SELECT t1.s AS b, t1.pages AS n FROM novel AS t1
  UNION ALL
  SELECT t2.s AS b, t2.o AS n FROM other_triples AS t2 WHERE t2.p = 17 /* #pages */
  OFFSET 0
) AS q3
JOIN terms AS d4 ON d4.id = q3.n
  AND d4.exact > 400
CROSS JOIN LATERAL (
  SELECT t5.title FROM novel AS t5 WHERE t5.s = q3.b
  UNION ALL
  SELECT t6.o AS title FROM other_triples AS t6 WHERE t6.s = q3.b AND t6.p = 15 /* #title */
  OFFSET 0
) AS q7
CROSS JOIN LATERAL (SELECT d8.term FROM terms AS d8 WHERE d8.id = q7.title OFFSET 0) AS d8;
-- predicted: pages=69
-- measured: pages=64 rows=3 handled=6082
