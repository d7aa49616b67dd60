-- A chip maker's orders of one day, each to be served by a plant at least cost.
-- Data: Kalganova and Dzalbs (2019), CC BY 4.0. Run it with psql, from the data's folder.

CREATE SCHEMA brunel;
SET search_path = brunel;

CREATE TABLE order_list (
    id text, ordered_on text, origin_port text, carrier text, transit_days text, service text,
    days_ahead text, days_late text, customer text, product text, plant text,
    destination_port text, units text, weight text);
CREATE TABLE freight_rates (
    carrier text, origin_port text, destination_port text, min_weight text, max_weight text,
    service text, minimum_cost text, rate text, mode text, transit_days text, carrier_type text);
CREATE TABLE plant_ports (plant text, port text);
CREATE TABLE plant_products (plant text, product text);
CREATE TABLE plant_customers (plant text, customer text);
CREATE TABLE plant_capacities (plant text, orders_a_day text);
CREATE TABLE plant_costs (plant text, unit_cost text);

\copy order_list FROM OrderList.csv CSV HEADER
\copy freight_rates FROM FreightRates.csv CSV HEADER
\copy plant_ports FROM PlantPorts.csv CSV HEADER
\copy plant_products FROM ProductsPerPlant.csv CSV HEADER
\copy plant_customers FROM VmiCustomers.csv CSV HEADER
\copy plant_capacities FROM WhCapacities.csv CSV HEADER
\copy plant_costs FROM WhCosts.csv CSV HEADER
ANALYZE;

-- A plant's capacity counts orders.
CREATE VIEW shipments AS
SELECT id, 1 AS size FROM order_list;

CREATE VIEW carriers AS
SELECT plant AS id, orders_a_day AS capacity FROM plant_capacities;

-- A plant must stock the product. One with customers of its own serves no others.
CREATE VIEW sources AS
SELECT o.id, p.plant, o.destination_port, o.service, o.weight::float8,
       o.units::float8 * c.unit_cost::float8 AS handling
FROM order_list o
JOIN plant_products p USING (product)
JOIN plant_costs c ON c.plant = p.plant
WHERE p.plant NOT IN (SELECT plant FROM plant_customers)
   OR (p.plant, o.customer) IN (SELECT plant, customer FROM plant_customers);

-- Under the service CRF the customer pays the freight. Otherwise the cheapest rate applies that
-- covers the weight, from any of the plant's ports.
CREATE VIEW options AS
WITH rates AS MATERIALIZED (
    SELECT plant, destination_port, service, min_weight::float8, max_weight::float8,
           minimum_cost::float8, rate::float8
    FROM freight_rates JOIN plant_ports ON port = origin_port
), offers AS MATERIALIZED (TABLE sources)
SELECT id AS shipment_id, plant AS carrier_id, handling AS cost
FROM offers
WHERE service = 'CRF'
UNION ALL
SELECT id, plant, min(handling + greatest(minimum_cost, rate * weight))
FROM offers JOIN rates USING (plant, destination_port, service)
WHERE weight BETWEEN min_weight AND max_weight
GROUP BY id, plant;
