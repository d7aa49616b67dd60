CREATE TYPE caa.transport_option AS (
    shipment_id text,
    carrier_id text,
    rank integer,
    cost numeric,
    detail text
);

COMMENT ON TYPE caa.transport_option IS
    'A carrier that can take a shipment, with its rank and the criterion that decided it.';

CREATE FUNCTION caa.transport_options(
    shipments text,
    carriers text,
    agreements text DEFAULT NULL,
    max_options integer DEFAULT NULL,
    seed bigint DEFAULT 0,
    settings jsonb DEFAULT '{}'
) RETURNS SETOF caa.transport_option
    LANGUAGE c VOLATILE
    AS 'MODULE_PATHNAME', 'caa_transport_options';

COMMENT ON FUNCTION caa.transport_options IS
    'Lists each shipment''s feasible carriers, best first, as options for caa.assign.';

