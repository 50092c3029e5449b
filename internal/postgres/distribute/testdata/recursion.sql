-- one server
SELECT q5.o
FROM wrote AS t1
CROSS JOIN LATERAL (
  WITH RECURSIVE _reach AS (
    SELECT t2.o FROM cites AS t2 WHERE t2.s = t1.o
    UNION
    SELECT t4.o
    FROM _reach AS w3
    CROSS JOIN LATERAL (SELECT t4.o FROM cites AS t4 WHERE t4.s = w3.o OFFSET 0) AS t4
    WHERE 0::int8 = ALL (array_remove('{}', num_nulls(w3.node, t4.o))) /* true; expect one row */
  )
  SELECT * FROM _reach
) AS q5
WHERE t1.s = 7 /* <http://example.org/ada> */;

-- a cluster
WITH _stage1 AS MATERIALIZED (
  SELECT t1.o, row_number() OVER () AS "row number 1"
  FROM wrote AS t1
  WHERE t1.s = 7 /* <http://example.org/ada> */
), _stage2 AS MATERIALIZED (
  SELECT t2.o, x2."row number 1"
  FROM _stage1 AS x2
  CROSS JOIN LATERAL (SELECT t2.s, t2.o, random() AS "probe fence" FROM cites AS t2 WHERE t2.s = x2.o) AS t2
), _stage3 AS MATERIALIZED (SELECT t4.s, t4.o FROM cites AS t4), _stage4 AS MATERIALIZED (
  WITH RECURSIVE _reach AS (
    SELECT x3.o, x3."row number 1" FROM _stage2 AS x3
    UNION
    SELECT t4.o, w3."row number 1" FROM _reach AS w3 JOIN _stage3 AS t4 ON t4.s = w3.o
  )
  SELECT * FROM _reach
)
SELECT q5.o FROM _stage1 AS x2 JOIN _stage4 AS q5 ON q5."row number 1" = x2."row number 1";
