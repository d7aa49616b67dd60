-- A manufacturer's items, loaded onto trucks per destination under area, weight and danger class.
-- Data: Microsoft, MIT licence. Run it with psql, from the data's folder.

CREATE SCHEMA ms_orders;
SET search_path = ms_orders;

CREATE TABLE items (
    order_id text, material_id text, item_id text, source text, destination text,
    available_time text, deadline text, danger_type text, area text, weight text);
CREATE TABLE distances (source text, destination text, metres text);

\copy items FROM order_large.csv CSV HEADER
\copy distances FROM distance.csv CSV HEADER
ANALYZE;

CREATE VIEW shipments AS
SELECT item_id AS id, area AS size, weight, source AS origin, destination, danger_type AS goods
FROM items;

CREATE VIEW truck_types (length, width, kg, cost_per_km) AS
VALUES (16.1, 2.5, 27000, 10), (12.1, 2.5, 24000, 9), (9.1, 2.3, 14000, 6.5), (7.2, 2.3, 8000, 5.5);

-- Trucks can be hired at will, so there is one of each type for every item. The files give
-- square metres and kilograms times 10,000.
CREATE VIEW carriers AS
SELECT format('%s m for %s', length, item_id) AS id, length * width * 10000 AS capacity,
       kg * 10000 AS max_weight, cost_per_km * metres::numeric / 1000 AS fixed_cost,
       source AS origin, destination
FROM items JOIN distances USING (source, destination), truck_types;

CREATE VIEW conflicts (a, b) AS VALUES ('type_1', 'type_2');
