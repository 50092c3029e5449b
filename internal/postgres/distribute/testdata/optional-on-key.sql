-- one server
SELECT t1.s, t2.o
FROM cites AS t1
LEFT JOIN LATERAL (SELECT t2.o FROM year AS t2 WHERE t2.s = t1.s OFFSET 0) AS t2 ON TRUE;

-- a cluster
SELECT t1.s, t2.o
FROM cites AS t1
LEFT JOIN LATERAL (SELECT t2.s, t2.o FROM year AS t2 WHERE t2.s = t1.s OFFSET 0) AS t2 ON TRUE;
