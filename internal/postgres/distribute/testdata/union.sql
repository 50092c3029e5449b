-- one server
SELECT q4.o
FROM wrote AS t1
CROSS JOIN LATERAL (
  SELECT t2.o FROM cites AS t2 WHERE t2.s = t1.o
  UNION ALL
  SELECT t3.o FROM year AS t3 WHERE t3.s = t1.o
  OFFSET 0
) AS q4
WHERE t1.s = 7 /* <http://example.org/ada> */;

-- a cluster
WITH _stage1 AS MATERIALIZED (SELECT t1.o FROM wrote AS t1 WHERE t1.s = 7 /* <http://example.org/ada> */)
SELECT x2.o
FROM (
  SELECT t2.s AS "shard key", t2.o
  FROM _stage1 AS x1
  CROSS JOIN LATERAL (SELECT t2.s, t2.o, random() AS "probe fence" FROM cites AS t2 WHERE t2.s = x1.o) AS t2
  UNION ALL
  SELECT t3.s AS "shard key", t3.o
  FROM _stage1 AS x1
  CROSS JOIN LATERAL (SELECT t3.s, t3.o, random() AS "probe fence" FROM year AS t3 WHERE t3.s = x1.o) AS t3
) AS x2
LEFT JOIN unnest(ARRAY[0]) AS x4 ("shard key") ON x4."shard key" = x2."shard key";
