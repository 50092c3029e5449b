-- one server
SELECT t2.o
FROM country AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM country AS t2 WHERE t2.s = t1.o OFFSET 0) AS t2;

-- a cluster
SELECT t2.o
FROM country AS t1
CROSS JOIN LATERAL (SELECT t2.o FROM country AS t2 WHERE t2.s = t1.o OFFSET 0) AS t2;
