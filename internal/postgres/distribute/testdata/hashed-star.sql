-- one server
SELECT t1.s FROM cites AS t1 JOIN year AS t2 ON t2.s = t1.s JOIN wrote AS t3 ON t3.s = t1.s;

-- a cluster
SELECT t1.s
FROM cites AS t1
JOIN year AS t2 ON t2.s = t1.s
JOIN wrote AS t3 ON t3.s = t1.s
CROSS JOIN unnest(ARRAY[0]) AS x1 ("shard key");
