-- caa.check_consolidation, caa.draw_consolidation and the text of caa.consolidate_lp
\pset format unaligned

CREATE TABLE items (id, shipment_id, size, weight) AS VALUES
    (1, 'A', 0.1, 60), (2, 'A', 0.2, 40), (3, 'O''Brien <b>', 0.2, 70);
CREATE TABLE containers (id, route_id, capacity, cost, count, max_weight) AS VALUES
    ('n&1', 'north', 0.3, 100, 1, 100), ('s1', 'south', 0.3, 110, 1, NULL);
CREATE TABLE deliveries (shipment_id, route_id, cost) AS VALUES
    ('A', 'north', 10), ('O''Brien <b>', 'north', 20), ('O''Brien <b>', 'south', 9);
CREATE FUNCTION check_plan(rows text) RETURNS SETOF caa.violation LANGUAGE sql
RETURN caa.check_consolidation(
    format('SELECT * FROM (VALUES %s) AS p (item_id, container_id, container_no)', rows),
    'items', 'containers', 'deliveries');

-- Every limit is met exactly; a container's number is a mere label, and 1 by default.
SELECT * FROM check_plan($$(1, 'n&1', 7), (2, 'n&1', 7), (3, 's1', 7)$$);
SELECT * FROM check_plan($$(1, 'n&1', 1), (2, 'n&1', NULL), (3, NULL, NULL)$$);

SELECT * FROM check_plan($$(1, 'n&1', 1), (2, 'n&1', 1), (3, 'n&1', 1)$$);
SELECT * FROM check_plan($$(1, 'n&1', 1), (2, 's1', 1), (3, 'n&1', 2)$$);
SELECT * FROM check_plan($$(1, 'n&1', 1), (2, NULL, NULL), (3, 'raft', 1)$$);
SELECT * FROM check_plan($$(1, 's1', 1), (1, 'n&1', 1), (2, 'n&1', 1), (9, 's1', 1)$$);

\pset tuples_only
CREATE TABLE plan AS SELECT * FROM caa.consolidate('items', 'SELECT * FROM containers WHERE cost = 100');
SELECT caa.draw_consolidation('plan', 'containers');

-- An overload is marked, and an empty plan is a picture too.
SELECT caa.draw_consolidation($$SELECT id AS item_id, size, 's1' AS container_id FROM items$$,
                              'containers') LIKE '%fill="#c8372d"%>166.7\%<%';
SELECT xml_is_well_formed_document(caa.draw_consolidation(source, 'containers'))
FROM unnest(ARRAY['plan', 'SELECT * FROM plan WHERE false']) AS source;
SELECT caa.draw_consolidation('plan', 'SELECT * FROM containers WHERE cost > 100');

-- test/tap/consolidate.pl has such models solved.
SELECT caa.consolidate_lp('items', 'containers', 'deliveries');
SELECT caa.consolidate_lp('SELECT generate_series(1, 5000) AS id, 1 AS size',
                          'SELECT 1 AS id, 2 AS capacity, 1 AS cost');
