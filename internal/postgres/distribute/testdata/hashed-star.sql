-- one server
SELECT t1.s
FROM cites AS t1
JOIN (
  WITH kept AS MATERIALIZED (
    SELECT t2.s
    FROM year AS t2
    WHERE 0::int8 = ALL (array_remove('{}', num_nulls(t2.s))) /* true; expect one row */
  )
  SELECT * FROM kept
) AS t2 ON t2.s = t1.s
JOIN (
  WITH kept AS MATERIALIZED (
    SELECT t3.s
    FROM wrote AS t3
    WHERE 0::int8 = ALL (array_remove('{}', num_nulls(t3.s))) /* true; expect one row */
  )
  SELECT * FROM kept
) AS t3 ON t3.s = t1.s;

-- a cluster
SELECT t1.s
FROM cites AS t1
JOIN year AS t2 ON t2.s = t1.s
JOIN wrote AS t3 ON t3.s = t1.s
CROSS JOIN unnest(ARRAY[0]) AS x1 ("shard key");
