-- caa.consolidate: its rules, its rows, and the inputs that break other optimisers
\pset format unaligned
SET caa.threads = 2;

CREATE TABLE items (id, shipment_id, size, weight) AS VALUES
    (1, 'A', 6.0, 100), (2, 'A', 4, 100), (3, 'B', 5, 100), (4, 'C', 14, 100), (5, NULL, 1, 100);
CREATE TABLE containers (id, route_id, capacity, cost, count, max_weight) AS VALUES
    ('n20', 'north', 15, 100, NULL::int, NULL::int), ('n40', 'north', 30, 150, NULL, NULL),
    ('s20', 'south', 15, 110, NULL, NULL);
CREATE TABLE deliveries (shipment_id, route_id, cost) AS VALUES
    ('A', 'north', 10), ('A', 'south', 5), ('B', 'north', 20), ('B', 'south', 9),
    ('C', 'north', 7), ('C', 'north', 70), ('5', 'north', 1), ('gone', 'north', 1);
CREATE VIEW outcome AS
    SELECT method, status, objective, bound, baseline, placed, unplaced, vehicles
    FROM caa.last_solve();

-- Dearer deliveries pay for themselves by saving a container.
SELECT * FROM caa.consolidate('items', 'containers', 'deliveries');
TABLE outcome;
SELECT problem, details - 'inputs', details #> '{inputs,deliveries,skipped_unknown}'
FROM caa.last_solve();
SELECT m.*, (SELECT sum(cost) FROM caa.consolidate('items', 'containers', 'deliveries',
                                                   method => m.method, settings => m.settings::jsonb))
FROM (VALUES ('greedy', '{}'), ('memetic', '{"split": "optimal"}'), ('memetic', '{}'))
    AS m (method, settings);
SELECT status, bound, details -> 'generations' AS generations FROM caa.last_solve();

-- Without deliveries every route is free; without routes there is one.
SELECT sum(cost), min(route_id) FROM caa.consolidate('items', 'containers');
SELECT sum(cost), min(route_id) FROM caa.consolidate('items', 'SELECT id, capacity, cost FROM containers');

-- Counts and weight limits
UPDATE containers SET count = 0 WHERE id = 'n40';
SELECT sum(cost) FROM caa.consolidate('items', 'containers', 'deliveries');
UPDATE containers SET count = NULL, max_weight = 200;
SELECT sum(cost), count(DISTINCT (container_id, container_no))
FROM caa.consolidate('items', 'containers', 'deliveries');

-- Most size comes first, in whole shipments: 10 + 5 beats the 14 that greedy starts with.
SELECT item_id, container_id, cost, reason, detail
FROM caa.consolidate('SELECT * FROM items WHERE id < 5',
                     'SELECT 1 AS id, 15 AS capacity, 30 AS cost, 1 AS count');
TABLE outcome;

-- What fits nowhere has a row and a reason, and the rest is planned.
CREATE TABLE awkward (id, shipment_id, size, weight) AS VALUES
    (1, 'long', 11, 0), (2, 'long', 1, 0), (3, 'heavy', 1, 9), (4, 'many', 6, 0),
    (5, 'many', 6, 0), (6, 'lost', 1, 0), (7, 'fine', 1, 0);
SELECT item_id, container_id, reason, detail FROM caa.consolidate('awkward',
    'SELECT 1 AS id, 1 AS route_id, 10 AS capacity, 5 AS cost, 1 AS count, 8 AS max_weight',
    $$SELECT shipment_id, 1 AS route_id, 0 AS cost FROM awkward WHERE shipment_id <> 'lost'$$);
TABLE outcome;

-- Quantities are exact.
SELECT type, (SELECT max(container_no) FROM caa.consolidate(
    format('SELECT i AS id, (i / 10.0)::%s AS size FROM generate_series(1, 2) i', type),
    format('SELECT 1 AS id, 0.3::%s AS capacity, 1 AS cost', type))) AS containers
FROM unnest(ARRAY['numeric', 'float8', 'float4', 'text']) AS type;
SELECT max(container_no), sum(cost), min(container_fill) FROM caa.consolidate(
    'SELECT generate_series(1, 34) AS id, 0.4 AS size', 'SELECT 1 AS id, 13.6 AS capacity, 1 AS cost');
SELECT item_id, reason FROM caa.consolidate(
    'SELECT i AS id, 6.49 + i / 100.0 AS size FROM generate_series(1, 2) i',
    'SELECT 1 AS id, 13 AS capacity, 1 AS cost, 1 AS count');
SELECT sum(cost), count(container_id) FROM caa.consolidate(
    'SELECT generate_series(1, 40) AS id, 1e11 AS size, 1e11 AS weight',
    'SELECT i AS id, i * 1e12 AS capacity, 4e12 AS cost, 2e9::int AS count FROM generate_series(1, 4) i');

-- Size 0 travels, and shares a cost equally; capacity 0 holds only that.
SELECT item_id, container_no, cost, container_fill, reason FROM caa.consolidate(
    'SELECT i AS id, i / 4 AS size FROM generate_series(1, 4) i',
    'SELECT 1 AS id, 0 AS capacity, 1 AS cost');

