-- A week of pallets and crates from Rotterdam to Milan, two days away. The figures are invented.
-- Run it with: test/with-server.sh psql -f examples/demo_dispatch.sql

CREATE TEMP TABLE lane_orders AS
SELECT format('%s-%s', customer, n) AS id, customer AS group_id, length, width, weight, goods,
       needs, current_date + due AS due_day, 2 AS holding_cost
FROM (VALUES ('dairy', 14, 1.2, 0.8, 620, 'food', NULL, 3),
             ('paint', 9, 1.2, 1.0, 810, 'solvent', 'adr', 4),
             ('press', 2, 3.1, 1.6, 2900, NULL, NULL, 4),
             ('tiles', 11, 1.2, 0.8, 950, NULL, NULL, 7),
             ('sofas', 6, 2.2, 0.95, 90, NULL, NULL, 7),
             ('pasta', 12, 1.2, 0.8, 480, 'food', NULL, 8),
             ('mast', 1, 15.0, 0.6, 700, NULL, NULL, 8))
         AS booking (customer, pieces, length, width, weight, goods, needs, due),
     generate_series(1, pieces) AS n;

CREATE TEMP TABLE lane_vehicles (id, length, width, max_weight, cost, count, features) AS
VALUES ('own trailer', 13.6, 2.45, 24000, 1400, 1, 'adr'),
       ('own rigid', 7.2, 2.45, 9000, 950, 1, NULL),
       ('hired trailer', 13.6, 2.45, 24000, 1900, 3, 'adr');

CREATE TEMP TABLE lane_plan AS
SELECT * FROM caa.dispatch('lane_orders', 'lane_vehicles', 2,
                           $$ SELECT 'food' AS a, 'solvent' AS b $$, time_limit => '0.5 s');

SELECT departs_on, vehicle_id, vehicle_no, count(*) AS orders, round(sum(cost), 2) AS cost, detail
FROM lane_plan GROUP BY 1, 2, 3, detail ORDER BY 1, 2, 3;

SELECT objective, baseline, details -> 'floor_use' AS floor_use FROM caa.last_solve();

-- To keep the floor plans, end this query with: \g (format=unaligned tuples_only=on) floors.svg
SELECT length(caa.draw_dispatch('lane_plan', 'lane_vehicles')) AS bytes_of_svg;
