-- SELECT ?b ?p { ?b :title ?t . ?p :name ?n FILTER (?t = ?n) }

-- vertical
SELECT d3.term AS b, d4.term AS p
FROM triples AS t1
JOIN triples AS t2 ON t2.o = t1.o
  AND t2.p = 15 /* #title */
JOIN terms AS d3 ON d3.id = t2.s
JOIN terms AS d4 ON d4.id = t1.s
WHERE t1.p = 42 /* #name */;

-- binary
SELECT d3.term AS b, d4.term AS p
FROM name AS t1
JOIN title AS t2 ON t2.o = t1.o
JOIN terms AS d3 ON d3.id = t2.s
JOIN terms AS d4 ON d4.id = t1.s;

-- binary-noisa
SELECT d3.term AS b, d4.term AS p
FROM name AS t1
JOIN title AS t2 ON t2.o = t1.o
JOIN terms AS d3 ON d3.id = t2.s
JOIN terms AS d4 ON d4.id = t1.s;

-- binary-isa
SELECT d3.term AS b, d4.term AS p
FROM name AS t1
JOIN title AS t2 ON t2.o = t1.o
JOIN terms AS d3 ON d3.id = t2.s
JOIN terms AS d4 ON d4.id = t1.s;

-- horizontal
SELECT d7.term AS b, d8.term AS p
FROM (
  SELECT t1.s AS p, t1.name AS t FROM unclassified AS t1 WHERE t1.name IS NOT NULL
  UNION ALL
  SELECT t2.s AS p, t2.name AS t FROM person AS t2
) AS q3
JOIN (
  SELECT t4.s AS b, t4.title AS t FROM atlas AS t4
  UNION ALL
  SELECT t5.s AS b, t5.title AS t FROM novel AS t5
) AS q6 ON q6.t = q3.t
JOIN terms AS d7 ON d7.id = q6.b
JOIN terms AS d8 ON d8.id = q3.p;

-- hybrid
SELECT d3.term AS b, d4.term AS p
FROM string_triples AS t1
JOIN string_triples AS t2 ON t2.o = t1.o
  AND t2.p = 15 /* #title */
JOIN terms AS d3 ON d3.id = t2.s
JOIN terms AS d4 ON d4.id = t1.s
WHERE t1.p = 42 /* #name */;

-- routed
SELECT d3.term AS b, d4.term AS p
FROM string_triples AS t1
JOIN string_triples AS t2 ON t2.o = t1.o
  AND t2.p = 15 /* #title */
JOIN terms AS d3 ON d3.id = t2.s
JOIN terms AS d4 ON d4.id = t1.s
WHERE t1.p = 42 /* #name */;

-- emergent
SELECT d7.term AS b, d8.term AS p
FROM (
  SELECT t1.s AS p, t1.name AS t FROM person AS t1
  UNION ALL
  SELECT t2.s AS p, t2.o AS t FROM other_triples AS t2 WHERE t2.p = 42 /* #name */
) AS q3
JOIN (
  SELECT t4.s AS b, t4.title AS t FROM novel AS t4
  UNION ALL
  SELECT t5.s AS b, t5.title AS t FROM atlas AS t5
) AS q6 ON q6.t = q3.t
JOIN terms AS d7 ON d7.id = q6.b
JOIN terms AS d8 ON d8.id = q3.p;
