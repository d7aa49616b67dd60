-- From the raw tables of load.sql to a plan, and what that plan gains over first fit.

\pset footer off
SET timezone = 'Europe/Amsterdam';

-- Each shipment's feasible trucks, best first by its shipper's agreements.
CREATE VIEW demo_options AS
SELECT * FROM caa.transport_options('shipments', 'carriers', 'agreements');

-- The usual way: largest shipment first, each on its best-ranked truck with room.
CREATE TABLE demo_first_fit AS
SELECT * FROM caa.assign('shipments', 'carriers', 'demo_options', 'conflicts',
                         method => 'first_fit');

CREATE TABLE demo_plan AS
SELECT * FROM caa.assign('shipments', 'carriers', 'demo_options', 'conflicts', time_limit => '2 s');

\echo
\echo 'The plan. A character is a pallet place: = taken before, # planned now, . free'
SELECT c.id AS truck,
       to_char(c.departs_at, 'HH24:MI') AS departs,
       rpad(repeat('=', ((c.capacity - c.available) / 0.4)::int)
            || repeat('#', (coalesce(sum(p.size), 0) / 0.4)::int),
            (c.capacity / 0.4)::int, '.') AS load,
       string_agg(p.shipment_id, ' ' ORDER BY p.shipment_id) AS shipments
FROM carriers c
LEFT JOIN demo_plan p ON p.carrier_id = c.id
GROUP BY c.id
ORDER BY c.id;

\echo 'Left out'
SELECT shipment_id AS shipment, size AS metres, reason, detail
FROM demo_plan
WHERE carrier_id IS NULL
ORDER BY shipment_id;

\echo 'Against first fit'
SELECT method,
       count(carrier_id) AS placed,
       count(*) - count(carrier_id) AS "left out",
       round(coalesce(sum(size) FILTER (WHERE carrier_id IS NULL), 0), 1) AS "metres left out",
       count(*) FILTER (WHERE rank = 1) AS "on first choice",
       to_char(100 * (1 - ((SELECT sum(available) FROM carriers)
                           - sum(size) FILTER (WHERE carrier_id IS NOT NULL))
                          / (SELECT sum(capacity) FROM carriers)), '990.0%') AS "trucks full"
FROM (SELECT 'first fit' AS method, * FROM demo_first_fit
      UNION ALL
      SELECT 'caa', * FROM demo_plan) AS plans
GROUP BY method
ORDER BY method DESC;

\echo 'The score (fill + preference, at most 2). No plan can beat the bound.'
SELECT round(baseline::numeric, 4) AS "first fit",
       round(objective::numeric, 4) AS caa,
       to_char(100 * (objective / baseline - 1), 'S990.0%') AS gain,
       round(bound::numeric, 4) AS bound,
       to_char(100 * gap, '990.000%') AS gap,
       status,
       threads,
       round(extract(epoch FROM elapsed), 3) AS seconds
FROM caa.last_solve();
