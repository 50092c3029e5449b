-- SELECT ?age ?nick { ?p :age ?age OPTIONAL { ?p :nick ?nick } }

-- vertical
SELECT d3.term AS age, d4.term AS nick
FROM triples AS t1
LEFT JOIN triples AS t2 ON t2.s = t1.s
  AND t2.p = 46 /* #nick */
JOIN terms AS d3 ON d3.id = t1.o
LEFT JOIN terms AS d4 ON d4.id = t2.o
WHERE t1.p = 44 /* #age */;

-- binary
SELECT d3.term AS age, d4.term AS nick
FROM age AS t1
LEFT JOIN nick AS t2 ON t2.s = t1.s
JOIN terms AS d3 ON d3.id = t1.o
LEFT JOIN terms AS d4 ON d4.id = t2.o;

-- binary-noisa
SELECT d3.term AS age, d4.term AS nick
FROM age AS t1
LEFT JOIN nick AS t2 ON t2.s = t1.s
JOIN terms AS d3 ON d3.id = t1.o
LEFT JOIN terms AS d4 ON d4.id = t2.o;

-- binary-isa
SELECT d3.term AS age, d4.term AS nick
FROM age AS t1
LEFT JOIN nick AS t2 ON t2.s = t1.s
JOIN terms AS d3 ON d3.id = t1.o
LEFT JOIN terms AS d4 ON d4.id = t2.o;

-- horizontal
SELECT d2.term AS age, d3.term AS nick
FROM person AS t1
JOIN terms AS d2 ON d2.id = t1.age
LEFT JOIN terms AS d3 ON d3.id = t1.nick;

-- hybrid
SELECT q3.age_term AS age, t4.term AS nick
FROM (
  SELECT t1.s AS p, t1.term AS age_term FROM decimal_triples AS t1 WHERE t1.p = 44 /* #age */
  UNION ALL
  SELECT t2.s AS p, t2.term AS age_term FROM integer_triples AS t2 WHERE t2.p = 44 /* #age */
) AS q3
LEFT JOIN string_triples AS t4 ON t4.s = q3.p
  AND t4.p = 46 /* #nick */;

-- routed
SELECT q3.age_term AS age, t4.term AS nick
FROM (
  SELECT t1.s AS p, t1.term AS age_term FROM decimal_triples AS t1 WHERE t1.p = 44 /* #age */
  UNION ALL
  SELECT t2.s AS p, t2.term AS age_term FROM integer_triples AS t2 WHERE t2.p = 44 /* #age */
) AS q3
LEFT JOIN string_triples AS t4 ON t4.s = q3.p
  AND t4.p = 46 /* #nick */;

-- emergent
SELECT d2.term AS age, d3.term AS nick
FROM person AS t1
JOIN terms AS d2 ON d2.id = t1.age
LEFT JOIN terms AS d3 ON d3.id = t1.nick;
