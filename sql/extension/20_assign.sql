CREATE TYPE caa.assignment AS (
    shipment_id text,
    carrier_id text,
    rank integer,
    size numeric,
    cost numeric,
    carrier_fill float8,
    reason text,
    detail text
);

COMMENT ON TYPE caa.assignment IS 'A shipment with its carrier, or with the reason why it has none.';

-- Not parallel safe: a parallel worker cannot see how much of statement_timeout is left.
CREATE FUNCTION caa.assign(
    shipments text,
    carriers text,
    options text DEFAULT NULL,
    conflicts text DEFAULT NULL,
    objective text DEFAULT 'balanced',
    time_limit interval DEFAULT NULL,
    seed bigint DEFAULT 0,
    method text DEFAULT 'auto',
    settings jsonb DEFAULT '{}'
) RETURNS SETOF caa.assignment
    LANGUAGE c VOLATILE
    AS 'MODULE_PATHNAME', 'caa_assign';

COMMENT ON FUNCTION caa.assign IS
    'Assigns shipments to carriers. Each input is the name of a table or view, or a query.';

