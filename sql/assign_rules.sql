-- The hard rules, pins and reasons of caa.assign, which hold under every method.
\set VERBOSITY terse
\pset format unaligned
\pset tuples_only on
CREATE SCHEMA assign_rules;
SET search_path = assign_rules;

-- Each distinct result of the four methods, so one row if they agree.
CREATE FUNCTION plans(shipments text, carriers text, options text DEFAULT NULL,
                      conflicts text DEFAULT NULL, objective text DEFAULT 'balanced')
RETURNS SETOF text LANGUAGE sql AS $$
    SELECT DISTINCT (SELECT string_agg(concat_ws(' ', shipment_id, carrier_id, reason, detail), E'\n')
                     FROM caa.assign(shipments, carriers, options, conflicts, objective,
                                     method => method, settings => '{"max_work": 1e6}'))
    FROM unnest(ARRAY['auto', 'ga', 'first_fit', 'best_fit']) AS method
$$;

-- Each shipment but the first two breaks one rule.
CREATE TABLE trucks AS
SELECT 'A' AS id, 13.6 AS capacity, 10 AS available, 1000 AS max_weight, 50 AS max_volume,
       'Ghent' AS origin, 'Lyon' AS destination, 10 AS departs_at, 20 AS arrives_at,
       'adr, lift' AS features, 'food' AS goods;
CREATE TABLE loads (id text, size numeric, weight int, volume int, origin text, destination text,
                    ready_at int, due_at int, needs text, goods text);
