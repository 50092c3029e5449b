SET citus.shard_count = 2;
SET citus.shard_replication_factor = 1;
SET citus.multi_shard_modify_mode = sequential;

CREATE TABLE country (
  s integer NOT NULL,
  o integer NOT NULL
);
SELECT create_reference_table('country');
CREATE INDEX country_key ON country (s);

CREATE TABLE wrote (
  s integer NOT NULL,
  o integer NOT NULL
);
SELECT create_distributed_table('wrote', 's', colocate_with => 'none');
CREATE INDEX wrote_key ON wrote (s);

CREATE TABLE book (
  s integer NOT NULL
);
SELECT create_distributed_table('book', 's', colocate_with => '"wrote"');
CREATE INDEX book_key ON book (s);

CREATE TABLE novel (
  s integer NOT NULL
);
SELECT create_distributed_table('novel', 's', colocate_with => '"wrote"');
CREATE INDEX novel_key ON novel (s);
