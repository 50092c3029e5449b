-- SELECT ?name { :dune :author ?a . ?a :name ?name }

-- vertical
SELECT d3.term AS name
FROM triples AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM triples AS t2 WHERE t2.s = t1.o AND t2.p = 42 /* #name */ OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
WHERE t1.s = 14 /* #dune */
  AND t1.p = 7 /* #author */;

-- binary
SELECT d3.term AS name
FROM author AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM name AS t2 WHERE t2.s = t1.o OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
WHERE t1.s = 14 /* #dune */;

-- binary-noisa
SELECT d3.term AS name
FROM author AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM name AS t2 WHERE t2.s = t1.o OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
WHERE t1.s = 14 /* #dune */;

-- binary-isa
SELECT d3.term AS name
FROM author AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM name AS t2 WHERE t2.s = t1.o OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3
WHERE t1.s = 14 /* #dune */;

-- horizontal
SELECT d3.term AS name
FROM novel AS t1
CROSS JOIN LATERAL (SELECT t2.name FROM person AS t2 WHERE t2.s = t1.author OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.name OFFSET 0) AS d3
WHERE t1.s = 14 /* #dune */;

-- hybrid
SELECT t2.term AS name
FROM resource_triples AS t1
CROSS JOIN LATERAL (SELECT t2.term FROM string_triples AS t2 WHERE t2.s = t1.o AND t2.p = 42 /* #name */ OFFSET 0) AS t2
WHERE t1.s = 14 /* #dune */
  AND t1.p = 7 /* #author */;

-- routed
SELECT t2.term AS name
FROM resource_triples AS t1
CROSS JOIN LATERAL (SELECT t2.term FROM string_triples AS t2 WHERE t2.s = t1.o AND t2.p = 42 /* #name */ OFFSET 0) AS t2
WHERE t1.s = 14 /* #dune */
  AND t1.p = 7 /* #author */;

-- emergent
SELECT d3.term AS name
FROM novel AS t1
CROSS JOIN LATERAL (SELECT t2.name FROM person AS t2 WHERE t2.s = t1.author OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.name OFFSET 0) AS d3
WHERE t1.s = 14 /* #dune */;
