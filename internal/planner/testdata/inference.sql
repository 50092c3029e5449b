-- SELECT ?b ?firm { { :jane :wrote ?b } UNION { ?firm a :Firm } }

-- vertical
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm
  FROM triples AS t1
  WHERE t1.p = 7 /* #author */
    AND t1.o = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm
  FROM (SELECT DISTINCT t2.o AS firm FROM triples AS t2 WHERE t2.p = 11 /* #publisher */) AS q3
) AS q4
LEFT JOIN terms AS d5 ON d5.id = q4.b
LEFT JOIN terms AS d6 ON d6.id = q4.firm;

-- binary
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm FROM author AS t1 WHERE t1.o = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm FROM (SELECT DISTINCT t2.o AS firm FROM publisher AS t2) AS q3
) AS q4
LEFT JOIN terms AS d5 ON d5.id = q4.b
LEFT JOIN terms AS d6 ON d6.id = q4.firm;

-- binary-noisa
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm FROM author AS t1 WHERE t1.o = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm FROM (SELECT DISTINCT t2.o AS firm FROM publisher AS t2) AS q3
) AS q4
LEFT JOIN terms AS d5 ON d5.id = q4.b
LEFT JOIN terms AS d6 ON d6.id = q4.firm;

-- binary-isa
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm FROM author AS t1 WHERE t1.o = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm FROM (SELECT DISTINCT t2.o AS firm FROM publisher AS t2) AS q3
) AS q4
LEFT JOIN terms AS d5 ON d5.id = q4.b
LEFT JOIN terms AS d6 ON d6.id = q4.firm;

-- horizontal
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm FROM novel AS t1 WHERE t1.author = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm
  FROM (SELECT DISTINCT t2.publisher AS firm FROM atlas AS t2 WHERE t2.publisher IS NOT NULL) AS q3
) AS q4
LEFT JOIN terms AS d5 ON d5.id = q4.b
LEFT JOIN terms AS d6 ON d6.id = q4.firm;

-- hybrid
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm
  FROM resource_triples AS t1
  WHERE t1.p = 7 /* #author */
    AND t1.o = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm
  FROM (SELECT DISTINCT t2.o AS firm FROM resource_triples AS t2 WHERE t2.p = 11 /* #publisher */) AS q3
) AS q4
LEFT JOIN terms AS d5 ON d5.id = q4.b
LEFT JOIN terms AS d6 ON d6.id = q4.firm;

-- routed
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm
  FROM resource_triples AS t1
  WHERE t1.p = 7 /* #author */
    AND t1.o = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm
  FROM (SELECT DISTINCT t2.o AS firm FROM resource_triples AS t2 WHERE t2.p = 11 /* #publisher */) AS q3
) AS q4
LEFT JOIN terms AS d5 ON d5.id = q4.b
LEFT JOIN terms AS d6 ON d6.id = q4.firm;

-- emergent
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm FROM novel AS t1 WHERE t1.author = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm
  FROM (SELECT DISTINCT t2.publisher AS firm FROM atlas AS t2 WHERE t2.publisher IS NOT NULL) AS q3
) AS q4
LEFT JOIN terms AS d5 ON d5.id = q4.b
LEFT JOIN terms AS d6 ON d6.id = q4.firm;
