-- one server
SELECT t1.s, t2.o FROM wrote AS t1 JOIN year AS t2 ON t2.s = t1.o;

-- a cluster
WITH _stage1 AS MATERIALIZED (SELECT t1.o, t1.s FROM wrote AS t1)
SELECT x1.s, t2.o FROM _stage1 AS x1 JOIN year AS t2 ON t2.s = x1.o;
