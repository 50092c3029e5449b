-- SELECT ?earlier { :children :follows+ ?earlier }

-- vertical
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.o AS node FROM triples AS t1 WHERE t1.s = 26 /* #children */ AND t1.p = 8 /* #follows */
    UNION
    SELECT t4.o AS node FROM _reach2 AS w3 JOIN triples AS t4 ON t4.s = w3.node AND t4.p = 8 /* #follows */
  )
  SELECT * FROM _reach2
) AS q5
JOIN terms AS d6 ON d6.id = q5.node;

-- binary
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.o AS node FROM follows AS t1 WHERE t1.s = 26 /* #children */
    UNION
    SELECT t4.o AS node FROM _reach2 AS w3 JOIN follows AS t4 ON t4.s = w3.node
  )
  SELECT * FROM _reach2
) AS q5
JOIN terms AS d6 ON d6.id = q5.node;

-- binary-noisa
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.o AS node FROM follows AS t1 WHERE t1.s = 26 /* #children */
    UNION
    SELECT t4.o AS node FROM _reach2 AS w3 JOIN follows AS t4 ON t4.s = w3.node
  )
  SELECT * FROM _reach2
) AS q5
JOIN terms AS d6 ON d6.id = q5.node;

-- binary-isa
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.o AS node FROM follows AS t1 WHERE t1.s = 26 /* #children */
    UNION
    SELECT t4.o AS node FROM _reach2 AS w3 JOIN follows AS t4 ON t4.s = w3.node
  )
  SELECT * FROM _reach2
) AS q5
JOIN terms AS d6 ON d6.id = q5.node;

-- horizontal
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.follows AS node FROM novel AS t1 WHERE t1.s = 26 /* #children */ AND t1.follows IS NOT NULL
    UNION
    SELECT t4.follows AS node FROM _reach2 AS w3 JOIN novel AS t4 ON t4.s = w3.node AND t4.follows IS NOT NULL
  )
  SELECT * FROM _reach2
) AS q5
JOIN terms AS d6 ON d6.id = q5.node;

-- hybrid
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.o AS node FROM resource_triples AS t1 WHERE t1.s = 26 /* #children */ AND t1.p = 8 /* #follows */
    UNION
    SELECT t4.o AS node
    FROM _reach2 AS w3
    JOIN resource_triples AS t4 ON t4.s = w3.node
      AND t4.p = 8 /* #follows */
  )
  SELECT * FROM _reach2
) AS q5
JOIN terms AS d6 ON d6.id = q5.node;

-- routed
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.o AS node FROM resource_triples AS t1 WHERE t1.s = 26 /* #children */ AND t1.p = 8 /* #follows */
    UNION
    SELECT t4.o AS node
    FROM _reach2 AS w3
    JOIN resource_triples AS t4 ON t4.s = w3.node
      AND t4.p = 8 /* #follows */
  )
  SELECT * FROM _reach2
) AS q5
JOIN terms AS d6 ON d6.id = q5.node;

-- emergent
SELECT d6.term AS earlier
FROM (
  WITH RECURSIVE _reach2 AS (
    SELECT t1.follows AS node FROM novel AS t1 WHERE t1.s = 26 /* #children */ AND t1.follows IS NOT NULL
    UNION
    SELECT t4.follows AS node FROM _reach2 AS w3 JOIN novel AS t4 ON t4.s = w3.node AND t4.follows IS NOT NULL
  )
  SELECT * FROM _reach2
) AS q5
JOIN terms AS d6 ON d6.id = q5.node;
