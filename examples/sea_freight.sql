-- A week of textile shipments from Shanghai to inland Europe, by three ports. The places are real;
-- the figures are invented.

-- Each shipment is a number of like pallets.
CREATE TABLE sea_shipments (id, destination, pallets, pallet_size, pallet_weight) AS VALUES
    ('S01', 'Cologne',  9, 1.9, 410), ('S02', 'Berlin',  14, 2.1, 380),
    ('S03', 'Milan',    6, 1.6, 520), ('S04', 'Munich',  11, 2.3, 460),
    ('S05', 'Prague',   4, 1.8, 900), ('S06', 'Zurich',   7, 1.5, 350),
    ('S07', 'Cologne', 16, 2.0, 440), ('S08', 'Munich',   3, 2.4, 610),
    ('S09', 'Berlin',   8, 1.7, 290), ('S10', 'Milan',   12, 2.2, 480),
    ('S11', 'Zurich',   5, 1.9, 730), ('S12', 'Prague',  10, 1.6, 330);

CREATE VIEW items AS
SELECT format('%s-%s', id, to_char(n, 'FM00')) AS id, id AS shipment_id,
       pallet_size AS size,     -- cubic metres
       pallet_weight AS weight  -- kg
FROM sea_shipments, generate_series(1, pallets) AS n;

-- A NULL count is no limit.
CREATE TABLE containers (id, route_id, capacity, max_weight, cost, count) AS VALUES
    ('RTM 20ft', 'Rotterdam', 29.4, 21700, 2100, NULL),
    ('RTM 40ft', 'Rotterdam', 58.8, 26500, 2520, NULL),
    ('RTM 40hc', 'Rotterdam', 67.2, 26300, 2730, 1),
    ('HAM 20ft', 'Hamburg',   29.4, 21700, 2200, NULL),
    ('HAM 40ft', 'Hamburg',   58.8, 26500, 2640, NULL),
    ('HAM 40hc', 'Hamburg',   67.2, 26300, 2860, NULL),
    ('GOA 20ft', 'Genoa',     29.4, 21700, 2450, NULL),
    ('GOA 40ft', 'Genoa',     58.8, 26500, 2940, 2);

-- Euros per cubic metre by road. A pair that is missing is not served.
CREATE TABLE haulage (port, destination, rate) AS VALUES
    ('Rotterdam', 'Cologne', 9), ('Rotterdam', 'Berlin', 24), ('Rotterdam', 'Munich', 29),
    ('Rotterdam', 'Zurich', 28), ('Rotterdam', 'Milan', 37), ('Rotterdam', 'Prague', 32),
    ('Hamburg', 'Cologne', 15), ('Hamburg', 'Berlin', 10), ('Hamburg', 'Munich', 27),
    ('Hamburg', 'Zurich', 31), ('Hamburg', 'Prague', 22),
    ('Genoa', 'Milan', 6), ('Genoa', 'Zurich', 16), ('Genoa', 'Munich', 23);

CREATE VIEW deliveries AS
SELECT id AS shipment_id, port AS route_id, rate * pallets * pallet_size AS cost
FROM sea_shipments JOIN haulage USING (destination);