-- Nothing to place, and nothing to place it in
SELECT * FROM caa.consolidate('SELECT * FROM items WHERE false', 'containers', 'deliveries');
TABLE outcome;
SELECT DISTINCT reason, detail FROM caa.consolidate('items', 'SELECT * FROM containers WHERE false');
SELECT DISTINCT reason FROM caa.consolidate('items', 'containers', 'SELECT * FROM deliveries WHERE false');

-- Ids come back intact.
SELECT item_id, shipment_id, route_id, container_id FROM caa.consolidate(
    $$SELECT unnest(ARRAY['9223372036854775807', '0', '-1', 'O''Brien <b>', '東京']) AS id, 1 AS size$$,
    $$SELECT 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'::uuid AS id, 'sea'::char(10) AS route_id,
             9 AS capacity, 1 AS cost$$);

-- Bad input
\set VERBOSITY terse
SELECT * FROM caa.consolidate(
    $$SELECT i AS id, CASE i WHEN 7777 THEN 'NaN'::float8 ELSE 1 END AS size
      FROM generate_series(1, 10000) i$$, 'containers');
SELECT * FROM caa.consolidate('items', 'SELECT id, capacity FROM containers');
SELECT * FROM caa.consolidate('items', 'SELECT id, capacity, cost, -1 AS count FROM containers');
SELECT * FROM caa.consolidate('items', 'SELECT id, capacity, cost FROM containers', 'deliveries');
SELECT * FROM caa.consolidate('items', 'containers', 'SELECT 9 AS shipment_id, 9 AS route_id, 1 AS cost');
SELECT * FROM caa.consolidate('items', NULL);
SELECT * FROM caa.consolidate('items', 'containers', method => 'ga');
SELECT * FROM caa.consolidate('items', 'containers', settings => '{"split": "best"}');
\set VERBOSITY default

-- Row order steers nothing, and a run that the clock stopped can be replayed.
CREATE TABLE many_items AS
    SELECT i AS id, i % 60 AS shipment_id, 2 + i * 7919 % 4001 / 1000.0 AS size
    FROM generate_series(1, 400) i;
CREATE TABLE many_containers AS
    SELECT r || '-' || capacity AS id, r AS route_id, capacity, factor * (2000 + 170 * r) AS cost
    FROM generate_series(1, 6) r, (VALUES (29.4, 1), (58.8, 1.2), (67.2, 1.3)) AS t (capacity, factor);
CREATE TABLE many_deliveries AS
    SELECT s AS shipment_id, r AS route_id, (s * 7 + r) * (s * 7 + r) * 31 % 1009 AS cost
    FROM generate_series(0, 59) s, generate_series(1, 6) r;
CREATE TABLE timed AS
    SELECT * FROM caa.consolidate('many_items', 'many_containers', 'many_deliveries', '60 ms');
CREATE TABLE its_summary AS SELECT * FROM caa.last_solve();
SELECT c.* FROM its_summary s, caa.consolidate(
    'SELECT * FROM many_items ORDER BY md5(id::text)', 'SELECT * FROM many_containers ORDER BY id DESC',
    'SELECT * FROM many_deliveries ORDER BY cost', settings => jsonb_build_object('max_work', s.work)) c
EXCEPT TABLE timed;
SELECT abs(sum(cost) - (SELECT objective FROM its_summary)) < 1e-6 AS costs_add_up FROM timed;

-- A floor on quality, at fixed work
CREATE TABLE good AS SELECT * FROM caa.consolidate('many_items', 'many_containers', 'many_deliveries',
                                                   settings => '{"max_work": 1e8}');
SELECT gap < 0.02 AS close, objective < 0.97 * baseline AS gains FROM caa.last_solve();
SELECT * FROM caa.check_consolidation('good', 'many_items', 'many_containers', 'many_deliveries');

-- A large input with no time gets a valid plan; one with no memory, a refusal.
CREATE TABLE heap AS SELECT i AS id, i / 3 AS shipment_id, 1 + i % 17 AS size FROM generate_series(1, 30000) i;
SELECT count(*) FROM caa.check_consolidation(
    $$SELECT * FROM caa.consolidate('heap', 'many_containers', time_limit => '0')$$, 'heap', 'many_containers');
SELECT status, unplaced FROM caa.last_solve();
SET caa.max_memory = '16MB';
\set VERBOSITY sqlstate
SELECT count(*) FROM caa.consolidate('heap',
    'SELECT i AS id, i AS route_id, 20 AS capacity, 1 AS cost FROM generate_series(1, 1000) i');
\set VERBOSITY default
RESET caa.max_memory;

-- statement_timeout brings rows, not an error.
SET statement_timeout = '2s';
SET caa.timeout_reserve = '90%';
SELECT count(*) FROM caa.consolidate('many_items', 'many_containers', 'many_deliveries', '10 min',
                                     method => 'memetic', settings => '{"generations": 1e9}');
RESET statement_timeout;
SELECT status FROM caa.last_solve();

-- An empty search_path, a read-only transaction, and no growth over many calls
BEGIN READ ONLY;
SET LOCAL search_path = '';
SELECT count(*) FROM caa.consolidate('public.items', 'public.containers', 'public.deliveries');
SELECT sum(total_bytes) AS before FROM pg_backend_memory_contexts \gset
SELECT count(*) FROM generate_series(1, 1000) n,
    caa.consolidate('public.items', 'public.containers', seed => n, method => 'greedy');
SELECT sum(total_bytes) < :before + 1000000 AS steady FROM pg_backend_memory_contexts;
COMMIT;
