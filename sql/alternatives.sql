-- caa.alternatives
\pset format unaligned

-- Each shipment prefers a large truck of its own to a small one that it would fill. Each plan
-- is the only one with its scores.
CREATE TABLE shipments (id, size) AS VALUES (1, 1), (2, 4);
CREATE TABLE carriers (id, capacity) AS VALUES ('large 1', 10), ('small 1', 1), ('large 2', 10), ('small 2', 4);
CREATE TABLE options (shipment_id, carrier_id, rank) AS VALUES
    (1, 'large 1', 1), (1, 'small 1', 9), (2, 'large 2', 1), (2, 'small 2', 9);
\set settings '{"max_work": 200000000, "fill_exponent": 1}'

SELECT alternative, round(fill::numeric, 4) AS fill, round(preference::numeric, 4) AS preference,
       shipment_id, carrier_id, rank, size, carrier_fill
FROM caa.alternatives('shipments', 'carriers', 'options', settings => :'settings');
SELECT problem, method, round(objective::numeric, 4) AS objective, placed, vehicles,
       details -> 'alternatives' AS alternatives, details -> 'best_alternative' AS best
FROM caa.last_solve();

-- With room for two, the ends; for one, the balanced plan.
SELECT count, alternative, string_agg(carrier_id, ', ' ORDER BY shipment_id)
FROM generate_series(1, 2) AS count,
     caa.alternatives('shipments', 'carriers', 'options', count => count, settings => :'settings')
GROUP BY 1, 2 ORDER BY 1, 2;

-- On a larger input, every plan is whole and valid, has the scores that it claims, and replays.
CREATE VIEW s AS SELECT id, 1 + id * 7 % 4 AS size FROM generate_series(1, 40) id;
CREATE VIEW c AS SELECT id, 13 AS capacity, 6 + id * 5 % 8 AS available FROM generate_series(1, 30) id;
CREATE VIEW o AS SELECT id AS shipment_id, 1 + (id * 7 + rank * rank) % 30 AS carrier_id, rank
                 FROM s, generate_series(1, 4) AS rank;
CREATE TABLE found AS
SELECT * FROM caa.alternatives('s', 'c', 'o', settings => '{"max_work": 100000000, "fill_exponent": 2}');
CREATE VIEW plans AS
SELECT DISTINCT alternative, fill, preference,
       format('SELECT * FROM found WHERE alternative = %s', alternative) AS plan FROM found;
SELECT count(*) BETWEEN 2 AND 5 AS several,
       sum((SELECT count(*) FROM caa.check_assignment(plan, 's', 'c', 'o'))) AS violations,
       bool_and(fill = (caa.score_assignment(plan, 's', 'c', 'o', 'fill', '{"fill_exponent": 2}')).objective) AS fill,
       bool_and(preference = (caa.score_assignment(plan, 's', 'c', 'o', 'preference')).objective) AS preference
FROM plans;
SELECT count(*) AS out_of_order FROM plans a JOIN plans b ON a.alternative < b.alternative
WHERE a.fill <= b.fill OR a.preference >= b.preference;
SELECT jsonb_build_object('max_work', work, 'threads', threads, 'fill_exponent', 2) AS replay
FROM caa.last_solve() \gset
SELECT count(*) AS changed FROM (
    SELECT * FROM caa.alternatives('s', 'c', 'o', settings => :'replay')
    EXCEPT TABLE found) AS difference;

-- Nothing to place, and nowhere to put it
SELECT count(*) FROM caa.alternatives('TABLE shipments LIMIT 0', 'carriers');
SELECT alternative, fill, preference, shipment_id, carrier_id, reason
FROM caa.alternatives('shipments', 'TABLE carriers LIMIT 0');

-- Bad input
SELECT caa.alternatives('shipments', 'carriers', count => 0);
SELECT caa.alternatives('shipments', 'carriers', count => 101);
\set VERBOSITY sqlstate
SELECT caa.alternatives('shipments', 'carriers', count => NULL);
SELECT caa.alternatives('shipments', 'carriers', method => 'best');

DROP VIEW plans, o, s, c;
DROP TABLE shipments, carriers, options, found;
