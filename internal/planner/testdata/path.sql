-- SELECT ?earlier { :children :follows+ ?earlier }

-- vertical
--   project ?earlier  (rows=2)
--     walk :children to ?earlier  (rows=2)
--       first: join by probe  (rows=1)
--         start  (rows=1)
--         read ?.g1 :follows ?.g2 from triples given ?.g1  (rows=1)
--       step: join by probe  (rows=1 loops=2)
--         start  (rows=2 loops=2)
--         read ?.g1 :follows ?.g2 from triples given ?.g1  (rows=1 loops=2)
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.o AS node FROM triples AS t1 WHERE t1.s = 26 /* #children */ AND t1.p = 8 /* #follows */
    UNION
    SELECT t4.o AS node
    FROM _reach2 AS w3
    CROSS JOIN LATERAL (SELECT t4.o FROM triples AS t4 WHERE t4.s = w3.node AND t4.p = 8 /* #follows */ OFFSET 0) AS t4
    WHERE 0::int8 = ALL (array_remove('{}', num_nulls(w3.node, t4.o))) /* true; expect one row */
  )
  SELECT * FROM _reach2
) AS q5
CROSS JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q5.node OFFSET 0) AS d6;
-- predicted: pages=14
-- measured: pages=14 rows=2 handled=17

-- binary
--   project ?earlier  (rows=2)
--     walk :children to ?earlier  (rows=2)
--       first: join by probe  (rows=1)
--         start  (rows=1)
--         read ?.g1 :follows ?.g2 from follows given ?.g1  (rows=1)
--       step: join by hash of right, built once  (rows=1 loops=2)
--         start  (rows=2 loops=2)
--         read ?.g1 :follows ?.g2 from follows  (rows=2)
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.o AS node FROM follows AS t1 WHERE t1.s = 26 /* #children */
    UNION
    SELECT t4.o AS node
    FROM _reach2 AS w3
    JOIN (
      WITH kept AS MATERIALIZED (
        SELECT t4.s, t4.o
        FROM follows AS t4
        WHERE 0::int8 = ALL (array_remove('{}', num_nulls(t4.s))) /* true; expect one row */
      )
      SELECT * FROM kept
    ) AS t4 ON COALESCE(t4.s) = COALESCE(w3.node)
    WHERE 0::int8 = ALL (array_remove('{}', num_nulls(w3.node, t4.s))) /* true; expect one row */
  )
  SELECT * FROM _reach2
) AS q5
CROSS JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q5.node OFFSET 0) AS d6;
-- predicted: pages=8
-- measured: pages=8 rows=2 handled=22

-- binary-noisa
--   project ?earlier  (rows=2)
--     walk :children to ?earlier  (rows=2)
--       first: join by probe  (rows=1)
--         start  (rows=1)
--         read ?.g1 :follows ?.g2 from follows given ?.g1  (rows=1)
--       step: join by hash of right, built once  (rows=1 loops=2)
--         start  (rows=2 loops=2)
--         read ?.g1 :follows ?.g2 from follows  (rows=2)
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.o AS node FROM follows AS t1 WHERE t1.s = 26 /* #children */
    UNION
    SELECT t4.o AS node
    FROM _reach2 AS w3
    JOIN (
      WITH kept AS MATERIALIZED (
        SELECT t4.s, t4.o
        FROM follows AS t4
        WHERE 0::int8 = ALL (array_remove('{}', num_nulls(t4.s))) /* true; expect one row */
      )
      SELECT * FROM kept
    ) AS t4 ON COALESCE(t4.s) = COALESCE(w3.node)
    WHERE 0::int8 = ALL (array_remove('{}', num_nulls(w3.node, t4.s))) /* true; expect one row */
  )
  SELECT * FROM _reach2
) AS q5
CROSS JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q5.node OFFSET 0) AS d6;
-- predicted: pages=8
-- measured: pages=8 rows=2 handled=22

-- binary-isa
--   project ?earlier  (rows=2)
--     walk :children to ?earlier  (rows=2)
--       first: join by probe  (rows=1)
--         start  (rows=1)
--         read ?.g1 :follows ?.g2 from follows given ?.g1  (rows=1)
--       step: join by hash of right, built once  (rows=1 loops=2)
--         start  (rows=2 loops=2)
--         read ?.g1 :follows ?.g2 from follows  (rows=2)
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.o AS node FROM follows AS t1 WHERE t1.s = 26 /* #children */
    UNION
    SELECT t4.o AS node
    FROM _reach2 AS w3
    JOIN (
      WITH kept AS MATERIALIZED (
        SELECT t4.s, t4.o
        FROM follows AS t4
        WHERE 0::int8 = ALL (array_remove('{}', num_nulls(t4.s))) /* true; expect one row */
      )
      SELECT * FROM kept
    ) AS t4 ON COALESCE(t4.s) = COALESCE(w3.node)
    WHERE 0::int8 = ALL (array_remove('{}', num_nulls(w3.node, t4.s))) /* true; expect one row */
  )
  SELECT * FROM _reach2
) AS q5
CROSS JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q5.node OFFSET 0) AS d6;
-- predicted: pages=8
-- measured: pages=8 rows=2 handled=22

