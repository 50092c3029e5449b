-- one server
SELECT t1.s, t2.o
FROM cites AS t1
LEFT JOIN LATERAL (SELECT t2.o FROM year AS t2 WHERE t2.s = t1.o OFFSET 0) AS t2 ON TRUE;

-- a cluster
WITH _stage1 AS MATERIALIZED (SELECT t1.o, t1.s, row_number() OVER () AS "row number 1" FROM cites AS t1), _stage2 AS MATERIALIZED (
  SELECT t2.o, x2."row number 1"
  FROM _stage1 AS x2
  CROSS JOIN LATERAL (SELECT t2.s, t2.o, random() AS "probe fence" FROM year AS t2 WHERE t2.s = x2.o) AS t2
), _stage3 AS MATERIALIZED (
  SELECT x2.s AS column1, t2.o AS column2
  FROM _stage1 AS x2
  LEFT JOIN _stage2 AS t2 ON t2."row number 1" = x2."row number 1"
)
SELECT x3.column1 AS s, x3.column2 AS o FROM _stage3 AS x3;
