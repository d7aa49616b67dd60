-- What caa.assign optimises, on cases with one best plan.
\set VERBOSITY terse
\pset format unaligned
\pset tuples_only on
CREATE SCHEMA assign_objectives;
SET search_path = assign_objectives;

CREATE FUNCTION plan(shipments text, carriers text, options text DEFAULT NULL,
                     objective text DEFAULT 'balanced', settings jsonb DEFAULT '{}', method text DEFAULT 'auto')
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    pairs text := (SELECT string_agg(shipment_id || ':' || coalesce(carrier_id, reason), ' ')
                   FROM caa.assign(shipments, carriers, options, NULL, objective, method => method,
                                   settings => '{"max_work": 1e7}' || settings));
BEGIN
    RETURN pairs || ' = ' || round((caa.last_solve()).objective::numeric, 4);
END $$;

CREATE TABLE trucks AS SELECT unnest(ARRAY['A', 'B']) AS id, 13 AS capacity;

-- The published values of fill.
SELECT a, b, exponent,
       plan(format('SELECT * FROM (VALUES (1, %s, ''A''), (2, %s, ''B'')) v (id, size, pinned_carrier_id)', a, b),
            'trucks', NULL, 'fill', jsonb_build_object('fill_exponent', exponent))
FROM unnest(ARRAY[1.19, 2]) AS exponent, (VALUES (5, 6), (3, 10), (1, 13)) AS v (a, b)
ORDER BY exponent, a DESC;

-- One of two shipments fits. Fill wants the larger, and preference the one whose first choice it is.
CREATE TABLE rivals AS SELECT * FROM (VALUES (1, 13, 12), (2, 7.8, 1)) AS v (id, size, rank);
SELECT objective, settings,
       plan('rivals', 'trucks', $$SELECT id AS shipment_id, 'A' AS carrier_id, rank FROM rivals$$,
            objective, settings::jsonb)
FROM (VALUES
    ('fill', '{}'),
    ('fill', '{"fill_over": "used"}'),
    ('preference', '{}'),
    ('preference', '{"rank_penalties": [0, 1]}'),
    ('preference', '{"unassigned_penalty": 100}'),
    ('balanced', '{}'),
    ('balanced', '{"fill_weight": 0.1}'),
    ('balanced', '{"preference_weight": 5}')) AS v (objective, settings);

-- First fit takes the best rank with room, and best fit the tightest room. A repeat keeps its best rank.
CREATE TABLE loads AS SELECT * FROM (VALUES (1, 5), (2, 6)) AS v (id, size);
CREATE VIEW part_loaded AS SELECT *, CASE id WHEN 'B' THEN 11 END AS available FROM trucks;
CREATE TABLE options AS
SELECT * FROM (VALUES (1, 'A', 1), (1, 'B', 3), (2, 'B', 4), (2, 'B', 1), (2, 'A', 2)) AS v (shipment_id, carrier_id, rank);
SELECT method, plan('loads', 'part_loaded', 'options', method => method)
FROM unnest(ARRAY['first_fit', 'best_fit']) AS method;

-- A search does better than the baseline.
SELECT method, plan('SELECT * FROM (VALUES (1, 7), (2, 6.5), (3, 6.5)) v (id, size)', 'TABLE trucks LIMIT 1',
                    method => method)
FROM unnest(ARRAY['first_fit', 'ga', 'auto']) AS method;
SELECT problem, method, round(baseline::numeric, 4), placed, unplaced, vehicles,
       details -> 'fill' AS fill
FROM caa.last_solve();

-- Cost: option costs and sizes, fixed costs shared by size, and the price of staying out.
CREATE TABLE priced_loads AS
SELECT * FROM (VALUES (1, 1, NULL), (2, 1, NULL), (3, 2, NULL), (4, 1, 5), (5, 20, 7.5)) AS v (id, size, unassigned_cost);
CREATE TABLE priced_trucks AS SELECT * FROM (VALUES ('A', 4, 100), ('B', 4, 500)) AS v (id, capacity, fixed_cost);
CREATE TABLE prices AS
SELECT * FROM (VALUES (1, 'A', 1.25, NULL), (1, 'B', 2, NULL), (2, 'A', 2, NULL), (3, 'A', 3, 1), (4, 'A', 6, NULL),
                      (5, 'A', 0, NULL)) AS v (shipment_id, carrier_id, cost, size);
CREATE TABLE priced_plan AS SELECT * FROM caa.assign('priced_loads', 'priced_trucks', 'prices', objective => 'cost');
TABLE priced_plan;
SELECT (SELECT sum(cost) FROM priced_plan), objective, details -> 'option_cost', details -> 'fixed_cost',
       details -> 'unassigned_cost'
FROM caa.last_solve();
SELECT plan('priced_loads', 'priced_trucks', NULL, 'cost');
SELECT plan('SELECT * FROM priced_loads WHERE id = 4', 'priced_trucks', NULL, 'cost');

-- Without any size, a fixed cost is shared equally.
SELECT cost FROM caa.assign('SELECT generate_series(1, 4) AS id, 0 AS size', 'priced_trucks', objective => 'cost');

-- Some prices but not all.
\set VERBOSITY default
\set SHOW_CONTEXT never
SELECT plan('priced_loads', 'priced_trucks', 'SELECT shipment_id, carrier_id, nullif(cost, 2) AS cost FROM prices', 'cost');
\set VERBOSITY terse

-- The starting plan stays unless another is strictly better, by more than the change penalty.
SELECT current, plan(format('SELECT *, %L AS current_carrier_id FROM loads', current), 'trucks')
FROM unnest(ARRAY['A', 'B']) AS current;
SELECT penalty, plan($$SELECT 1 AS id, 1 AS size, 'B' AS current_carrier_id$$, 'priced_trucks', NULL, 'cost',
                     jsonb_build_object('change_penalty', penalty))
FROM unnest(ARRAY[0, 399, 400]) AS penalty;
SELECT plan($$SELECT 1 AS id, 1 AS size, 'gone' AS current_carrier_id$$, 'priced_trucks', NULL, 'cost',
            '{"change_penalty": 1000}');