INSERT INTO loads VALUES
    ('any', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
    ('exact', 10, 1000, 50, 'Ghent', 'Lyon', 10, 20, 'lift, adr', 'food'),
    ('origin', 1, 1, 1, 'Lille', 'Lyon', 0, 99, NULL, NULL),
    ('destination', 1, 1, 1, 'Ghent', 'Nice', 0, 99, NULL, NULL),
    ('ready', 1, 1, 1, 'Ghent', 'Lyon', 11, 99, NULL, NULL),
    ('due', 1, 1, 1, 'Ghent', 'Lyon', 0, 19, NULL, NULL),
    ('needs', 1, 1, 1, 'Ghent', 'Lyon', 0, 99, 'adr, frigo', NULL),
    ('goods', 1, 1, 1, 'Ghent', 'Lyon', 0, 99, NULL, 'tyres'),
    ('size', 10.000001, 1, 1, 'Ghent', 'Lyon', 0, 99, NULL, NULL),
    ('weight', 1, 1001, 1, 'Ghent', 'Lyon', 0, 99, NULL, NULL),
    ('volume', 1, 1, 51, 'Ghent', 'Lyon', 0, 99, NULL, NULL);
CREATE TABLE conflicts AS SELECT 'food' AS a, 'tyres' AS b;

SELECT plans('loads', 'trucks', NULL, 'conflicts');
SELECT plans('loads', 'trucks', $$SELECT id AS shipment_id, 'A' AS carrier_id FROM loads WHERE id <> 'any'$$,
             'conflicts', 'cost');

-- What fits alone, but not beside a larger shipment.
SELECT plans(format('SELECT * FROM (VALUES (1, 6.51, 600, 30, ''tyres''), (2, %s)) v (id, size, weight, volume, goods)', second),
             'SELECT ''A'' AS id, 13 AS capacity, 1000 AS max_weight, 50 AS max_volume', NULL, 'conflicts')
FROM unnest(ARRAY['6.5, 1, 1, NULL', '1, 401, 1, NULL', '1, 1, 21, NULL', '1, 1, 1, ''food''']) AS second;

-- Few rows, or none; zeros.
SELECT count(*) FROM caa.assign('TABLE loads LIMIT 0', 'trucks');
SELECT count(*) FROM caa.assign('TABLE loads LIMIT 0', 'TABLE trucks LIMIT 0');
SELECT objective, placed, unplaced, vehicles FROM caa.last_solve();
SELECT plans('SELECT 1 AS id, 1 AS size', 'TABLE trucks LIMIT 0');
SELECT plans('SELECT 1 AS id, 1 AS size, ''adr'' AS needs', 'SELECT 1 AS id, 1 AS capacity');
SELECT plans('SELECT i AS id, i - 1 AS size FROM generate_series(1, 2) i', carriers)
FROM unnest(ARRAY['SELECT ''A'' AS id, 0 AS capacity',
                  'SELECT ''A'' AS id, 5 AS capacity, 0 AS available']) AS carriers;
SELECT * FROM caa.assign('loads', 'SELECT ''A'' AS id, 5 AS capacity, 5.5 AS available');
\echo :SQLSTATE

-- Without options the reasons come from a tree of carriers. They agree with trying every one.
CREATE TABLE many_loads AS
SELECT i AS id, 1 + i % 14 AS size, i * 37 % 1200 AS weight, nullif(i % 7, 0) AS origin,
       nullif(i % 5, 0) AS destination, i * 13 % 110 AS ready_at, i * 13 % 110 + i % 31 AS due_at,
       (ARRAY['adr', 'lift', 'adr,lift'])[i % 9] AS needs, (ARRAY['food', 'tyres'])[i % 4] AS goods
FROM generate_series(1, 600) AS i;
CREATE TABLE many_trucks AS
SELECT i AS id, 13 AS capacity, 4 + i % 10 AS available, 500 + i * 11 % 700 AS max_weight,
       1 + i % 5 AS origin, 1 + i % 3 AS destination, i * 17 % 100 AS departs_at,
       i * 17 % 100 + 3 + i % 4 AS arrives_at, (ARRAY['adr', 'lift', 'adr,lift'])[i % 7] AS features,
       (ARRAY['food', 'tyres'])[i % 11] AS goods
FROM generate_series(1, 150) AS i;
CREATE TABLE reasons AS
SELECT * FROM caa.assign('many_loads', 'many_trucks', NULL, 'conflicts', method => 'first_fit');
CREATE VIEW pinned_loads AS
SELECT l.*, r.carrier_id AS pinned_carrier_id FROM many_loads l JOIN reasons r ON r.shipment_id::int = l.id;
SELECT count(DISTINCT r.reason), count(*) FILTER (WHERE r.reason IS DISTINCT FROM a.reason),
       count(*) FILTER (WHERE r.reason <> 'crowded_out' AND r.detail <> replace(a.detail, ' among its options', ''))
FROM reasons r JOIN caa.assign('pinned_loads', 'many_trucks',
    'SELECT l.id AS shipment_id, t.id AS carrier_id FROM many_loads l, many_trucks t', 'conflicts',
    method => 'first_fit') a USING (shipment_id);

-- A pin is honoured even if it breaks a rule, and an overloaded carrier takes nothing more.
SELECT count(carrier_id) FROM caa.assign(
    $$SELECT *, 'A' AS pinned_carrier_id FROM loads WHERE id NOT IN ('any', 'exact')$$, 'trucks', NULL, 'conflicts');
SELECT count(carrier_id) FROM caa.assign(
    $$SELECT i AS id, 1 AS size, (ARRAY['food', 'tyres'])[i] AS goods, 1 AS pinned_carrier_id
      FROM generate_series(1, 2) i$$, 'SELECT 1 AS id, 9 AS capacity', NULL, 'conflicts');
SELECT plans($$SELECT * FROM (VALUES (1, 6, 'A'), (2, 6, 'A'), (3, 0.1, NULL)) v (id, size, pinned_carrier_id)$$,
             'trucks');

-- A pin outside the options has rank 1. A booked shipment takes no more room, and outlives its carrier.
SELECT * FROM caa.assign(
    $$SELECT * FROM (VALUES (1, 4, 'A', false), (2, 3.6, 'A', true), (3, 2, 'gone', true), (4, 6, 'gone', false))
      v (id, size, pinned_carrier_id, booked)$$,
    'trucks', $$SELECT generate_series(3, 4) AS shipment_id, 'A' AS carrier_id, 2 AS rank$$);
SELECT placed, unplaced FROM caa.last_solve();
SELECT * FROM caa.assign('SELECT 1 AS id, 1 AS size, true AS booked', 'trucks');
\echo :SQLSTATE

-- Warnings do not flood the client.
SELECT count(*) FROM caa.assign('SELECT generate_series(1, 50) AS id, 1 AS size, 9 AS pinned_carrier_id', 'trucks',
                                method => 'first_fit');
