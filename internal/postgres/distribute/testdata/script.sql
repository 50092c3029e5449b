BEGIN;
SET LOCAL citus.max_adaptive_executor_pool_size = '1';
SET LOCAL citus.task_assignment_policy = 'round-robin';
SET LOCAL citus.propagate_set_commands = 'local';
SET LOCAL join_collapse_limit = 1;
SET LOCAL enable_nestloop = off;
SET LOCAL enable_mergejoin = off;
SET LOCAL enable_memoize = off;

SELECT t1.o FROM wrote AS t1 WHERE t1.s = 7 /* <http://example.org/ada> */;

COMMIT;
