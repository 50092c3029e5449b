-- SELECT ?b { ?b :pages ?n FILTER (?n > 400) }

-- vertical
SELECT d3.term AS b
FROM triples AS t1
JOIN terms AS d2 ON d2.id = t1.o
  AND d2.exact > 400
JOIN terms AS d3 ON d3.id = t1.s
WHERE t1.p = 17 /* #pages */;

-- binary
SELECT d3.term AS b
FROM pages AS t1
JOIN terms AS d2 ON d2.id = t1.o
  AND d2.exact > 400
JOIN terms AS d3 ON d3.id = t1.s;

-- binary-noisa
SELECT d3.term AS b
FROM pages AS t1
JOIN terms AS d2 ON d2.id = t1.o
  AND d2.exact > 400
JOIN terms AS d3 ON d3.id = t1.s;

-- binary-isa
SELECT d3.term AS b
FROM pages AS t1
JOIN terms AS d2 ON d2.id = t1.o
  AND d2.exact > 400
JOIN terms AS d3 ON d3.id = t1.s;

-- horizontal
SELECT d5.term AS b
FROM (
  SELECT t1.s AS b, t1.pages AS n FROM atlas AS t1
  UNION ALL
  SELECT t2.s AS b, t2.pages AS n FROM novel AS t2
) AS q3
JOIN terms AS d4 ON d4.id = q3.n
  AND d4.exact > 400
JOIN terms AS d5 ON d5.id = q3.b;

-- hybrid
SELECT d2.term AS b
FROM integer_triples AS t1
JOIN terms AS d2 ON d2.id = t1.s
WHERE t1.p = 17 /* #pages */
  AND t1.exact > 400;

-- routed
SELECT d2.term AS b
FROM integer_triples AS t1
JOIN terms AS d2 ON d2.id = t1.s
WHERE t1.p = 17 /* #pages */
  AND t1.exact > 400;

-- emergent
SELECT d5.term AS b
FROM (
  SELECT t1.s AS b, t1.pages AS n FROM novel AS t1
  UNION ALL
  SELECT t2.s AS b, t2.pages AS n FROM atlas AS t2
) AS q3
JOIN terms AS d4 ON d4.id = q3.n
  AND d4.exact > 400
JOIN terms AS d5 ON d5.id = q3.b;
