-- The control tower: advice is stored, a planner decides on it, and the next run follows suit.

\pset footer off
SET timezone = 'Europe/Amsterdam';

SELECT caa.create_store('tower', 'integer', 'text') \gset

CREATE FUNCTION demo_advise() RETURNS bigint RETURN caa.advise(
    'tower', 'Tuesday 9 March', 'shipments', 'carriers',
    $$ SELECT * FROM caa.transport_options('shipments', 'carriers', 'agreements') $$,
    'conflicts', time_limit => '1 s');

SELECT demo_advise() AS run \gset

\echo 'The control tower. A planner accepts one lane and rejects one truck for a shipment.'
SELECT count(caa.decide('tower', plan, shipment_id::text, 'accept', run_id => :run)) AS accepted
FROM tower.current_advice
WHERE carrier_id LIKE 'ANT-%' \gset

SELECT caa.decide('tower', plan, shipment_id::text, 'reject', note => 'late twice last week',
                  run_id => :run) AS rejected
FROM (SELECT * FROM tower.current_advice WHERE carrier_id LIKE 'ROT-%'
      ORDER BY size DESC, shipment_id LIMIT 1) AS largest \gset

SELECT decision, note, carrier_id AS truck,
       string_agg(shipment_id::text, ' ' ORDER BY shipment_id) AS shipments
FROM tower.decision
GROUP BY decision, note, carrier_id
ORDER BY decision, carrier_id;

SELECT demo_advise() AS run \gset

\echo 'The next run keeps what was accepted, and moves only this'
SELECT shipment_id AS shipment, from_carrier_id AS "from", to_carrier_id AS "to", cause
FROM tower.advice_change
WHERE run_id = :run
ORDER BY cause, shipment_id;

SELECT caa.report('tower', 'Tuesday 9 March') \g (format=unaligned tuples_only) build/report.html
\echo 'The planner''s page is in build/report.html.'
