-- What method auto must reach on problems too large for brute force, within a fixed amount of work.
\set VERBOSITY terse
\pset format unaligned
CREATE SCHEMA assign_auto;
SET search_path = assign_auto;

-- A number from 0 to below "n" that looks random.
CREATE FUNCTION draw(n int, VARIADIC keys int[]) RETURNS int LANGUAGE sql IMMUTABLE
RETURN ('x' || left(md5(keys::text), 7))::bit(28)::int % n;

-- Few options: the optimum is proven.
CREATE TABLE loads AS SELECT i AS id, 1 + draw(13, i, 1) AS size FROM generate_series(1, 1000) AS i;
CREATE TABLE trucks AS SELECT i AS id, 13 AS capacity, 4 + draw(10, i, 2) AS available FROM generate_series(1, 600) AS i;
CREATE TABLE options AS
SELECT i AS shipment_id, 1 + draw(600, i, rank, 3) AS carrier_id, rank
FROM generate_series(1, 1001) AS i, generate_series(1, 3) AS rank;
CREATE TABLE plan AS SELECT * FROM caa.assign('loads', 'trucks', 'options', settings => '{"max_work": 1e8}');
SELECT status, gap <= 1e-6 AS closed, bound >= objective AS bounded, objective > 1.01 * baseline AS gained
FROM caa.last_solve();
SELECT count(*) AS violations FROM caa.check_assignment('plan', 'loads', 'trucks', 'options');

-- With one more shipment and no change_penalty, ties are not broken anew.
CREATE VIEW again AS
SELECT l.*, carrier_id AS current_carrier_id FROM loads l JOIN plan ON shipment_id::int = id
UNION ALL VALUES (1001, 2, NULL);
SELECT count(*) FILTER (WHERE a.carrier_id IS DISTINCT FROM p.carrier_id) < 15 AS few_move,
       count(a.carrier_id) FILTER (WHERE p.shipment_id IS NULL) AS new_placed
FROM caa.assign('again', 'trucks', 'options', settings => '{"max_work": 1e8}') a
LEFT JOIN plan p USING (shipment_id);

-- Small shipments with five nearby options, under a weight limit: within half a percent of the bound.
SELECT count(*) FROM caa.assign(
    $$SELECT i AS id, 0.4 * pallets AS size, pallets * (250 + draw(800, i, 5)) AS weight
      FROM generate_series(1, 300) AS i, LATERAL (SELECT 1 + draw(12, i, 4) AS pallets) p$$,
    'SELECT generate_series(0, 56) AS id, 13.6 AS capacity, 24000 AS max_weight',
    $$SELECT i AS shipment_id, (i + draw(15, i, rank, 6)) % 57 AS carrier_id, rank
      FROM generate_series(1, 300) AS i, generate_series(1, 5) AS rank$$,
    settings => '{"max_work": 3e8, "threads": 2}');
SELECT gap < 0.005 AS close, objective > 1.03 * baseline AS gained FROM caa.last_solve();

-- Thirty trucks' worth, each cut in three: only a perfect packing needs no more.
SELECT count(DISTINCT carrier_id) AS trucks FROM caa.assign(
    $$SELECT 3 * i + part AS id, (ARRAY[a, b, 1000 - a - b])[part] AS size
      FROM generate_series(1, 30) AS i, generate_series(1, 3) AS part,
           LATERAL (SELECT 380 + draw(110, i, 7) AS a, 250 + draw(50, i, 8) AS b) sizes$$,
    'SELECT generate_series(1, 90) AS id, 1000 AS capacity, 1 AS fixed_cost',
    objective => 'cost', settings => '{"max_work": 2e9, "threads": 2}');
SELECT status, baseline > objective AS gained FROM caa.last_solve();

-- Many small shipments, heavy or light, need 3.2 large trucks: three of those and a van.
SELECT count(DISTINCT carrier_id) AS trucks, round(sum(cost)) AS cost FROM caa.assign(
    'SELECT i AS id, 1 + 2 * (i % 2) AS size, 3 - 2 * (i % 2) AS weight FROM generate_series(1, 160) AS i',
    $$SELECT kind || i AS id, room AS capacity, room AS max_weight, fixed_cost
      FROM (VALUES ('large', 100, 10), ('van', 25, 4)) AS v (kind, room, fixed_cost), generate_series(1, 20) AS i$$,
    objective => 'cost', settings => '{"max_work": 2e7, "threads": 2}');

-- Room for 600 of 900 orders, 200 to a plant. Each plant is cheapest for a third of them, so the best
-- plan gives it the 200 cheapest of its own: 3 * (1 + ... + 200).
SELECT count(carrier_id) AS placed, round(sum(cost)) AS cost FROM caa.assign(
    'SELECT generate_series(0, 899) AS id, 1 AS size',
    'SELECT generate_series(0, 2) AS id, 200 AS capacity',
    $$SELECT i AS shipment_id, plant AS carrier_id, 1 + i / 3 + 7 * ((i + plant) % 3) AS cost
      FROM generate_series(0, 899) AS i, generate_series(0, 2) AS plant$$,
    objective => 'cost', settings => '{"max_work": 1e9, "threads": 2}');
SELECT status FROM caa.last_solve();

SET client_min_messages = warning;
DROP SCHEMA assign_auto CASCADE;
