CREATE TYPE caa.summary AS (
    problem text,
    method text,
    status text,
    objective float8,
    bound float8,
    gap float8,
    baseline float8,
    placed integer,
    unplaced integer,
    vehicles integer,
    seed bigint,
    work bigint,
    threads integer,
    elapsed interval,
    details jsonb
);

COMMENT ON TYPE caa.summary IS 'How a solve ended, what its plan is worth, and what a replay needs.';

CREATE TYPE caa.improvement AS (
    elapsed interval,
    work bigint,
    objective float8,
    bound float8
);

COMMENT ON TYPE caa.improvement IS 'A moment at which a search found a better plan or bound.';

CREATE FUNCTION caa.last_solve() RETURNS caa.summary
    LANGUAGE c VOLATILE PARALLEL RESTRICTED
    AS 'MODULE_PATHNAME', 'caa_last_solve';

COMMENT ON FUNCTION caa.last_solve IS
    'Describes this connection''s latest solve; NULL before the first.';

CREATE FUNCTION caa.last_trace() RETURNS SETOF caa.improvement
    LANGUAGE c VOLATILE PARALLEL RESTRICTED ROWS 100
    AS 'MODULE_PATHNAME', 'caa_last_trace';

COMMENT ON FUNCTION caa.last_trace IS
    'The improvements of this connection''s latest solve, in order.';

