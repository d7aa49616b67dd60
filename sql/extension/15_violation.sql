CREATE TYPE caa.violation AS (
    rule text,
    subject_id text,
    other_id text,
    detail text
);

COMMENT ON TYPE caa.violation IS 'A rule that a plan breaks, with the ids concerned.';

