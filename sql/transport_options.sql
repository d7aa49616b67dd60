-- caa.transport_options
\pset format unaligned

CREATE TABLE shipments (id, shipper, origin, destination, size, weight, ready_at, due_at, needs) AS
VALUES (1, 'Mill', 'Lyon', 'Graz', 2.4, 500, 10, 30, 'lift');
CREATE TABLE carriers (
    id text, company text, scheduled boolean, kpi numeric, departs_at int DEFAULT 10,
    arrives_at int DEFAULT 30, origin text DEFAULT 'Lyon', destination text DEFAULT 'Graz',
    capacity numeric DEFAULT 13.6, available numeric, max_weight int, features text DEFAULT 'lift');
CREATE TABLE agreements (
    shipper text, company text, origin text, destination text,
    price numeric, blocked boolean, reference_count int);

-- Each carrier beats the next on one criterion, and loses on the later ones.
INSERT INTO carriers (id, company, scheduled, kpi, departs_at) VALUES
    ('g', 'Cheap', false, 1, 20), ('f', 'Dear', false, 2, 19), ('e', 'Other', true, 3, 18),
    ('d', 'Other', false, 99, 17), ('c', 'Known', false, 50, 16), ('b', 'Other', false, 50, 14),
    ('a', NULL, NULL, 50, 15), ('unrated', 'Other', false, NULL, 10);
INSERT INTO agreements (shipper, company, price, reference_count) VALUES
    ('Mill', 'Cheap', 80.5, NULL), ('Mill', 'Dear', 90, NULL), ('Mill', 'Known', NULL, 4),
    ('Foundry', 'Other', 1, 100);

-- None of these can take the shipment.
INSERT INTO carriers (id, origin) VALUES ('elsewhere', 'Metz');
INSERT INTO carriers (id, destination) VALUES ('astray', 'Linz');
INSERT INTO carriers (id, departs_at) VALUES ('early', 9);
INSERT INTO carriers (id, arrives_at) VALUES ('late', 31);
INSERT INTO carriers (id, available) VALUES ('full', 2.399999);
INSERT INTO carriers (id, max_weight) VALUES ('weak', 499);
INSERT INTO carriers (id, features) VALUES ('bare', NULL);
INSERT INTO carriers (id, company) VALUES ('barred', 'Barred');
INSERT INTO agreements (shipper, company, blocked) VALUES ('Mill', 'Barred', true);
SELECT * FROM caa.transport_options('shipments', 'carriers', 'agreements');
SELECT * FROM caa.transport_options('shipments', 'carriers', 'agreements', max_options => 2);

-- The most specific agreement sets the price, though it is dearer. A block always holds.
TRUNCATE agreements;
CREATE VIEW quote AS
SELECT cost / 2.4 AS price FROM caa.transport_options(
    'shipments', $$SELECT * FROM carriers WHERE id = 'g'$$, 'agreements');
INSERT INTO agreements VALUES ('Mill', 'Cheap', NULL, NULL, 10), ('Mill', 'Cheap', 'Metz', 'Graz', 1);
SELECT price::int FROM quote;
INSERT INTO agreements VALUES ('Mill', 'Cheap', NULL, 'Graz', 20);
SELECT price::int FROM quote;
INSERT INTO agreements VALUES ('Mill', 'Cheap', 'Lyon', NULL, 30), ('Mill', 'Cheap', 'Lyon', 'Graz', NULL);
SELECT price::int FROM quote;
INSERT INTO agreements VALUES ('Mill', 'Cheap', 'Lyon', 'Graz', 45), ('Mill', 'Cheap', 'Lyon', 'Graz', 40);
SELECT price::int FROM quote;
INSERT INTO agreements VALUES ('Mill', 'Cheap', NULL, NULL, NULL, true);
SELECT price::int FROM quote;

-- A place left open matches any, on either side.
CREATE VIEW lanes AS
SELECT coalesce(origin, '*') || coalesce(destination, '*') AS id, origin, destination,
       1 AS size, 1 AS capacity
FROM unnest(ARRAY['A', 'B', NULL]) AS origin, unnest(ARRAY['X', 'Y', NULL]) AS destination;
SELECT shipment_id, string_agg(carrier_id, ' ' ORDER BY carrier_id COLLATE "C")
FROM caa.transport_options('lanes', 'lanes') GROUP BY 1 ORDER BY shipment_id COLLATE "C";

