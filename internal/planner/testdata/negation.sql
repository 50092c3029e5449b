-- SELECT ?b { ?b :pages ?n FILTER NOT EXISTS { ?b :author ?a } }

-- vertical
--   project ?b  (rows=2)
--     filter !(EXISTS)  (rows=2)
--       read ?b :pages ?n from triples  (rows=1206)
--       exists, by hash of right: read ?b :author ?a from triples  (rows=1204)
SELECT d4.term AS b
FROM (
  SELECT t1.s AS b
  FROM triples AS t1
  WHERE t1.p = 17 /* #pages */
    AND NOT EXISTS (SELECT FROM triples AS t2 WHERE t2.p = 7 /* #author */ AND t2.s = t1.s)
  OFFSET 0
) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.b OFFSET 0) AS d4;
-- predicted: pages=22
-- measured: pages=20 rows=2 handled=3620

-- binary
--   project ?b  (rows=2)
--     filter !(EXISTS)  (rows=2)
--       read ?b :pages ?n from pages  (rows=1206)
--       exists, by hash of right: read ?b :author ?a from author  (rows=1204)
SELECT d4.term AS b
FROM (SELECT t1.s AS b FROM pages AS t1 WHERE NOT EXISTS (SELECT FROM author AS t2 WHERE t2.s = t1.s) OFFSET 0) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.b OFFSET 0) AS d4;
-- predicted: pages=19
-- measured: pages=18 rows=2 handled=3620

-- binary-noisa
--   project ?b  (rows=2)
--     filter !(EXISTS)  (rows=2)
--       read ?b :pages ?n from pages  (rows=1206)
--       exists, by hash of right: read ?b :author ?a from author  (rows=1204)
SELECT d4.term AS b
FROM (SELECT t1.s AS b FROM pages AS t1 WHERE NOT EXISTS (SELECT FROM author AS t2 WHERE t2.s = t1.s) OFFSET 0) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.b OFFSET 0) AS d4;
-- predicted: pages=19
-- measured: pages=18 rows=2 handled=3620

-- binary-isa
--   project ?b  (rows=2)
--     filter !(EXISTS)  (rows=2)
--       read ?b :pages ?n from pages  (rows=1206)
--       exists, by hash of right: read ?b :author ?a from author  (rows=1204)
SELECT d4.term AS b
FROM (SELECT t1.s AS b FROM pages AS t1 WHERE NOT EXISTS (SELECT FROM author AS t2 WHERE t2.s = t1.s) OFFSET 0) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.b OFFSET 0) AS d4;
-- predicted: pages=19
-- measured: pages=18 rows=2 handled=3620

-- horizontal
--   project ?b  (rows=2)
--     filter !(EXISTS)  (rows=2)
--       read ?b :pages ?n from atlas, novel  (rows=1206)
--       exists, by hash of right: read ?b :author ?a from novel  (rows=1204)
SELECT d6.term AS b
FROM (
  SELECT q3.b
  FROM (
    SELECT t1.s AS b FROM atlas AS t1
    UNION ALL
    SELECT t2.s AS b FROM novel AS t2
    OFFSET 0
  ) AS q3
  WHERE NOT EXISTS (SELECT FROM novel AS t4 WHERE t4.s = q3.b)
  OFFSET 0
) AS q5
CROSS JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q5.b OFFSET 0) AS d6;
-- predicted: pages=22
-- measured: pages=21 rows=2 handled=4826

-- hybrid
--   project ?b  (rows=2)
--     filter !(EXISTS)  (rows=2)
--       read ?b :pages ?n from integer_triples  (rows=1206)
--       exists, by hash of right: read ?b :author ?a from resource_triples  (rows=1204)
SELECT d4.term AS b
FROM (
  SELECT t1.s AS b
  FROM integer_triples AS t1
  WHERE t1.p = 17 /* #pages */
    AND NOT EXISTS (SELECT FROM resource_triples AS t2 WHERE t2.p = 7 /* #author */ AND t2.s = t1.s)
  OFFSET 0
) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.b OFFSET 0) AS d4;
-- predicted: pages=22
-- measured: pages=20 rows=2 handled=3627

-- routed
--   project ?b  (rows=2)
--     filter !(EXISTS)  (rows=2)
--       read ?b :pages ?n from integer_triples  (rows=1206)
--       exists, by hash of right: read ?b :author ?a from resource_triples  (rows=1204)
SELECT d4.term AS b
FROM (
  SELECT t1.s AS b
  FROM integer_triples AS t1
  WHERE t1.p = 17 /* #pages */
    AND NOT EXISTS (SELECT FROM resource_triples AS t2 WHERE t2.p = 7 /* #author */ AND t2.s = t1.s)
  OFFSET 0
) AS q3
CROSS JOIN LATERAL (SELECT d4.term FROM terms AS d4 WHERE d4.id = q3.b OFFSET 0) AS d4;
-- predicted: pages=22
-- measured: pages=20 rows=2 handled=3627

-- emergent
--   project ?b  (rows=2)
--     filter !(EXISTS)  (rows=2)
--       read ?b :pages ?n from novel, other_triples  (rows=1206)
--       exists, by hash of right: read ?b :author ?a from novel  (rows=1204)
SELECT d6.term AS b
FROM (
  SELECT q3.b
  FROM (
    SELECT t1.s AS b FROM novel AS t1
    UNION ALL
    SELECT t2.s AS b FROM other_triples AS t2 WHERE t2.p = 17 /* #pages */
    OFFSET 0
  ) AS q3
  WHERE NOT EXISTS (SELECT FROM novel AS t4 WHERE t4.author IS NOT NULL AND t4.s = q3.b)
  OFFSET 0
) AS q5
CROSS JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q5.b OFFSET 0) AS d6;
-- predicted: pages=22
-- measured: pages=23 rows=2 handled=4839