-- horizontal
--   project ?earlier  (rows=2)
--     walk :children to ?earlier  (rows=2)
--       first: join by probe  (rows=1)
--         start  (rows=1)
--         read ?.g1 :follows ?.g2 from novel given ?.g1  (rows=1)
--       step: join by probe  (rows=1 loops=2)
--         start  (rows=2 loops=2)
--         read ?.g1 :follows ?.g2 from novel given ?.g1  (rows=1 loops=2)
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.follows AS node FROM novel AS t1 WHERE t1.s = 26 /* #children */ AND t1.follows IS NOT NULL
    UNION
    SELECT t4.follows AS node
    FROM _reach2 AS w3
    CROSS JOIN LATERAL (SELECT t4.follows FROM novel AS t4 WHERE t4.s = w3.node AND t4.follows IS NOT NULL OFFSET 0) AS t4
    WHERE 0::int8 = ALL (array_remove('{}', num_nulls(w3.node, t4.follows))) /* true; expect one row */
  )
  SELECT * FROM _reach2
) AS q5
CROSS JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q5.node OFFSET 0) AS d6;
-- predicted: pages=15
-- measured: pages=15 rows=2 handled=17

-- hybrid
--   project ?earlier  (rows=2)
--     walk :children to ?earlier  (rows=2)
--       first: join by probe  (rows=1)
--         start  (rows=1)
--         read ?.g1 :follows ?.g2 from resource_triples given ?.g1  (rows=1)
--       step: join by probe  (rows=1 loops=2)
--         start  (rows=2 loops=2)
--         read ?.g1 :follows ?.g2 from resource_triples given ?.g1  (rows=1 loops=2)
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.o AS node FROM resource_triples AS t1 WHERE t1.s = 26 /* #children */ AND t1.p = 8 /* #follows */
    UNION
    SELECT t4.o AS node
    FROM _reach2 AS w3
    CROSS JOIN LATERAL (SELECT t4.o FROM resource_triples AS t4 WHERE t4.s = w3.node AND t4.p = 8 /* #follows */ OFFSET 0) AS t4
    WHERE 0::int8 = ALL (array_remove('{}', num_nulls(w3.node, t4.o))) /* true; expect one row */
  )
  SELECT * FROM _reach2
) AS q5
CROSS JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q5.node OFFSET 0) AS d6;
-- predicted: pages=14
-- measured: pages=14 rows=2 handled=17

-- routed
--   project ?earlier  (rows=2)
--     walk :children to ?earlier  (rows=2)
--       first: join by probe  (rows=1)
--         start  (rows=1)
--         read ?.g1 :follows ?.g2 from resource_triples given ?.g1  (rows=1)
--       step: join by probe  (rows=1 loops=2)
--         start  (rows=2 loops=2)
--         read ?.g1 :follows ?.g2 from resource_triples given ?.g1  (rows=1 loops=2)
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.o AS node FROM resource_triples AS t1 WHERE t1.s = 26 /* #children */ AND t1.p = 8 /* #follows */
    UNION
    SELECT t4.o AS node
    FROM _reach2 AS w3
    CROSS JOIN LATERAL (SELECT t4.o FROM resource_triples AS t4 WHERE t4.s = w3.node AND t4.p = 8 /* #follows */ OFFSET 0) AS t4
    WHERE 0::int8 = ALL (array_remove('{}', num_nulls(w3.node, t4.o))) /* true; expect one row */
  )
  SELECT * FROM _reach2
) AS q5
CROSS JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q5.node OFFSET 0) AS d6;
-- predicted: pages=14
-- measured: pages=14 rows=2 handled=17

-- emergent
--   project ?earlier  (rows=2)
--     walk :children to ?earlier  (rows=2)
--       first: join by probe  (rows=1)
--         start  (rows=1)
--         read ?.g1 :follows ?.g2 from other_triples given ?.g1  (rows=1)
--       step: join by hash of right, built once  (rows=1 loops=2)
--         start  (rows=2 loops=2)
--         read ?.g1 :follows ?.g2 from other_triples  (rows=2)
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.o AS node FROM other_triples AS t1 WHERE t1.s = 26 /* #children */ AND t1.p = 8 /* #follows */
    UNION
    SELECT t4.o AS node
    FROM _reach2 AS w3
    JOIN (
      WITH kept AS MATERIALIZED (
        SELECT t4.s, t4.o
        FROM other_triples AS t4
        WHERE t4.p = 8 /* #follows */
          AND 0::int8 = ALL (array_remove('{}', num_nulls(t4.s))) /* true; expect one row */
      )
      SELECT * FROM kept
    ) AS t4 ON COALESCE(t4.s) = COALESCE(w3.node)
    WHERE 0::int8 = ALL (array_remove('{}', num_nulls(w3.node, t4.s))) /* true; expect one row */
  )
  SELECT * FROM _reach2
) AS q5
CROSS JOIN LATERAL (SELECT d6.term FROM terms AS d6 WHERE d6.id = q5.node OFFSET 0) AS d6;
-- predicted: pages=8
-- measured: pages=8 rows=2 handled=44
