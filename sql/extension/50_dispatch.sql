CREATE TYPE caa.dispatched AS (
    order_id text,
    vehicle_id text,
    vehicle_no integer,
    day integer,
    departs_on date,
    x numeric,
    y numeric,
    length numeric,
    width numeric,
    rotated boolean,
    cost numeric,
    reason text,
    detail text
);

COMMENT ON TYPE caa.dispatched IS
    'An order with its trip and its place on the floor, or with the reason why it has none.';

CREATE FUNCTION caa.dispatch(
    orders text,
    vehicles text,
    transit_days integer,
    conflicts text DEFAULT NULL,
    time_limit interval DEFAULT NULL,
    seed bigint DEFAULT 0,
    method text DEFAULT 'auto',
    settings jsonb DEFAULT '{}'
) RETURNS SETOF caa.dispatched
    LANGUAGE c VOLATILE
    AS 'MODULE_PATHNAME', 'caa_dispatch';

COMMENT ON FUNCTION caa.dispatch IS
    'Decides on which day and vehicle each order of a lane leaves, and where it stands.';

CREATE FUNCTION caa.check_dispatch(
    plan text,
    orders text,
    vehicles text,
    transit_days integer,
    conflicts text DEFAULT NULL,
    settings jsonb DEFAULT '{}'
) RETURNS SETOF caa.violation
    LANGUAGE c VOLATILE ROWS 10
    AS 'MODULE_PATHNAME', 'caa_check_dispatch';

COMMENT ON FUNCTION caa.check_dispatch IS 'Lists the rules that a dispatch plan breaks.';

CREATE FUNCTION caa.dispatch_lp(
    orders text,
    vehicles text,
    transit_days integer,
    conflicts text DEFAULT NULL,
    settings jsonb DEFAULT '{}'
) RETURNS text
    LANGUAGE c VOLATILE
    AS 'MODULE_PATHNAME', 'caa_dispatch_lp';

COMMENT ON FUNCTION caa.dispatch_lp IS 'The exact model behind caa.dispatch, in LP format.';

CREATE FUNCTION caa.draw_dispatch(plan text, vehicles text, settings jsonb DEFAULT '{}')
    RETURNS text
    LANGUAGE c VOLATILE
    AS 'MODULE_PATHNAME', 'caa_draw_dispatch';

COMMENT ON FUNCTION caa.draw_dispatch IS 'A floor plan and loading list for each trip, as SVG.';
