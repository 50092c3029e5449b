-- one server
SELECT t1.s, rdf_now() AS now FROM year AS t1;

-- a cluster
WITH _stage1 AS MATERIALIZED (SELECT rdf_now() AS now), _stage2 AS MATERIALIZED (SELECT t1.s FROM year AS t1)
SELECT x2.s, (SELECT x1.now FROM _stage1 AS x1) AS now FROM _stage2 AS x2;
