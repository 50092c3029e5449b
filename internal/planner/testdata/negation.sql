-- SELECT ?b { ?b :pages ?n FILTER NOT EXISTS { ?b :author ?a } }

-- vertical
SELECT d4.term AS b
FROM (
  SELECT t1.s AS b
  FROM triples AS t1
  WHERE t1.p = 17 /* #pages */
    AND NOT EXISTS (SELECT FROM triples AS t2 WHERE t2.p = 7 /* #author */ AND t2.s = t1.s)
) AS q3
JOIN terms AS d4 ON d4.id = q3.b;

-- binary
SELECT d4.term AS b
FROM (SELECT t1.s AS b FROM pages AS t1 WHERE NOT EXISTS (SELECT FROM author AS t2 WHERE t2.s = t1.s)) AS q3
JOIN terms AS d4 ON d4.id = q3.b;

-- binary-noisa
SELECT d4.term AS b
FROM (SELECT t1.s AS b FROM pages AS t1 WHERE NOT EXISTS (SELECT FROM author AS t2 WHERE t2.s = t1.s)) AS q3
JOIN terms AS d4 ON d4.id = q3.b;

-- binary-isa
SELECT d4.term AS b
FROM (SELECT t1.s AS b FROM pages AS t1 WHERE NOT EXISTS (SELECT FROM author AS t2 WHERE t2.s = t1.s)) AS q3
JOIN terms AS d4 ON d4.id = q3.b;

-- horizontal
SELECT d6.term AS b
FROM (
  SELECT q3.b
  FROM (
    SELECT t1.s AS b FROM atlas AS t1
    UNION ALL
    SELECT t2.s AS b FROM novel AS t2
  ) AS q3
  WHERE NOT EXISTS (SELECT FROM novel AS t4 WHERE t4.s = q3.b)
) AS q5
JOIN terms AS d6 ON d6.id = q5.b;

-- hybrid
SELECT d4.term AS b
FROM (
  SELECT t1.s AS b
  FROM integer_triples AS t1
  WHERE t1.p = 17 /* #pages */
    AND NOT EXISTS (SELECT FROM resource_triples AS t2 WHERE t2.p = 7 /* #author */ AND t2.s = t1.s)
) AS q3
JOIN terms AS d4 ON d4.id = q3.b;

-- routed
SELECT d4.term AS b
FROM (
  SELECT t1.s AS b
  FROM integer_triples AS t1
  WHERE t1.p = 17 /* #pages */
    AND NOT EXISTS (SELECT FROM resource_triples AS t2 WHERE t2.p = 7 /* #author */ AND t2.s = t1.s)
) AS q3
JOIN terms AS d4 ON d4.id = q3.b;

-- emergent
SELECT d6.term AS b
FROM (
  SELECT q3.b
  FROM (
    SELECT t1.s AS b FROM novel AS t1
    UNION ALL
    SELECT t2.s AS b FROM atlas AS t2
  ) AS q3
  WHERE NOT EXISTS (SELECT FROM novel AS t4 WHERE t4.s = q3.b)
) AS q5
JOIN terms AS d6 ON d6.id = q5.b;
