-- SELECT ?title ?pages { ?b a :Book ; :title ?title ; :pages ?pages }

-- vertical
--   project ?title ?pages  (rows=1206)
--     join by hash of right  (rows=1206)
--       join by hash of right  (rows=1206)
--         read ?b :type :Book from triples  (rows=1206)
--         read ?b :title ?title from triples  (rows=1206)
--       read ?b :pages ?pages from triples  (rows=1206)
SELECT d4.term AS title, d5.term AS pages
FROM triples AS t1
JOIN triples AS t2 ON t2.s = t1.s
  AND t2.p = 15 /* #title */
JOIN triples AS t3 ON t3.s = t1.s
  AND t3.p = 17 /* #pages */
JOIN terms AS d4 ON d4.id = t2.o
JOIN terms AS d5 ON d5.id = t3.o
WHERE t1.p = 9 /* #type */
  AND t1.o = 3 /* #Book */
  AND 0::int8 = ALL (array_remove('{}', num_nulls(t1.s, t3.s))) /* true; expect one row */;
-- predicted: pages=73
-- measured: pages=70 rows=1206 handled=20462

-- binary
--   project ?title ?pages  (rows=1206)
--     join by hash of right  (rows=1206)
--       join by hash of right  (rows=1206)
--         read ?b :title ?title from title  (rows=1206)
--         read ?b :pages ?pages from pages  (rows=1206)
--       read ?b :type :Book from type  (rows=1206)
SELECT d4.term AS title, d5.term AS pages
FROM title AS t1
JOIN pages AS t2 ON t2.s = t1.s
JOIN type AS t3 ON t3.s = t1.s
  AND t3.o = 3 /* #Book */
JOIN terms AS d4 ON d4.id = t1.o
JOIN terms AS d5 ON d5.id = t2.o
WHERE 0::int8 = ALL (array_remove('{}', num_nulls(t1.s, t3.s))) /* true; expect one row */;
-- predicted: pages=68
-- measured: pages=66 rows=1206 handled=20462

-- binary-noisa
--   project ?title ?pages  (rows=1206)
--     join by hash of right  (rows=1206)
--       join by hash of right  (rows=1206)
--         read ?b :type :Book from book  (rows=1206)
--         read ?b :title ?title from title  (rows=1206)
--       read ?b :pages ?pages from pages  (rows=1206)
SELECT d4.term AS title, d5.term AS pages
FROM book AS t1
JOIN title AS t2 ON t2.s = t1.s
JOIN pages AS t3 ON t3.s = t1.s
JOIN terms AS d4 ON d4.id = t2.o
JOIN terms AS d5 ON d5.id = t3.o
WHERE 0::int8 = ALL (array_remove('{}', num_nulls(t1.s, t3.s))) /* true; expect one row */;
-- predicted: pages=68
-- measured: pages=66 rows=1206 handled=20462

-- binary-isa
--   project ?title ?pages  (rows=1206)
--     join by hash of right  (rows=1206)
--       join by hash of right  (rows=1206)
--         read ?b :title ?title from title  (rows=1206)
--         read ?b :pages ?pages from pages  (rows=1206)
--       read ?b :type :Novel|:Atlas from book  (rows=1206)
SELECT d4.term AS title, d5.term AS pages
FROM title AS t1
JOIN pages AS t2 ON t2.s = t1.s
JOIN book AS t3 ON t3.s = t1.s
JOIN terms AS d4 ON d4.id = t1.o
JOIN terms AS d5 ON d5.id = t2.o
WHERE 0::int8 = ALL (array_remove('{}', num_nulls(t1.s, t3.s))) /* true; expect one row */;
-- predicted: pages=69
-- measured: pages=67 rows=1206 handled=21669

-- horizontal
--   project ?title ?pages  (rows=1206)
--     read ?b :type :Book . ?b :title ?title . ?b :pages ?pages from atlas, novel  (rows=1206)
SELECT d4.term AS title, d5.term AS pages
FROM (
  SELECT t1.title, t1.pages FROM atlas AS t1
  UNION ALL
  SELECT t2.title, t2.pages FROM novel AS t2
  OFFSET 0
) AS q3
JOIN terms AS d4 ON d4.id = q3.title
JOIN terms AS d5 ON d5.id = q3.pages
WHERE 0::int8 = ALL (array_remove('{}', num_nulls(q3.title, d4.id))) /* true; expect one row */;
-- predicted: pages=58
-- measured: pages=56 rows=1206 handled=16824

-- hybrid
--   project ?title ?pages  (rows=1206)
--     join by hash of right  (rows=1206)
--       join by hash of right  (rows=1206)
--         read ?b :type :Book from instance_of  (rows=1206)
--         read ?b :title ?title from string_triples  (rows=1206)
--       read ?b :pages ?pages from integer_triples  (rows=1206)
SELECT t2.term AS title, t3.term AS pages
FROM instance_of AS t1
JOIN string_triples AS t2 ON t2.s = t1.s
  AND t2.p = 15 /* #title */
JOIN integer_triples AS t3 ON t3.s = t1.s
  AND t3.p = 17 /* #pages */
WHERE t1.o = 3 /* #Book */;
-- predicted: pages=37
-- measured: pages=37 rows=1206 handled=9252

-- routed
--   project ?title ?pages  (rows=1206)
--     join by hash of right  (rows=1206)
--       join by hash of right  (rows=1206)
--         read ?b :title ?title from string_triples  (rows=1206)
--         read ?b :pages ?pages from integer_triples  (rows=1206)
--       read ?b :type :Novel|:Atlas from instance_of  (rows=1206)
SELECT t1.term AS title, t2.term AS pages
FROM string_triples AS t1
JOIN integer_triples AS t2 ON t2.s = t1.s
  AND t2.p = 17 /* #pages */
JOIN instance_of AS t3 ON t3.s = t1.s
  AND t3.o IN (1 /* #Novel */, 4 /* #Atlas */)
WHERE t1.p = 15 /* #title */;
-- predicted: pages=39
-- measured: pages=39 rows=1206 handled=9252

-- emergent
--   project ?title ?pages  (rows=1206)
--     join by hash of right  (rows=1206)
--       join by hash of right  (rows=1206)
--         read ?b :type :Book from novel, other_triples  (rows=1206)
--         read ?b :pages ?pages from novel, other_triples  (rows=1206)
--       read ?b :title ?title from novel, other_triples  (rows=1206)
SELECT d10.term AS title, d11.term AS pages
FROM (
  SELECT t1.s AS b FROM novel AS t1
  UNION ALL
  SELECT t2.s AS b FROM other_triples AS t2 WHERE t2.p = 9 /* #type */ AND t2.o = 3 /* #Book */
  OFFSET 0
) AS q3
JOIN (
  SELECT t4.s AS b, t4.pages FROM novel AS t4
  UNION ALL
  SELECT t5.s AS b, t5.o AS pages FROM other_triples AS t5 WHERE t5.p = 17 /* #pages */
  OFFSET 0
) AS q6 ON q6.b = q3.b
JOIN (
  SELECT t7.s AS b, t7.title FROM novel AS t7
  UNION ALL
  SELECT t8.s AS b, t8.o AS title FROM other_triples AS t8 WHERE t8.p = 15 /* #title */
  OFFSET 0
) AS q9 ON q9.b = q3.b
JOIN terms AS d10 ON d10.id = q9.title
JOIN terms AS d11 ON d11.id = q6.pages
WHERE 0::int8 = ALL (array_remove('{}', num_nulls(q3.b, q9.b))) /* true; expect one row */;
-- predicted: pages=74
-- measured: pages=75 rows=1206 handled=24116
