-- SELECT ?b { ?b :pages ?n FILTER NOT EXISTS { ?b :author ?a } }

-- vertical
SELECT d3.term AS b
FROM triples AS t1
JOIN terms AS d3 ON d3.id = t1.s
WHERE t1.p = 17 /* #pages */
  AND NOT EXISTS (SELECT FROM triples AS t2 WHERE t2.p = 7 /* #author */ AND t2.s = t1.s);

-- binary
SELECT d3.term AS b
FROM pages AS t1
JOIN terms AS d3 ON d3.id = t1.s
WHERE NOT EXISTS (SELECT FROM author AS t2 WHERE t2.s = t1.s);

-- binary-noisa
SELECT d3.term AS b
FROM pages AS t1
JOIN terms AS d3 ON d3.id = t1.s
WHERE NOT EXISTS (SELECT FROM author AS t2 WHERE t2.s = t1.s);

-- binary-isa
SELECT d3.term AS b
FROM pages AS t1
JOIN terms AS d3 ON d3.id = t1.s
WHERE NOT EXISTS (SELECT FROM author AS t2 WHERE t2.s = t1.s);

-- horizontal
SELECT d5.term AS b
FROM (
  SELECT t1.s AS b FROM atlas AS t1
  UNION ALL
  SELECT t2.s AS b FROM novel AS t2
) AS q3
JOIN terms AS d5 ON d5.id = q3.b
WHERE NOT EXISTS (SELECT FROM novel AS t4 WHERE t4.s = q3.b);

-- hybrid
SELECT d3.term AS b
FROM integer_triples AS t1
JOIN terms AS d3 ON d3.id = t1.s
WHERE t1.p = 17 /* #pages */
  AND NOT EXISTS (SELECT FROM resource_triples AS t2 WHERE t2.p = 7 /* #author */ AND t2.s = t1.s);

-- routed
SELECT d3.term AS b
FROM integer_triples AS t1
JOIN terms AS d3 ON d3.id = t1.s
WHERE t1.p = 17 /* #pages */
  AND NOT EXISTS (SELECT FROM resource_triples AS t2 WHERE t2.p = 7 /* #author */ AND t2.s = t1.s);

-- emergent
SELECT d5.term AS b
FROM (
  SELECT t1.s AS b FROM novel AS t1
  UNION ALL
  SELECT t2.s AS b FROM atlas AS t2
) AS q3
JOIN terms AS d5 ON d5.id = q3.b
WHERE NOT EXISTS (SELECT FROM novel AS t4 WHERE t4.s = q3.b);
