-- one server
SELECT count(DISTINCT t1.o) AS n FROM cites AS t1 GROUP BY ();

-- a cluster
WITH _stage1 AS MATERIALIZED (SELECT t1.o FROM cites AS t1)
SELECT count(DISTINCT x1.o) AS n FROM _stage1 AS x1 GROUP BY ();
