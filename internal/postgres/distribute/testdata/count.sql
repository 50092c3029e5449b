-- one server
SELECT count(*) AS n FROM cites AS t1 GROUP BY ();

-- a cluster
SELECT count(*) AS n FROM cites AS t1;
