-- SELECT ?a (COUNT(*) AS ?books) { ?b :author ?a } GROUP BY ?a

-- vertical
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (SELECT t1.o AS a, count(*) AS _aggregate1 FROM triples AS t1 WHERE t1.p = 7 /* #author */ GROUP BY t1.o) AS q2
JOIN terms AS d3 ON d3.id = q2.a;

-- binary
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (SELECT t1.o AS a, count(*) AS _aggregate1 FROM author AS t1 GROUP BY t1.o) AS q2
JOIN terms AS d3 ON d3.id = q2.a;

-- binary-noisa
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (SELECT t1.o AS a, count(*) AS _aggregate1 FROM author AS t1 GROUP BY t1.o) AS q2
JOIN terms AS d3 ON d3.id = q2.a;

-- binary-isa
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (SELECT t1.o AS a, count(*) AS _aggregate1 FROM author AS t1 GROUP BY t1.o) AS q2
JOIN terms AS d3 ON d3.id = q2.a;

-- horizontal
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (SELECT t1.author AS a, count(*) AS _aggregate1 FROM novel AS t1 GROUP BY t1.author) AS q2
JOIN terms AS d3 ON d3.id = q2.a;

-- hybrid
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (
  SELECT t1.o AS a, count(*) AS _aggregate1
  FROM resource_triples AS t1
  WHERE t1.p = 7 /* #author */
  GROUP BY t1.o
) AS q2
JOIN terms AS d3 ON d3.id = q2.a;

-- routed
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (
  SELECT t1.o AS a, count(*) AS _aggregate1
  FROM resource_triples AS t1
  WHERE t1.p = 7 /* #author */
  GROUP BY t1.o
) AS q2
JOIN terms AS d3 ON d3.id = q2.a;

-- emergent
SELECT d3.term AS a, rdf_exact_term(q2._aggregate1) AS books
FROM (SELECT t1.author AS a, count(*) AS _aggregate1 FROM novel AS t1 GROUP BY t1.author) AS q2
JOIN terms AS d3 ON d3.id = q2.a;
