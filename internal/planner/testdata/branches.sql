-- SELECT ?n { { :dune :pages ?n } UNION { :moon :pages ?n } }

-- vertical
--   project ?n  (rows=2)
--     join by probe  (rows=2)
--       values ?.m1 (2)  (rows=2)
--       read ?.m1 :pages ?n from triples given ?.m1  (rows=2 loops=2)
SELECT d3.term AS n
FROM (
  VALUES
    (14 /* #dune */),
    (38 /* #moon */)
) AS q1 (_m1)
CROSS JOIN LATERAL (SELECT t2.o FROM triples AS t2 WHERE t2.s = q1._m1 AND t2.p = 17 /* #pages */ OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3;
-- predicted: pages=11
-- measured: pages=11 rows=2 handled=10

-- binary
--   project ?n  (rows=2)
--     join by probe  (rows=2)
--       values ?.m1 (2)  (rows=2)
--       read ?.m1 :pages ?n from pages given ?.m1  (rows=2 loops=2)
SELECT d3.term AS n
FROM (
  VALUES
    (14 /* #dune */),
    (38 /* #moon */)
) AS q1 (_m1)
CROSS JOIN LATERAL (SELECT t2.o FROM pages AS t2 WHERE t2.s = q1._m1 OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3;
-- predicted: pages=11
-- measured: pages=11 rows=2 handled=10

-- binary-noisa
--   project ?n  (rows=2)
--     join by probe  (rows=2)
--       values ?.m1 (2)  (rows=2)
--       read ?.m1 :pages ?n from pages given ?.m1  (rows=2 loops=2)
SELECT d3.term AS n
FROM (
  VALUES
    (14 /* #dune */),
    (38 /* #moon */)
) AS q1 (_m1)
CROSS JOIN LATERAL (SELECT t2.o FROM pages AS t2 WHERE t2.s = q1._m1 OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3;
-- predicted: pages=11
-- measured: pages=11 rows=2 handled=10

-- binary-isa
--   project ?n  (rows=2)
--     join by probe  (rows=2)
--       values ?.m1 (2)  (rows=2)
--       read ?.m1 :pages ?n from pages given ?.m1  (rows=2 loops=2)
SELECT d3.term AS n
FROM (
  VALUES
    (14 /* #dune */),
    (38 /* #moon */)
) AS q1 (_m1)
CROSS JOIN LATERAL (SELECT t2.o FROM pages AS t2 WHERE t2.s = q1._m1 OFFSET 0) AS t2
CROSS JOIN LATERAL (SELECT d3.term FROM terms AS d3 WHERE d3.id = t2.o OFFSET 0) AS d3;
-- predicted: pages=11
-- measured: pages=11 rows=2 handled=10

-- horizontal
--   project ?n  (rows=2)
--     join by probe  (rows=2)
--       values ?.m1 (2)  (rows=2)
--       read ?.m1 :pages ?n from atlas, novel given ?.m1  (rows=2 loops=2)
SELECT d5.term AS n
FROM (
  VALUES
    (14 /* #dune */),
    (38 /* #moon */)
) AS q1 (_m1)
CROSS JOIN LATERAL (
  SELECT t2.pages AS n FROM atlas AS t2 WHERE t2.s = q1._m1
  UNION ALL
  SELECT t3.pages AS n FROM novel AS t3 WHERE t3.s = q1._m1
  OFFSET 0
) AS q4
CROSS JOIN LATERAL (SELECT d5.term FROM terms AS d5 WHERE d5.id = q4.n OFFSET 0) AS d5;
-- predicted: pages=13
-- measured: pages=13 rows=2 handled=16

-- hybrid
--   project ?n  (rows=2)
--     join by probe  (rows=2)
--       values ?.m1 (2)  (rows=2)
--       read ?.m1 :pages ?n from integer_triples given ?.m1  (rows=2 loops=2)
SELECT t2.term AS n
FROM (
  VALUES
    (14 /* #dune */),
    (38 /* #moon */)
) AS q1 (_m1)
CROSS JOIN LATERAL (SELECT t2.term FROM integer_triples AS t2 WHERE t2.s = q1._m1 AND t2.p = 17 /* #pages */ OFFSET 0) AS t2;
-- predicted: pages=6
-- measured: pages=6 rows=2 handled=6

-- routed
--   project ?n  (rows=2)
--     join by probe  (rows=2)
--       values ?.m1 (2)  (rows=2)
--       read ?.m1 :pages ?n from integer_triples given ?.m1  (rows=2 loops=2)
SELECT t2.term AS n
FROM (
  VALUES
    (14 /* #dune */),
    (38 /* #moon */)
) AS q1 (_m1)
CROSS JOIN LATERAL (SELECT t2.term FROM integer_triples AS t2 WHERE t2.s = q1._m1 AND t2.p = 17 /* #pages */ OFFSET 0) AS t2;
-- predicted: pages=6
-- measured: pages=6 rows=2 handled=6

-- emergent
--   project ?n  (rows=2)
--     join by probe  (rows=2)
--       values ?.m1 (2)  (rows=2)
--       read ?.m1 :pages ?n from novel, other_triples given ?.m1  (rows=2 loops=2)
SELECT d5.term AS n
FROM (
  VALUES
    (14 /* #dune */),
    (38 /* #moon */)
) AS q1 (_m1)
CROSS JOIN LATERAL (
  SELECT t2.pages AS n FROM novel AS t2 WHERE t2.s = q1._m1
  UNION ALL
  SELECT t3.o AS n FROM other_triples AS t3 WHERE t3.s = q1._m1 AND t3.p = 17 /* #pages */
  OFFSET 0
) AS q4
CROSS JOIN LATERAL (SELECT d5.term FROM terms AS d5 WHERE d5.id = q4.n OFFSET 0) AS d5;
-- predicted: pages=14
-- measured: pages=14 rows=2 handled=38
