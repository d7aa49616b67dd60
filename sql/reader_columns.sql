-- How inputs are named, and how their columns are matched.
\set SHOW_CONTEXT never
\pset format unaligned
\pset tuples_only on
CREATE SCHEMA reader_columns;
SET search_path = reader_columns;

CREATE TABLE "Open Orders" (" ID " int, "Size" numeric, remark text);
INSERT INTO "Open Orders" VALUES (1, 2, 'a'), (2, 3, NULL);
CREATE TABLE "order" (id text, capacity int, "Max  Weight" int);
INSERT INTO "order" VALUES ('A', 10, 5);
CREATE VIEW trucks AS TABLE "order";

-- Tables, views and queries.
SELECT shipment_id, carrier_id FROM caa.assign('"Open Orders"', 'order');
SELECT jsonb_pretty(details -> 'inputs') FROM caa.last_solve();
SELECT count(*) FROM caa.assign(' reader_columns . "Open Orders" ', 'TRUCKS');
SELECT count(*) FROM caa.assign('TABLE "Open Orders";', 'select*from"order" -- all of them');
SELECT count(*) FROM caa.assign('WITH o AS (TABLE "Open Orders") SELECT * FROM o', '(TABLE trucks)');

-- An input may call a solver itself.
SELECT shipment_id, size FROM caa.assign(
    $$SELECT shipment_id AS id, size * 2 AS size FROM caa.assign('"Open Orders"', 'trucks')$$,
    'trucks');

-- Nothing but one read-only query.
CREATE FUNCTION writes() RETURNS int LANGUAGE sql AS $$DELETE FROM "Open Orders" RETURNING 1$$;
CREATE FUNCTION outcome(shipments text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT count(*) FROM caa.assign(shipments, 'trucks'));
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE || ' ' || SQLERRM;
END $$;
SELECT outcome(source) FROM (VALUES
    ('DELETE FROM "Open Orders" RETURNING *'),
    ('WITH d AS (DELETE FROM "Open Orders" RETURNING *) TABLE d'),
    ('SELECT 1 AS id, 1 AS size INTO copied'),
    ('SELECT * FROM "Open Orders" FOR UPDATE'),
    ('TABLE "Open Orders"; TABLE "Open Orders"'),
    ('DROP TABLE "Open Orders"'),
    (''),
    ('a.b.c.d'),
    ('SELECT writes() AS id, 1 AS size'),
    ('nowhere'),
    ('Open Orders'),
    (NULL),
    ('SELECT FROM trucks'),
    ('SELECT 1 AS id'),
    ('SELECT 1 AS id, 1 AS size, 2 AS "SIZE"'),
    ('SELECT 1 AS id, true AS size'),
    ('SELECT 1 AS id, 1 AS size, time ''10:00'' AS due_at'),
    ('SELECT 1 AS id, 1 AS size, jsonb ''["a"]'' AS needs'),
    ('SELECT 1 AS id, 1 AS size, ARRAY[1] AS origin'),
    ('SELECT 1 AS id, 1 AS size, current_date AS booked')) AS v (source);

-- The transaction may still write afterwards, and the reader sees what it wrote.
BEGIN;
SELECT outcome('"Open Orders"'), outcome('nowhere');
INSERT INTO "Open Orders" VALUES (3, 1);
SELECT outcome('"Open Orders"');
ROLLBACK;

-- Hints.
SELECT * FROM caa.assign('SELECT 1 AS id, 1 AS szie', 'trucks');
SELECT * FROM caa.assign('SELECT ''1;2'' AS "id;size"', 'trucks');

-- Near misses warn; other names, and a near miss beside the real thing, do not.
\set VERBOSITY terse
SELECT count(*) FROM caa.assign(
    'SELECT 1 AS id, 1 AS size, 1 AS "Weight (kg)", 1 AS orign, 1 AS "dueAt"',
    'SELECT 1 AS id, 1 AS capacity, 1 AS max_wieght');
SELECT count(*) FROM caa.assign(
    'SELECT 1 AS id, 1 AS size, 1 AS height, 1 AS created_at, 1 AS volume, 1 AS volumes',
    'SELECT 1 AS id, 1 AS capacity, 1 AS max_height, 1 AS name');

-- A byte-order mark stays in the first header or value of a careless import.
SELECT shipment_id, size FROM caa.assign(
    format('SELECT 1 AS %I, %L AS size', U&'\FEFF"Id"', U&'\FEFF2'), 'trucks');

-- Blank rows are skipped, unless an ignored column shows that they are not blank.
SELECT count(*) FROM caa.assign(
    $$SELECT * FROM (VALUES ('1', '1', 'x'), (NULL, NULL, NULL), (' ', '', E'\t')) v (id, size, note)$$,
    'trucks');
SELECT details #> '{inputs,shipments,skipped_blank}' FROM caa.last_solve();
SELECT outcome($$SELECT * FROM (VALUES ('1', '1', ''), ('', '', ''), ('', '', 'Total')) v (id, size, note)$$);

-- Options that name an unknown id are skipped, unless all do.
SELECT shipment_id, carrier_id FROM caa.assign('"Open Orders"', 'trucks',
    $$SELECT * FROM (VALUES (1, 'A'), (2, 'B'), (9, 'A')) v (shipment_id, carrier_id)$$);
SELECT details #> '{inputs,options,skipped_unknown}' FROM caa.last_solve();
SELECT * FROM caa.assign('"Open Orders"', 'trucks', $$SELECT 1 AS shipment_id, 'a' AS carrier_id$$);
\echo :SQLSTATE
SELECT reason FROM caa.assign('"Open Orders"', 'TABLE trucks LIMIT 0',
    $$SELECT 1 AS shipment_id, 'A' AS carrier_id$$);
SELECT * FROM caa.assign('"Open Orders"', 'trucks', $$SELECT 1 AS shipment_id, NULL AS carrier_id$$);
SELECT * FROM caa.assign('"Open Orders"', 'trucks',
    $$SELECT 1 AS shipment_id, 'A' AS carrier_id, 0 AS rank$$);
SELECT * FROM caa.assign('"Open Orders"', 'trucks',
    $$SELECT 1 AS shipment_id, 'A' AS carrier_id, 1.5 AS rank$$);

-- An empty search_path, a read-only transaction, and the caller's own rights.
BEGIN READ ONLY;
SET LOCAL search_path = '';
SELECT count(*) FROM caa.assign('reader_columns."Open Orders"', 'reader_columns.trucks');
\set VERBOSITY default
SELECT count(*) FROM caa.assign('reader_columns."Open Orders"', 'trucks');
ROLLBACK;

BEGIN;
CREATE ROLE regress_caa_planner;
GRANT USAGE ON SCHEMA reader_columns TO regress_caa_planner;
GRANT SELECT ON trucks TO regress_caa_planner;
SET LOCAL ROLE regress_caa_planner;
SELECT outcome('SELECT 1 AS id, 1 AS size'), outcome('"Open Orders"');
ROLLBACK;
