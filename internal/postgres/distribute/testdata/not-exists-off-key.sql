-- one server
SELECT t1.s FROM cites AS t1 WHERE NOT EXISTS (SELECT FROM year AS t2 WHERE t2.s = t1.o OFFSET 0);

-- a cluster
WITH _stage1 AS MATERIALIZED (SELECT t1.s, t1.o, row_number() OVER () AS "row number 1" FROM cites AS t1), _stage2 AS MATERIALIZED (
  SELECT DISTINCT x2."row number 1"
  FROM _stage1 AS x2
  CROSS JOIN LATERAL (SELECT t2.s, random() AS "probe fence" FROM year AS t2 WHERE t2.s = x2.o) AS t2
), _stage3 AS MATERIALIZED (
  SELECT x2.s AS column1
  FROM _stage1 AS x2
  LEFT JOIN _stage2 AS x4 ON x4."row number 1" = x2."row number 1"
  WHERE NOT (x4."row number 1" IS NOT NULL)
)
SELECT x5.column1 AS s FROM _stage3 AS x5;
