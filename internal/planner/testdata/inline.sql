-- SELECT ?title { ?b :title ?title ; :pages ?n FILTER (?n > 400) }

-- vertical
SELECT d4.term AS title
FROM triples AS t1
JOIN terms AS d2 ON d2.id = t1.o
  AND d2.exact > 400
JOIN triples AS t3 ON t3.s = t1.s
  AND t3.p = 15 /* #title */
JOIN terms AS d4 ON d4.id = t3.o
WHERE t1.p = 17 /* #pages */;

-- binary
SELECT t2.term AS title FROM pages AS t1 JOIN title AS t2 ON t2.s = t1.s WHERE t1.exact > 400;

-- binary-noisa
SELECT t2.term AS title FROM pages AS t1 JOIN title AS t2 ON t2.s = t1.s WHERE t1.exact > 400;

-- binary-isa
SELECT t2.term AS title FROM pages AS t1 JOIN title AS t2 ON t2.s = t1.s WHERE t1.exact > 400;

-- horizontal
SELECT q3.title_term AS title
FROM (
  SELECT t1.title_term FROM atlas AS t1 WHERE t1.pages_exact > 400
  UNION ALL
  SELECT t2.title_term FROM novel AS t2 WHERE t2.pages_exact > 400
) AS q3;

-- hybrid
SELECT t1.term AS title
FROM string_triples AS t1
JOIN integer_triples AS t2 ON t2.s = t1.s
  AND t2.p = 17 /* #pages */
  AND t2.exact > 400
WHERE t1.p = 15 /* #title */;

-- routed
SELECT t1.term AS title
FROM string_triples AS t1
JOIN integer_triples AS t2 ON t2.s = t1.s
  AND t2.p = 17 /* #pages */
  AND t2.exact > 400
WHERE t1.p = 15 /* #title */;

-- emergent
SELECT q3.title_term AS title
FROM (
  SELECT t1.title_term FROM novel AS t1 WHERE t1.pages_exact > 400
  UNION ALL
  SELECT t2.title_term FROM atlas AS t2 WHERE t2.pages_exact > 400
) AS q3;