-- A booked shipment has its room on its own carrier only.
SELECT * FROM caa.transport_options(
    'SELECT 1 AS id, 5 AS size, 1 AS pinned_carrier_id, true AS booked',
    'SELECT generate_series(1, 2) AS id, 5 AS capacity, 0 AS available');

-- Costs are exact to six decimals, however large.
SELECT shipment_id, cost FROM caa.transport_options(
    $$SELECT size AS id, size, 's' AS shipper FROM unnest('{0, 0.000005, 0.1, 1e12}'::numeric[]) size$$,
    $$SELECT 1 AS id, 1e12 AS capacity, 'c' AS company$$,
    $$SELECT 's' AS shipper, 'c' AS company, 1234567.1 AS price$$) ORDER BY cost;

-- Ties fall differently for each shipment and seed, but neither row order nor other rows matter.
CREATE VIEW many AS SELECT id, 1 AS size, 99 AS capacity FROM generate_series(1, 200) id;
CREATE VIEW few AS SELECT * FROM many WHERE id <= 5;
CREATE TABLE listed AS SELECT * FROM caa.transport_options('many', 'few', max_options => 1);
SELECT count(DISTINCT carrier_id), min(detail), max(detail) FROM listed;
SELECT count(*) AS changed FROM (
    SELECT * FROM caa.transport_options('SELECT * FROM many WHERE id > 50 ORDER BY id DESC',
                                        'SELECT * FROM few ORDER BY id DESC', max_options => 1)
    EXCEPT TABLE listed) AS difference;
SELECT count(*) > 100 AS most_change FROM (
    SELECT * FROM caa.transport_options('many', 'few', max_options => 1, seed => 1)
    EXCEPT TABLE listed) AS difference;

-- As assign's options. Under "cost", the unpriced ones need a price.
TRUNCATE agreements;
INSERT INTO agreements (shipper, company, price) VALUES ('Mill', 'Dear', 90);
SELECT carrier_id, rank, cost FROM caa.assign('shipments', 'carriers',
    $$SELECT * FROM caa.transport_options('shipments', 'carriers', 'agreements')$$,
    objective => 'preference', settings => '{"max_work": 1000000}');
\set VERBOSITY sqlstate
SELECT carrier_id FROM caa.assign('shipments', 'carriers',
    $$SELECT * FROM caa.transport_options('shipments', 'carriers', 'agreements')$$, objective => 'cost');
\set VERBOSITY default

-- Nothing on one side
SELECT * FROM caa.transport_options('TABLE shipments LIMIT 0', 'carriers', 'agreements');
SELECT * FROM caa.transport_options('shipments', 'TABLE carriers LIMIT 0', 'agreements');

-- Bad input
SELECT caa.transport_options('shipments', 'carriers', max_options => 0);
SELECT caa.transport_options('many', 'carriers', 'agreements');
SELECT caa.transport_options('shipments', 'few', 'agreements');
\set VERBOSITY sqlstate
SELECT caa.transport_options(NULL, 'carriers');
SELECT caa.transport_options('shipments', 'carriers', seed => NULL);
SELECT caa.transport_options('shipments', 'carriers', settings => '{"threads": 1}');
SELECT caa.transport_options('shipments', 'carriers', 'SELECT shipper FROM agreements');
SELECT caa.transport_options('shipments', 'carriers', 'SELECT shipper, company, -1 AS price FROM agreements');

-- A listing too large for memory is refused, and one too long for the statement is cancelled.
CREATE VIEW crowd AS SELECT id, 1 AS size, 1 AS capacity FROM generate_series(1, 50000) id;
SET caa.max_memory = '64MB';
SELECT count(*) FROM caa.transport_options('crowd', 'SELECT * FROM crowd WHERE id <= 200');
RESET caa.max_memory;
SET statement_timeout = '200ms';
SELECT count(*) FROM caa.transport_options('crowd', 'crowd', max_options => 1);
RESET statement_timeout;

DROP VIEW quote, lanes, few, many, crowd;
DROP TABLE shipments, carriers, agreements, listed;
