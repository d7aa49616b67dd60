-- Consolidates a week of sea freight. Run it with psql, from the repository's root.

\ir sea_freight.sql

CREATE TABLE stowage AS
SELECT * FROM caa.consolidate('items', 'containers', 'deliveries', time_limit => '1 s');

\echo The containers to book
SELECT route_id, container_id, container_no, round(100 * container_fill) AS fill,
       round(sum(cost)) AS cost, string_agg(DISTINCT shipment_id, ' ') AS shipments
FROM stowage
GROUP BY route_id, container_id, container_no, container_fill
ORDER BY route_id, container_id, container_no;

\echo The cost, beside that of sending each shipment by its nearest port
SELECT status, round(objective) AS cost, round(baseline) AS nearest_port, round(bound) AS bound
FROM caa.last_solve();
