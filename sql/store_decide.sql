-- Runs and decisions. Every step has one best plan.
\set SHOW_CONTEXT never
CREATE SCHEMA store_decide;
SET search_path = store_decide;
CREATE TABLE loads (id integer, size numeric, pinned_carrier_id text, booked boolean);
INSERT INTO loads VALUES (1, 6), (2, 5), (3, 4), (4, 30);
CREATE TABLE trucks (id, capacity, company) AS
VALUES ('A', 10, 'Ann'), ('B', 10, 'Bob'), ('C', 10, 'Cy');
CREATE TABLE wishes (shipment_id, carrier_id, rank) AS
VALUES (1, 'A', 1), (1, 'B', 3), (1, 'C', 5), (2, 'B', 1), (2, 'C', 3), (3, 'A', 1), (3, 'C', 3),
       (4, 'A', 1);
SELECT caa.create_store('tower', 'integer', 'text');

CREATE VIEW plan AS
SELECT string_agg(format('%s %s %s', shipment_id, carrier_id, state), ', ' ORDER BY shipment_id)
FROM tower.current_advice WHERE plan = 'p';

-- Makes a run, holds it against its replay, and shows the plan and the changes.
CREATE FUNCTION advise() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    run bigint := caa.advise('tower', 'p', 'loads', 'trucks', 'wishes', objective => 'preference');
BEGIN
    PERFORM caa.replay('tower', run);
    RETURN concat_ws(' | ', run, (TABLE plan),
        (SELECT string_agg(format('%s %s>%s %s', shipment_id, from_carrier_id, to_carrier_id, cause),
                           ', ' ORDER BY shipment_id)
         FROM tower.advice_change WHERE run_id = run));
END $$;
CREATE FUNCTION decide(id integer, decision text, carrier text DEFAULT NULL, run bigint DEFAULT NULL)
RETURNS text LANGUAGE sql AS $$
    SELECT caa.decide('tower', 'p', id::text, decision, carrier, run_id => run);
    TABLE plan $$;

SELECT caa.advise('tower', 'p', 'loads', 'trucks', 'wishes', objective => 'preference');
SELECT shipment_id, carrier_id, rank, size, carrier_fill, reason, company, state
FROM tower.current_advice ORDER BY 1;
SELECT * FROM tower.carrier_load ORDER BY carrier_id;
SELECT plan, run_id, placed, unplaced, vehicles, size_first_choice, size_other_choice,
       size_unassigned, moves
FROM tower.run_kpi;
SELECT (r.objective, r.work, r.details) = (s.objective, s.work, s.details) AS has_summary,
       created_by = current_user AS has_author, version = caa.version() AS has_version,
       r.details -> 'change_penalty' AS change_penalty
FROM tower.run r, caa.last_solve() s;

\pset format unaligned
\pset tuples_only on
-- A rejected pair is never offered again, until the rejection is released.
SELECT decide(2, 'accept');
SELECT decide(3, 'reject');
SELECT advise();
SELECT decide(3, 'reject');
SELECT advise();
SELECT reason, detail FROM tower.current_advice WHERE shipment_id = 3;
SELECT decide(3, 'release');
SELECT advise();
SELECT decide(3, 'accept');
SELECT decide(3, 'release');
SELECT advise();
SELECT decide(3, 'release', 'A');
SELECT advise();

-- With run_id, only a change to that shipment's advice matters.
SELECT decide(1, 'accept', run => 1);
SELECT decide(3, 'accept', run => 5);
\echo :LAST_ERROR_SQLSTATE
SELECT decide(3, 'accept', run => 99);

-- An override shows at once, and replaces an acceptance.
SELECT decide(1, 'accept', 'C');
SELECT carrier_id, company, rank IS NULL FROM tower.current_advice WHERE shipment_id = 1;
SELECT advise();

-- An accepted carrier that leaves frees its shipment for good.
DELETE FROM trucks WHERE id = 'C';
SELECT advise();
INSERT INTO trucks VALUES ('C', 10, 'Cy');
SELECT advise();

