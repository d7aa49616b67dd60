-- The stored input alone gives a run's rows again.
\set SHOW_CONTEXT never
CREATE SCHEMA store_replay;
SET search_path = store_replay;
SET timezone = 'Europe/Amsterdam';
CREATE TABLE consignments AS
SELECT i AS id, replace((0.4 * (1 + i * 7 % 13))::text, '.', ',') AS size, 100.0000004 * i AS weight,
       (i % 3)::float4 / 7 AS volume, 'hub ' || i % 2 AS origin, E'"x"\\\n' AS shipper,
       date '2030-01-01' + i % 3 AS ready_at,
       CASE WHEN i % 5 = 0 THEN 'infinity' ELSE date '2030-01-01' + i % 7 END AS due_at,
       CASE WHEN i % 9 = 0 THEN ARRAY['lift, large'] END AS needs,
       (ARRAY['food', 'tyres', 'food,paper'])[i % 4] AS goods,
       CASE WHEN i % 4 = 0 THEN i END AS unassigned_cost, 'secret' AS remark
FROM generate_series(1, 60) i;
CREATE TABLE departures AS
SELECT 'T' || i AS id, 13.6 AS capacity, 13.6 - i % 3 AS available, 20 + i AS fixed_cost,
       CASE WHEN i % 2 = 0 THEN 9000 ELSE 'infinity'::float8 END AS max_weight,
       'hub ' || i % 2 AS origin, timestamp '2030-01-03' AS departs_at,
       timestamp '2030-01-03 23:59:59.999999' + i % 2 * interval '1 us' AS arrives_at,
       CASE WHEN i % 3 = 0 THEN ARRAY['lift, large'] END AS features, i / 3.0::float8 AS kpi,
       i % 2 = 0 AS scheduled
FROM generate_series(1, 10) i;
CREATE TABLE offers AS
SELECT s.id AS shipment_id, 'T' || c AS carrier_id, 1 + (s.id + c) % 4 AS rank, c / 3.0 AS cost
FROM consignments s, generate_series(1, 11) c WHERE (s.id + c) % 5 > 0;
CREATE TABLE bans (a, b) AS VALUES ('food', 'tyres');
SELECT caa.create_store('tower');

CREATE TABLE calls AS
SELECT concat_ws(' ', objective, method, options) AS plan, *
FROM unnest('{balanced,cost}'::text[]) objective, unnest('{auto,ga}'::text[]) method,
     unnest('{offers,NULL}'::text[]) options;
CREATE VIEW advise_all AS
SELECT count(caa.advise('tower', plan, 'consignments', 'departures', options, 'bans', objective,
                        seed => 7, method => method, settings => '{"max_work": 2e6, "threads": 2}'))
FROM calls;

-- A first run is what caa.assign gives.
TABLE advise_all;
SELECT count(*) AS differences FROM (
    SELECT plan, a.* FROM calls,
        caa.assign('consignments', 'departures', options, 'bans', objective, seed => 7, method => method,
                   settings => jsonb_build_object('max_work', 2e6, 'threads', 2, 'change_penalty',
                                                  CASE objective WHEN 'cost' THEN 0 ELSE 0.5 END)) a
    EXCEPT
    SELECT plan, shipment_id, carrier_id, rank, size, cost, carrier_fill, reason, detail
    FROM tower.current_advice) d;

-- Later ones have pins, rejections and a starting plan, and one is stopped by the clock.
SELECT count(caa.decide('tower', plan, shipment_id,
                        CASE shipment_id::int % 5 WHEN 0 THEN 'accept' ELSE 'reject' END)) > 40 AS decided
FROM tower.current_advice WHERE carrier_id IS NOT NULL AND shipment_id::int % 5 < 2;
DELETE FROM consignments WHERE id % 11 = 0;
TABLE advise_all;
SELECT caa.advise('tower', 'balanced ga', 'consignments', 'departures', NULL, 'bans',
                  time_limit => '50 ms', method => 'ga', settings => '{"convergence_generations": 1e9}');
SELECT count(*) FILTER (WHERE (decision = 'accept') <> (a.carrier_id IS NOT DISTINCT FROM d.carrier_id)) AS broken,
       count(*) > 30 AS checked
FROM tower.decision d JOIN tower.plan p USING (plan)
JOIN tower.advice a ON (a.run_id, a.shipment_id) = (p.run_id, d.shipment_id);
SELECT DISTINCT v.rule FROM calls, caa.check_assignment(
    format('SELECT * FROM tower.current_advice WHERE plan = %L', plan),
    'consignments', 'departures', options, 'bans') v;

-- Times may be numbers too.
SELECT caa.advise('tower', 'numbers',
    $$ SELECT * FROM (VALUES (1, 1, 1.234, 'infinity'::float8), (2, 1, 3, 4)) s (id, size, ready_at, due_at) $$,
    $$ SELECT 1 AS id, 5 AS capacity, 1.234 AS departs_at, 9 AS arrives_at $$);
SELECT input_shipments, input_carriers, input_options, input_rejections, jsonb_pretty(arguments)
FROM tower.run WHERE plan = 'numbers' \gx (format=unaligned)
SELECT count(*) AS with_ignored_column FROM tower.run WHERE input_shipments::text ~ 'secret';

DROP VIEW advise_all;
DROP TABLE consignments, departures, offers, bans;
SET timezone = 'Asia/Tokyo';
SET extra_float_digits = -3;
SET caa.threads = 1;
CREATE TABLE replayed AS SELECT run_id, a.* FROM tower.run, caa.replay('tower', run_id) a;
CREATE VIEW stored AS
SELECT run_id, shipment_id, carrier_id, rank, size, cost, carrier_fill, reason, detail FROM tower.advice;
SELECT count(DISTINCT run_id) AS runs, (SELECT count(*) FROM (TABLE stored EXCEPT TABLE replayed) d) AS missing,
       (SELECT count(*) FROM (TABLE replayed EXCEPT TABLE stored) d) AS extra
FROM replayed;
SHOW timezone;

-- A replay that does not reproduce its run says so.
UPDATE tower.run SET version = '0.0.1' WHERE run_id = 18;
SELECT shipment_id, carrier_id FROM caa.replay('tower', 18);
UPDATE tower.advice SET carrier_id = '1' WHERE run_id = 18;
SELECT * FROM caa.replay('tower', 18);
SELECT * FROM caa.replay('tower', 99);
SELECT * FROM caa.replay('tower', NULL);

SET client_min_messages = warning;
DROP SCHEMA tower, store_replay CASCADE;
