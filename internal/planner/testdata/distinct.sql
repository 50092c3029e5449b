-- SELECT DISTINCT ?a { ?b :author ?a } LIMIT 1

-- vertical
SELECT d4.term AS a
FROM (SELECT q2.a FROM (SELECT DISTINCT t1.o AS a FROM triples AS t1 WHERE t1.p = 7 /* #author */) AS q2 LIMIT 1) AS q3
JOIN terms AS d4 ON d4.id = q3.a;

-- binary
SELECT d4.term AS a
FROM (SELECT q2.a FROM (SELECT DISTINCT t1.o AS a FROM author AS t1) AS q2 LIMIT 1) AS q3
JOIN terms AS d4 ON d4.id = q3.a;

-- binary-noisa
SELECT d4.term AS a
FROM (SELECT q2.a FROM (SELECT DISTINCT t1.o AS a FROM author AS t1) AS q2 LIMIT 1) AS q3
JOIN terms AS d4 ON d4.id = q3.a;

-- binary-isa
SELECT d4.term AS a
FROM (SELECT q2.a FROM (SELECT DISTINCT t1.o AS a FROM author AS t1) AS q2 LIMIT 1) AS q3
JOIN terms AS d4 ON d4.id = q3.a;

-- horizontal
SELECT d4.term AS a
FROM (SELECT q2.a FROM (SELECT DISTINCT t1.author AS a FROM novel AS t1) AS q2 LIMIT 1) AS q3
JOIN terms AS d4 ON d4.id = q3.a;

-- hybrid
SELECT d4.term AS a
FROM (
  SELECT q2.a
  FROM (SELECT DISTINCT t1.o AS a FROM resource_triples AS t1 WHERE t1.p = 7 /* #author */) AS q2
  LIMIT 1
) AS q3
JOIN terms AS d4 ON d4.id = q3.a;

-- routed
SELECT d4.term AS a
FROM (
  SELECT q2.a
  FROM (SELECT DISTINCT t1.o AS a FROM resource_triples AS t1 WHERE t1.p = 7 /* #author */) AS q2
  LIMIT 1
) AS q3
JOIN terms AS d4 ON d4.id = q3.a;

-- emergent
SELECT d4.term AS a
FROM (SELECT q2.a FROM (SELECT DISTINCT t1.author AS a FROM novel AS t1) AS q2 LIMIT 1) AS q3
JOIN terms AS d4 ON d4.id = q3.a;
