-- Run on the coordinator, which needs postgres_fdw but not caa. Then add each node with add_node.sql.

CREATE EXTENSION IF NOT EXISTS postgres_fdw;

-- A partition for each node. A query on it sets them all to work at once.
CREATE TABLE fresh_advice (
    region       text NOT NULL,
    shipment_id  text NOT NULL,
    carrier_id   text,
    rank         integer,
    size         numeric,
    cost         numeric,
    carrier_fill float8,
    reason       text,
    detail       text
) PARTITION BY LIST (region);

CREATE TABLE round (
    round_id   bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE advice (
    round_id bigint NOT NULL REFERENCES round ON DELETE CASCADE,
    LIKE fresh_advice,
    PRIMARY KEY (round_id, region, shipment_id)
);

CREATE VIEW current_advice AS
SELECT * FROM advice WHERE round_id = (SELECT max(round_id) FROM round);

-- One transaction: a round has every region's advice, or is not there.
CREATE FUNCTION collect_advice() RETURNS bigint
BEGIN ATOMIC
    WITH new_round AS (INSERT INTO round DEFAULT VALUES RETURNING round_id),
         fresh AS MATERIALIZED (SELECT * FROM fresh_advice),
         stored AS (INSERT INTO advice SELECT round_id, fresh.* FROM new_round, fresh)
    SELECT round_id FROM new_round;
END;
