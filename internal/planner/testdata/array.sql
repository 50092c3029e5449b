-- SELECT ?tag { ?b :tag "spice", ?tag }

-- vertical
SELECT d3.term AS tag
FROM triples AS t1
JOIN triples AS t2 ON t2.s = t1.s
  AND t2.p = 20 /* #tag */
JOIN terms AS d3 ON d3.id = t2.o
WHERE t1.p = 20 /* #tag */
  AND t1.o = 22 /* "spice" */;

-- binary
SELECT d3.term AS tag
FROM tag AS t1
JOIN tag AS t2 ON t2.s = t1.s
JOIN terms AS d3 ON d3.id = t2.o
WHERE t1.o = 22 /* "spice" */;

-- binary-noisa
SELECT d3.term AS tag
FROM tag AS t1
JOIN tag AS t2 ON t2.s = t1.s
JOIN terms AS d3 ON d3.id = t2.o
WHERE t1.o = 22 /* "spice" */;

-- binary-isa
SELECT d3.term AS tag
FROM tag AS t1
JOIN tag AS t2 ON t2.s = t1.s
JOIN terms AS d3 ON d3.id = t2.o
WHERE t1.o = 22 /* "spice" */;

-- horizontal
SELECT d3.term AS tag
FROM novel AS t1
CROSS JOIN unnest(t1.tag) AS u2 (o)
JOIN terms AS d3 ON d3.id = u2.o
WHERE t1.tag @> ARRAY[22 /* "spice" */]
  AND t1.tag IS NOT NULL;

-- hybrid
SELECT t2.term AS tag
FROM string_triples AS t1
JOIN string_triples AS t2 ON t2.s = t1.s
  AND t2.p = 20 /* #tag */
WHERE t1.p = 20 /* #tag */
  AND t1.o = 22 /* "spice" */;

-- routed
SELECT t2.term AS tag
FROM string_triples AS t1
JOIN string_triples AS t2 ON t2.s = t1.s
  AND t2.p = 20 /* #tag */
WHERE t1.p = 20 /* #tag */
  AND t1.o = 22 /* "spice" */;

-- emergent
SELECT d3.term AS tag
FROM novel AS t1
CROSS JOIN unnest(t1.tag) AS u2 (o)
JOIN terms AS d3 ON d3.id = u2.o
WHERE t1.tag @> ARRAY[22 /* "spice" */]
  AND t1.tag IS NOT NULL;
