-- one server
SELECT t1.s, t2.o FROM wrote AS t1 JOIN year AS t2 ON t2.s = t1.o;

-- a cluster
WITH _stage1 AS MATERIALIZED (SELECT t2.s, t2.o FROM year AS t2)
SELECT t1.s, t2.o FROM wrote AS t1 JOIN _stage1 AS t2 ON t2.s = t1.o;