-- Unless it is booked, for which the acceptance stands in as the pin.
UPDATE loads SET booked = true WHERE id = 2;
SELECT advise();
SELECT assigned, shipments FROM tower.carrier_load WHERE carrier_id = 'B';
DELETE FROM trucks WHERE id = 'B';
SELECT advise();
INSERT INTO trucks VALUES ('B', 10, 'Bob');

-- The input's own pin prevails over an acceptance.
UPDATE loads SET booked = false, pinned_carrier_id = 'C' WHERE id = 2;
SELECT advise();
UPDATE loads SET pinned_carrier_id = NULL;

-- A shipment that leaves ends its decisions.
SELECT decide(1, 'reject');
SELECT decide(3, 'accept', 'C');
DELETE FROM loads WHERE id IN (1, 3);
SELECT advise();
INSERT INTO loads VALUES (1, 6), (3, 4);
SELECT advise();
SELECT shipment_id, carrier_id, decision, cause
FROM tower.decision JOIN tower.decision_lapse USING (decision_id) ORDER BY decision_id;

DELETE FROM wishes WHERE (shipment_id, carrier_id) = (3, 'A');
SELECT advise();

-- A rejection ends an acceptance, and an acceptance one's own rejection.
SELECT decide(1, 'accept');
SELECT decide(1, 'reject');
SELECT decide(1, 'accept');
SELECT decide(2, 'reject', 'C');

-- Bad decisions.
SELECT decide(1, 'acept');
SELECT decide(9, 'accept');
SELECT decide(4, 'accept');
SELECT decide(1, 'accept', 'Z');
SELECT decide(NULL, 'accept');
SELECT caa.decide('tower', 'q', '1', 'accept');
UPDATE tower.decision SET note = 'changed';

-- A run that fails or is rolled back leaves nothing.
SELECT caa.advise('tower', 'q', 'loads', 'SELECT 1 AS id');
BEGIN;
SELECT caa.advise('tower', 'q', 'loads', 'trucks') > 0;
ROLLBACK;
SELECT plan, run_id FROM tower.plan;

-- Pruning keeps each plan's latest run and the decisions in force, whatever their age.
SELECT caa.advise('tower', 'empty', 'SELECT * FROM loads LIMIT 0', 'SELECT * FROM trucks LIMIT 0');
SELECT caa.prune('tower', '1 day'), count(*) FROM tower.decision;
SELECT caa.prune('tower', '-1 day');
SELECT caa.prune('tower', '0');
SELECT run_id FROM tower.run UNION SELECT run_id FROM tower.advice
UNION SELECT run_id FROM tower.run_carrier UNION SELECT run_id FROM tower.run_change
UNION SELECT run_id FROM tower.decision_lapse ORDER BY 1;
SELECT shipment_id, carrier_id, decision FROM tower.decision ORDER BY decision_id;
SELECT advise();

-- Without options, a rejection still holds, between twin trucks too, and shows in no reason.
CREATE VIEW twins (id, capacity) AS VALUES (' X ', 10), ('Y', 10);
CREATE VIEW goods (id, size, goods) AS VALUES ('a ', 4, 'food'), ('b', 4, 'tyres');
CREATE VIEW clashes (a, b) AS VALUES ('food', 'tyres');
SELECT caa.create_store('plain');
CREATE FUNCTION advise_twins() RETURNS SETOF text LANGUAGE sql AS $$
    SELECT format('[%s] [%s] %s', shipment_id, carrier_id, detail)
    FROM caa.replay('plain', caa.advise('plain', 'p', 'goods', 'twins', NULL, 'clashes')) $$;
SELECT count(*) FROM advise_twins();
SELECT caa.decide('plain', 'p', 'a', 'reject', 'X');
SELECT advise_twins();
SELECT caa.decide('plain', 'p', 'b', 'accept', 'Y');
SELECT advise_twins();
SELECT caa.decide('plain', 'p', 'a', 'reject', 'Y');
SELECT advise_twins();

SET client_min_messages = warning;
DROP SCHEMA tower, plain, store_decide CASCADE;
