-- SELECT ?age ?nick { ?p :age ?age OPTIONAL { ?p :nick ?nick } }

-- vertical
SELECT d5.term AS age, q4.nick_term AS nick
FROM triples AS t1
LEFT JOIN (
  SELECT d3.term AS nick_term, t2.s AS p
  FROM triples AS t2
  JOIN terms AS d3 ON d3.id = t2.o
  WHERE t2.p = 46 /* #nick */
) AS q4 ON q4.p = t1.s
JOIN terms AS d5 ON d5.id = t1.o
WHERE t1.p = 44 /* #age */;

-- binary
SELECT d5.term AS age, q4.nick_term AS nick
FROM age AS t1
LEFT JOIN (SELECT d3.term AS nick_term, t2.s AS p FROM nick AS t2 JOIN terms AS d3 ON d3.id = t2.o) AS q4 ON q4.p = t1.s
JOIN terms AS d5 ON d5.id = t1.o;

-- binary-noisa
SELECT d5.term AS age, q4.nick_term AS nick
FROM age AS t1
LEFT JOIN (SELECT d3.term AS nick_term, t2.s AS p FROM nick AS t2 JOIN terms AS d3 ON d3.id = t2.o) AS q4 ON q4.p = t1.s
JOIN terms AS d5 ON d5.id = t1.o;

-- binary-isa
SELECT d5.term AS age, q4.nick_term AS nick
FROM age AS t1
LEFT JOIN (SELECT d3.term AS nick_term, t2.s AS p FROM nick AS t2 JOIN terms AS d3 ON d3.id = t2.o) AS q4 ON q4.p = t1.s
JOIN terms AS d5 ON d5.id = t1.o;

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
