-- caa.assign_lp: the text of the model, and its limits. test/tap/assign_lp.pl has it solved.
\pset format unaligned
\pset tuples_only

CREATE TABLE shipments (id, size, weight, goods, unassigned_cost, pinned_carrier_id) AS VALUES
    ('acid', 0.8, 600, 'acid', NULL::int, NULL), ('food', 1.2, 900, 'food', 50, NULL),
    (E'pinned\nEnd', 0.4, 0, NULL, NULL, 'B');
CREATE TABLE carriers (id, capacity, max_weight, fixed_cost) AS VALUES
    ('A', 1.6, 1000, 100), ('B', 1.2, NULL, 0);
CREATE TABLE conflicts (a, b) AS VALUES ('acid', 'food');

SELECT caa.assign_lp('shipments', 'carriers', conflicts => 'conflicts',
                     settings => '{"fill_exponent": 1}');
SELECT caa.assign_lp('shipments', 'carriers', objective => 'cost');

-- A long id is cut between characters.
SELECT max(octet_length(line)) < 255, bool_or(line LIKE '%: a é ...')
FROM regexp_split_to_table(caa.assign_lp(
    $$SELECT 'a é ' || repeat('é', 500) AS id, 1 AS size$$, 'carriers'), '\n') AS line;

-- Sizes with no common unit reach too many loads, but only fill needs those.
CREATE VIEW ragged AS SELECT id, round(sqrt(id)::numeric / 10, 6) AS size FROM generate_series(1, 60) id;
SELECT caa.assign_lp('ragged', 'SELECT 1 AS id, 13.6 AS capacity');
\echo :SQLSTATE
SELECT caa.assign_lp('ragged', 'SELECT 1 AS id, 13.6 AS capacity', objective => 'preference') LIKE E'%End\n';

-- Bad input
\set VERBOSITY sqlstate
SELECT caa.assign_lp(NULL, 'carriers');
SELECT caa.assign_lp('shipments', 'carriers', objective => 'cheap');
SELECT caa.assign_lp('shipments', 'carriers', settings => '{"fill_over": "some"}');

DROP VIEW ragged;
DROP TABLE shipments, carriers, conflicts;
