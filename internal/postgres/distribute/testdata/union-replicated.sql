-- one server
SELECT t4.o
FROM (
  SELECT t1.s FROM ONLY book AS t1
  UNION ALL
  SELECT t2.s FROM novel AS t2
  OFFSET 0
) AS q3
JOIN country AS t4 ON t4.s = q3.s;

-- a cluster
SELECT t4.o
FROM (
  SELECT t1.s AS "shard key", t1.s FROM ONLY book AS t1
  UNION ALL
  SELECT t2.s AS "shard key", t2.s FROM novel AS t2
) AS q3
LEFT JOIN unnest(ARRAY[0]) AS x2 ("shard key") ON x2."shard key" = q3."shard key"
JOIN country AS t4 ON t4.s = q3.s;
