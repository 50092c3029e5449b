-- one server
SELECT t1.s FROM book AS t1;

-- a cluster
SELECT t1.s
FROM (
  SELECT x1.s AS "shard key", x1.s FROM ONLY book AS x1
  UNION ALL
  SELECT x2.s AS "shard key", x2.s FROM novel AS x2
) AS t1
LEFT JOIN unnest(ARRAY[0]) AS x4 ("shard key") ON x4."shard key" = t1."shard key";
