CREATE FUNCTION caa.check_assignment(
    plan text,
    shipments text,
    carriers text,
    options text DEFAULT NULL,
    conflicts text DEFAULT NULL,
    settings jsonb DEFAULT '{}'
) RETURNS SETOF caa.violation
    LANGUAGE c VOLATILE ROWS 10
    AS 'MODULE_PATHNAME', 'caa_check_assignment';

COMMENT ON FUNCTION caa.check_assignment IS
    'Lists the rules that a plan of shipment_id and carrier_id breaks.';

CREATE FUNCTION caa.score_assignment(
    plan text,
    shipments text,
    carriers text,
    options text DEFAULT NULL,
    objective text DEFAULT 'balanced',
    settings jsonb DEFAULT '{}'
) RETURNS caa.summary
    LANGUAGE c VOLATILE
    AS 'MODULE_PATHNAME', 'caa_score_assignment';

COMMENT ON FUNCTION caa.score_assignment IS
    'The value of a plan of shipment_id and carrier_id, whether it is valid or not.';

CREATE FUNCTION caa.assign_lp(
    shipments text,
    carriers text,
    options text DEFAULT NULL,
    conflicts text DEFAULT NULL,
    objective text DEFAULT 'balanced',
    settings jsonb DEFAULT '{}'
) RETURNS text
    LANGUAGE c VOLATILE
    AS 'MODULE_PATHNAME', 'caa_assign_lp';

COMMENT ON FUNCTION caa.assign_lp IS 'The exact model behind caa.assign, in LP format.';

