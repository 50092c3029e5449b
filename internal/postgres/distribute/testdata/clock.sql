-- one server
SELECT t1.s, rdf_now() AS now FROM year AS t1;

-- a cluster
WITH _stage1 AS MATERIALIZED (SELECT rdf_now() AS now), _stage2 AS MATERIALIZED (SELECT t1.s FROM year AS t1), _stage3 AS MATERIALIZED (SELECT x2.s AS column1, (SELECT x1.now FROM _stage1 AS x1) AS column2 FROM _stage2 AS x2)
SELECT x3.column1 AS s, x3.column2 AS now FROM _stage3 AS x3;
