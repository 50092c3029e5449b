-- one server
SELECT t1.s FROM cites AS t1 WHERE NOT EXISTS (SELECT FROM year AS t2 WHERE t2.s = t1.s OFFSET 0);

-- a cluster
SELECT t1.s
FROM cites AS t1
WHERE NOT EXISTS (SELECT t2.s AS "shard key" FROM year AS t2 WHERE t2.s = t1.s OFFSET 0);
