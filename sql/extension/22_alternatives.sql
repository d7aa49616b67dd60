CREATE TYPE caa.alternative AS (
    alternative integer,
    fill float8,
    preference float8,
    shipment_id text,
    carrier_id text,
    rank integer,
    size numeric,
    cost numeric,
    carrier_fill float8,
    reason text,
    detail text
);

COMMENT ON TYPE caa.alternative IS 'A row of one of several plans, with that plan''s scores.';

CREATE FUNCTION caa.alternatives(
    shipments text,
    carriers text,
    options text DEFAULT NULL,
    conflicts text DEFAULT NULL,
    count integer DEFAULT 5,
    time_limit interval DEFAULT NULL,
    seed bigint DEFAULT 0,
    method text DEFAULT 'auto',
    settings jsonb DEFAULT '{}'
) RETURNS SETOF caa.alternative
    LANGUAGE c VOLATILE
    AS 'MODULE_PATHNAME', 'caa_alternatives';

COMMENT ON FUNCTION caa.alternatives IS
    'Several assignments, none dominating another, from best fill to best preference.';

