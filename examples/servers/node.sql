-- Run on each node, which has the tables of its own region, with that in the psql variable
-- "region". Reading the view is what solves.
-- postgres_fdw sets search_path to pg_catalog, so the inputs name their schema.

CREATE EXTENSION IF NOT EXISTS caa;

CREATE VIEW fresh_advice AS
SELECT :'region'::text AS region, * FROM caa.assign(
    'public.shipments', 'public.carriers',
    $$ SELECT * FROM caa.transport_options('public.shipments', 'public.carriers', 'public.agreements') $$,
    'public.conflicts');
