-- Cuts the tables of examples/load.sql down to the region "north" or "south".

DELETE FROM shipments WHERE (origin IN ('Duisburg', 'Hamburg', 'Rotterdam')) <> (:'region' = 'north');
DELETE FROM carriers WHERE (origin IN ('Duisburg', 'Hamburg', 'Rotterdam')) <> (:'region' = 'north');
