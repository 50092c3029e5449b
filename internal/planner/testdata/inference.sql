-- SELECT ?b ?firm { { :jane :wrote ?b } UNION { ?firm a :Firm } }

-- vertical
--   project ?b ?firm  (rows=2)
--     union ?b ?firm  (rows=2)
--       read ?b :author :jane from triples  (rows=1)
--       union distinct ?firm  (rows=1)
--         read ?.g2 :publisher ?firm where !(isLITERAL(?firm)) from triples  (rows=1)
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm
  FROM triples AS t1
  WHERE t1.p = 7 /* #author */
    AND t1.o = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm
  FROM (SELECT DISTINCT t2.o AS firm FROM triples AS t2 WHERE t2.p = 11 /* #publisher */ OFFSET 0) AS q3
  OFFSET 0
) AS q4
LEFT JOIN LATERAL (SELECT d5.term FROM terms AS d5 WHERE d5.id = q4.b OFFSET 0) AS d5 ON TRUE
LEFT JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q4.firm OFFSET 0) AS d6 ON TRUE;
-- predicted: pages=18
-- measured: pages=12 rows=2 handled=14

-- binary
--   project ?b ?firm  (rows=2)
--     union ?b ?firm  (rows=2)
--       read ?b :author :jane from author  (rows=1)
--       union distinct ?firm  (rows=1)
--         read ?.g2 :publisher ?firm where !(isLITERAL(?firm)) from publisher  (rows=1)
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm FROM author AS t1 WHERE t1.o = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm FROM (SELECT DISTINCT t2.o AS firm FROM publisher AS t2 OFFSET 0) AS q3
  OFFSET 0
) AS q4
LEFT JOIN LATERAL (SELECT d5.term FROM terms AS d5 WHERE d5.id = q4.b OFFSET 0) AS d5 ON TRUE
LEFT JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q4.firm OFFSET 0) AS d6 ON TRUE;
-- predicted: pages=16
-- measured: pages=10 rows=2 handled=14

-- binary-noisa
--   project ?b ?firm  (rows=2)
--     union ?b ?firm  (rows=2)
--       read ?b :author :jane from author  (rows=1)
--       union distinct ?firm  (rows=1)
--         read ?.g2 :publisher ?firm where !(isLITERAL(?firm)) from publisher  (rows=1)
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm FROM author AS t1 WHERE t1.o = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm FROM (SELECT DISTINCT t2.o AS firm FROM publisher AS t2 OFFSET 0) AS q3
  OFFSET 0
) AS q4
LEFT JOIN LATERAL (SELECT d5.term FROM terms AS d5 WHERE d5.id = q4.b OFFSET 0) AS d5 ON TRUE
LEFT JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q4.firm OFFSET 0) AS d6 ON TRUE;
-- predicted: pages=16
-- measured: pages=10 rows=2 handled=14

-- binary-isa
--   project ?b ?firm  (rows=2)
--     union ?b ?firm  (rows=2)
--       read ?b :author :jane from author  (rows=1)
--       union distinct ?firm  (rows=1)
--         read ?.g2 :publisher ?firm where !(isLITERAL(?firm)) from publisher  (rows=1)
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm FROM author AS t1 WHERE t1.o = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm FROM (SELECT DISTINCT t2.o AS firm FROM publisher AS t2 OFFSET 0) AS q3
  OFFSET 0
) AS q4
LEFT JOIN LATERAL (SELECT d5.term FROM terms AS d5 WHERE d5.id = q4.b OFFSET 0) AS d5 ON TRUE
LEFT JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q4.firm OFFSET 0) AS d6 ON TRUE;
-- predicted: pages=16
-- measured: pages=10 rows=2 handled=14

-- horizontal
--   project ?b ?firm  (rows=2)
--     union ?b ?firm  (rows=2)
--       read ?b :author :jane from novel  (rows=1)
--       union distinct ?firm  (rows=1)
--         read ?.g2 :publisher ?firm where !(isLITERAL(?firm)) from atlas  (rows=1)
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm FROM novel AS t1 WHERE t1.author = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm
  FROM (SELECT DISTINCT t2.publisher AS firm FROM atlas AS t2 WHERE t2.publisher IS NOT NULL OFFSET 0) AS q3
  OFFSET 0
) AS q4
LEFT JOIN LATERAL (SELECT d5.term FROM terms AS d5 WHERE d5.id = q4.b OFFSET 0) AS d5 ON TRUE
LEFT JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q4.firm OFFSET 0) AS d6 ON TRUE;
-- predicted: pages=20
-- measured: pages=14 rows=2 handled=1218

-- hybrid
--   project ?b ?firm  (rows=2)
--     union ?b ?firm  (rows=2)
--       read ?b :author :jane from resource_triples  (rows=1)
--       union distinct ?firm  (rows=1)
--         read ?.g2 :publisher ?firm where !(isLITERAL(?firm)) from resource_triples  (rows=1)
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm
  FROM resource_triples AS t1
  WHERE t1.p = 7 /* #author */
    AND t1.o = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm
  FROM (SELECT DISTINCT t2.o AS firm FROM resource_triples AS t2 WHERE t2.p = 11 /* #publisher */ OFFSET 0) AS q3
  OFFSET 0
) AS q4
LEFT JOIN LATERAL (SELECT d5.term FROM terms AS d5 WHERE d5.id = q4.b OFFSET 0) AS d5 ON TRUE
LEFT JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q4.firm OFFSET 0) AS d6 ON TRUE;
-- predicted: pages=18
-- measured: pages=12 rows=2 handled=14

-- routed
--   project ?b ?firm  (rows=2)
--     union ?b ?firm  (rows=2)
--       read ?b :author :jane from resource_triples  (rows=1)
--       union distinct ?firm  (rows=1)
--         read ?.g2 :publisher ?firm where !(isLITERAL(?firm)) from resource_triples  (rows=1)
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm
  FROM resource_triples AS t1
  WHERE t1.p = 7 /* #author */
    AND t1.o = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm
  FROM (SELECT DISTINCT t2.o AS firm FROM resource_triples AS t2 WHERE t2.p = 11 /* #publisher */ OFFSET 0) AS q3
  OFFSET 0
) AS q4
LEFT JOIN LATERAL (SELECT d5.term FROM terms AS d5 WHERE d5.id = q4.b OFFSET 0) AS d5 ON TRUE
LEFT JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q4.firm OFFSET 0) AS d6 ON TRUE;
-- predicted: pages=18
-- measured: pages=12 rows=2 handled=14

-- emergent
--   project ?b ?firm  (rows=2)
--     union ?b ?firm  (rows=2)
--       read ?b :author :jane from novel  (rows=1)
--       union distinct ?firm  (rows=1)
--         read ?.g2 :publisher ?firm where !(isLITERAL(?firm)) from other_triples  (rows=1)
SELECT d5.term AS b, d6.term AS firm
FROM (
  SELECT t1.s AS b, NULL::integer AS firm FROM novel AS t1 WHERE t1.author = 32 /* #jane */
  UNION ALL
  SELECT NULL::integer AS b, q3.firm
  FROM (SELECT DISTINCT t2.o AS firm FROM other_triples AS t2 WHERE t2.p = 11 /* #publisher */ OFFSET 0) AS q3
  OFFSET 0
) AS q4
LEFT JOIN LATERAL (SELECT d5.term FROM terms AS d5 WHERE d5.id = q4.b OFFSET 0) AS d5 ON TRUE
LEFT JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q4.firm OFFSET 0) AS d6 ON TRUE;
-- predicted: pages=20
-- measured: pages=15 rows=2 handled=1230
