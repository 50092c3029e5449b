-- one server
SELECT t2.o
FROM wrote AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM year AS t2 WHERE t2.s = t1.o OFFSET 0) AS t2
WHERE t1.s = 7 /* <http://example.org/ada> */;

-- a cluster
WITH _stage1 AS MATERIALIZED (SELECT t1.o FROM wrote AS t1 WHERE t1.s = 7 /* <http://example.org/ada> */)
SELECT t2.o
FROM _stage1 AS x1
CROSS JOIN LATERAL (SELECT t2.s, t2.o, random() AS "probe fence" FROM year AS t2 WHERE t2.s = x1.o) AS t2;
