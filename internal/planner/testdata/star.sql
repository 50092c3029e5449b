-- SELECT ?title ?pages { ?b a :Book ; :title ?title ; :pages ?pages }

-- vertical
SELECT d4.term AS title, d5.term AS pages
FROM triples AS t1
JOIN triples AS t2 ON t2.s = t1.s
  AND t2.p = 15 /* #title */
JOIN triples AS t3 ON t3.s = t1.s
  AND t3.p = 17 /* #pages */
JOIN terms AS d4 ON d4.id = t2.o
JOIN terms AS d5 ON d5.id = t3.o
WHERE t1.p = 9 /* #type */
  AND t1.o = 3 /* #Book */;

-- binary
SELECT d4.term AS title, d5.term AS pages
FROM title AS t1
JOIN pages AS t2 ON t2.s = t1.s
JOIN type AS t3 ON t3.s = t1.s
  AND t3.o = 3 /* #Book */
JOIN terms AS d4 ON d4.id = t1.o
JOIN terms AS d5 ON d5.id = t2.o;

-- binary-noisa
SELECT d4.term AS title, d5.term AS pages
FROM book AS t1
JOIN title AS t2 ON t2.s = t1.s
JOIN pages AS t3 ON t3.s = t1.s
JOIN terms AS d4 ON d4.id = t2.o
JOIN terms AS d5 ON d5.id = t3.o;

-- binary-isa
SELECT d4.term AS title, d5.term AS pages
FROM title AS t1
JOIN pages AS t2 ON t2.s = t1.s
JOIN book AS t3 ON t3.s = t1.s
JOIN terms AS d4 ON d4.id = t1.o
JOIN terms AS d5 ON d5.id = t2.o;

-- horizontal
SELECT d4.term AS title, d5.term AS pages
FROM (
  SELECT t1.title, t1.pages FROM atlas AS t1
  UNION ALL
  SELECT t2.title, t2.pages FROM novel AS t2
) AS q3
JOIN terms AS d4 ON d4.id = q3.title
JOIN terms AS d5 ON d5.id = q3.pages;

-- hybrid
SELECT t2.term AS title, t1.term AS pages
FROM integer_triples AS t1
JOIN string_triples AS t2 ON t2.s = t1.s
  AND t2.p = 15 /* #title */
JOIN instance_of AS t3 ON t3.s = t1.s
  AND t3.o = 3 /* #Book */
WHERE t1.p = 17 /* #pages */;

-- routed
SELECT t3.term AS title, t1.term AS pages
FROM integer_triples AS t1
JOIN instance_of AS t2 ON t2.s = t1.s
  AND t2.o IN (1 /* #Novel */, 4 /* #Atlas */)
JOIN string_triples AS t3 ON t3.s = t1.s
  AND t3.p = 15 /* #title */
WHERE t1.p = 17 /* #pages */;

-- emergent
SELECT d4.term AS title, d5.term AS pages
FROM (
  SELECT t1.title, t1.pages FROM novel AS t1
  UNION ALL
  SELECT t2.title, t2.pages FROM atlas AS t2
) AS q3
JOIN terms AS d4 ON d4.id = q3.title
JOIN terms AS d5 ON d5.id = q3.pages;
