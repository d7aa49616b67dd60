CREATE TYPE caa.consolidation AS (
    item_id text,
    shipment_id text,
    route_id text,
    container_id text,
    container_no integer,
    size numeric,
    cost numeric,
    container_fill float8,
    reason text,
    detail text
);

COMMENT ON TYPE caa.consolidation IS
    'An item with its route and container, or with the reason why it has none.';

CREATE FUNCTION caa.consolidate(
    items text,
    containers text,
    deliveries text DEFAULT NULL,
    time_limit interval DEFAULT NULL,
    seed bigint DEFAULT 0,
    method text DEFAULT 'auto',
    settings jsonb DEFAULT '{}'
) RETURNS SETOF caa.consolidation
    LANGUAGE c VOLATILE
    AS 'MODULE_PATHNAME', 'caa_consolidate';

COMMENT ON FUNCTION caa.consolidate IS
    'Picks a route for each shipment and containers for its items, at the least total cost.';

CREATE FUNCTION caa.check_consolidation(
    plan text,
    items text,
    containers text,
    deliveries text DEFAULT NULL,
    settings jsonb DEFAULT '{}'
) RETURNS SETOF caa.violation
    LANGUAGE c VOLATILE ROWS 10
    AS 'MODULE_PATHNAME', 'caa_check_consolidation';

COMMENT ON FUNCTION caa.check_consolidation IS
    'Lists the rules that a plan of item_id, container_id and container_no breaks.';

CREATE FUNCTION caa.consolidate_lp(
    items text,
    containers text,
    deliveries text DEFAULT NULL,
    settings jsonb DEFAULT '{}'
) RETURNS text
    LANGUAGE c VOLATILE
    AS 'MODULE_PATHNAME', 'caa_consolidate_lp';

COMMENT ON FUNCTION caa.consolidate_lp IS 'The exact model behind caa.consolidate, in LP format.';

CREATE FUNCTION caa.draw_consolidation(
    plan text,
    containers text,
    settings jsonb DEFAULT '{}'
) RETURNS text
    LANGUAGE c VOLATILE
    AS 'MODULE_PATHNAME', 'caa_draw_consolidation';

COMMENT ON FUNCTION caa.draw_consolidation IS 'An SVG picture of what each container holds.';

