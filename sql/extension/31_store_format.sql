-- Nothing in a store refers to the extension, so it outlives DROP EXTENSION. Views and policies
-- bind their names now, so no later search_path matters and the schema may be renamed.
--
-- A released step never changes. A new format adds a step, which create_store then runs.
CREATE FUNCTION caa.store_format_1(id_type regtype, carrier_id_type regtype) RETURNS void
    LANGUAGE plpgsql VOLATILE
AS $step$
BEGIN
    CREATE TABLE store_format (format integer PRIMARY KEY);
    INSERT INTO store_format VALUES (0);

    CREATE TABLE run (
        run_id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        plan text NOT NULL,
        created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        created_by name NOT NULL DEFAULT CURRENT_USER,
        version text NOT NULL,
        arguments jsonb NOT NULL,
        problem text NOT NULL,
        method text NOT NULL,
        status text NOT NULL,
        objective float8,
        bound float8,
        gap float8,
        baseline float8,
        placed integer NOT NULL,
        unplaced integer NOT NULL,
        vehicles integer NOT NULL,
        seed bigint NOT NULL,
        work bigint NOT NULL,
        threads integer NOT NULL,
        elapsed interval NOT NULL,
        details jsonb NOT NULL,
        size_first_choice numeric NOT NULL,
        size_other_choice numeric NOT NULL,
        size_unassigned numeric NOT NULL,
        moves integer NOT NULL,
        trace json NOT NULL,
        input_shipments json NOT NULL,
        input_carriers json NOT NULL,
        input_options json,
        input_conflicts json,
        input_rejections json NOT NULL
    );
    CREATE INDEX ON run (plan, run_id);
    CREATE INDEX ON run (created_at);

    IF EXISTS (SELECT FROM pg_settings
               WHERE name = 'default_toast_compression' AND 'lz4' = ANY (enumvals)) THEN
        ALTER TABLE run ALTER input_shipments SET COMPRESSION lz4,
                        ALTER input_carriers SET COMPRESSION lz4,
                        ALTER input_options SET COMPRESSION lz4;
    END IF;

    -- Runs of a plan queue on its row.
    CREATE TABLE plan (
        plan text PRIMARY KEY,
        run_id bigint REFERENCES run
    );

    -- A run's rows have no foreign key, whose checks would take longer than writing them does.
    EXECUTE format($$
        CREATE TABLE advice (
            run_id bigint NOT NULL,
            shipment_id %1$s NOT NULL,
            carrier_id %2$s,
            rank integer,
            size numeric NOT NULL,
            cost numeric,
            carrier_fill float8,
            reason text,
            detail text,
            shipper text,
            company text,
            since_run_id bigint NOT NULL,
            PRIMARY KEY (run_id, shipment_id)
        );

        CREATE TABLE run_carrier (
            run_id bigint NOT NULL,
            carrier_id %2$s NOT NULL,
            company text,
            capacity numeric NOT NULL,
            available numeric NOT NULL,
            assigned numeric NOT NULL,
            shipments integer NOT NULL,
            fill float8,
            origin text,
            destination text,
            PRIMARY KEY (run_id, carrier_id)
        );

        CREATE TABLE run_change (
            run_id bigint NOT NULL,
            shipment_id %1$s NOT NULL,
            from_carrier_id %2$s,
            to_carrier_id %2$s,
            cause text NOT NULL,
            PRIMARY KEY (run_id, shipment_id)
        );

        CREATE TABLE decision (
            plan text NOT NULL,
            run_id bigint NOT NULL,
            shipment_id %1$s NOT NULL,
            carrier_id %2$s,
            decision text NOT NULL CHECK (decision IN ('accept', 'reject', 'release')),
            note text,
            decided_at timestamptz NOT NULL DEFAULT clock_timestamp(),
            decided_by name NOT NULL DEFAULT CURRENT_USER,
            company text,
            by_planner boolean NOT NULL DEFAULT false,
            decision_id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
            CHECK (carrier_id IS NOT NULL OR decision = 'release')
        )$$, format_type(id_type, -1), format_type(carrier_id_type, -1));
    CREATE INDEX ON decision (plan, shipment_id);

    CREATE FUNCTION refuse_update() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
        RAISE insufficient_privilege USING
            MESSAGE = 'decisions are append-only', HINT = 'Undo one with the decision "release".';
    END
    $$;
    CREATE TRIGGER append_only BEFORE UPDATE ON decision EXECUTE FUNCTION refuse_update();

    CREATE TABLE decision_lapse (
        decision_id bigint PRIMARY KEY,
        run_id bigint NOT NULL,
        cause text NOT NULL
    );

    CREATE TABLE party (
        role_name name NOT NULL,
        shipper text,
        company text,
        CHECK (shipper IS NOT NULL OR company IS NOT NULL)
    );
    CREATE INDEX ON party (role_name);

    -- Whether a decision holds follows from the log alone. So deciding is one INSERT, which
    -- takes no lock that a run holds, and which no run can overwrite.
    CREATE VIEW decision_in_force AS
    SELECT d.*
    FROM decision AS d
    WHERE d.decision <> 'release'
      AND NOT EXISTS (SELECT FROM decision_lapse AS l WHERE l.decision_id = d.decision_id)
      AND NOT EXISTS (
          SELECT FROM decision AS later
          WHERE later.plan = d.plan AND later.shipment_id = d.shipment_id
            AND later.decision_id > d.decision_id
            AND CASE WHEN later.carrier_id IS DISTINCT FROM d.carrier_id
                     THEN d.decision = 'accept' AND later.decision = 'accept'
                          AND (later.by_planner OR NOT d.by_planner)
                     WHEN later.decision = d.decision THEN later.decided_by = d.decided_by
                     WHEN later.decision = 'reject' THEN true
                     ELSE later.by_planner OR later.decided_by = d.decided_by END);

    -- An acceptance that the latest run has not seen shows at once, without that run's figures.
    CREATE VIEW current_advice AS
    SELECT p.plan, a.run_id, a.shipment_id, held.carrier_id,
           CASE WHEN held.as_advised THEN a.rank END AS rank,
           a.size,
           CASE WHEN held.as_advised THEN a.cost END AS cost,
           CASE WHEN held.as_advised THEN a.carrier_fill END AS carrier_fill,
           CASE WHEN held.as_advised THEN a.reason END AS reason,
           CASE WHEN held.as_advised THEN a.detail END AS detail,
           a.shipper,
           CASE WHEN held.as_advised THEN a.company ELSE d.company END AS company,
           r.created_at AS advised_at,
           CASE WHEN d.decision = 'accept' THEN 'accepted'
                WHEN d.decision = 'reject' THEN 'rejected'
                WHEN a.carrier_id IS NULL THEN 'unassigned'
                ELSE 'advised' END AS state,
           a.since_run_id
    FROM plan AS p
    JOIN run AS r ON r.run_id = p.run_id
    JOIN advice AS a ON a.run_id = p.run_id
    LEFT JOIN LATERAL (
        SELECT f.decision, f.carrier_id, f.company
        FROM decision_in_force AS f
        WHERE f.plan = p.plan AND f.shipment_id = a.shipment_id
          AND (f.decision = 'accept' OR f.carrier_id = a.carrier_id)
        ORDER BY f.decision = 'accept' AND f.by_planner DESC, f.decision = 'reject' DESC,
                 f.decision_id DESC
        LIMIT 1) AS d ON true
    CROSS JOIN LATERAL (
        SELECT coalesce(d.carrier_id, a.carrier_id) AS carrier_id,
               d.carrier_id IS NULL OR d.carrier_id = a.carrier_id AS as_advised) AS held;

    CREATE VIEW carrier_load AS
    SELECT p.plan, c.* FROM plan AS p JOIN run_carrier AS c ON c.run_id = p.run_id;

    CREATE VIEW run_kpi AS
    SELECT plan, run_id, created_at, status, objective, baseline, gap, elapsed, placed, unplaced,
           vehicles, (details ->> 'fill')::float8 AS fill, size_first_choice, size_other_choice,
           size_unassigned, moves
    FROM run;

    CREATE VIEW advice_change AS
    SELECT r.plan, c.* FROM run AS r JOIN run_change AS c ON c.run_id = r.run_id;

    -- A superuser counts as a member of every role, but is no party for that.
    CREATE VIEW my_party WITH (security_barrier) AS
    SELECT p.*
    FROM party AS p
    JOIN pg_roles AS r ON r.rolname = p.role_name
    WHERE p.role_name = CURRENT_USER
       OR pg_has_role(r.oid, 'USAGE')
          AND NOT (SELECT me.rolsuper FROM pg_roles AS me WHERE me.rolname = CURRENT_USER)
    OFFSET 0;

    CREATE VIEW my_role AS
    SELECT pg_has_role(c.relowner, 'USAGE')
           OR has_table_privilege(c.oid, 'INSERT')
              AND has_table_privilege('current_advice'::regclass, 'SELECT')
              AND NOT EXISTS (SELECT FROM my_party) AS is_planner
    FROM pg_class AS c
    WHERE c.oid = 'decision'::regclass;

    -- A barrier still lets plain comparisons through, and EXPLAIN ANALYZE counts the rows that
    -- pass them. DISTINCT ON keeps out all but those on the key, which the indexes need.
    CREATE VIEW my_advice WITH (security_barrier) AS
    SELECT DISTINCT ON (a.plan, a.shipment_id) a.*
    FROM current_advice AS a
    WHERE a.shipper = ANY (ARRAY(SELECT shipper FROM my_party))
       OR a.company = ANY (ARRAY(SELECT company FROM my_party));

    CREATE VIEW my_decision WITH (security_barrier) AS
    SELECT DISTINCT ON (plan, shipment_id, carrier_id)
           plan, run_id, shipment_id, carrier_id, decision, note, decided_at
    FROM decision_in_force
    WHERE decided_by = CURRENT_USER;

    -- caa.decide has only its caller's rights, so the rules that bind a party are here.
    ALTER TABLE decision ENABLE ROW LEVEL SECURITY;
    CREATE POLICY decide ON decision FOR INSERT WITH CHECK (
        decided_by = CURRENT_USER
        AND by_planner = (SELECT is_planner FROM my_role)
        AND (by_planner OR EXISTS (
            SELECT FROM my_advice AS a
            WHERE a.plan = decision.plan AND a.shipment_id = decision.shipment_id
              AND a.run_id = decision.run_id
              AND (a.carrier_id = decision.carrier_id
                   AND a.company IS NOT DISTINCT FROM decision.company
                   OR decision.decision = 'release' AND decision.company IS NULL)
            OFFSET 0)));
    CREATE POLICY audit ON decision FOR SELECT USING (NOT EXISTS (SELECT FROM my_party));
    CREATE POLICY prune ON decision FOR DELETE USING ((SELECT is_planner FROM my_role));

    -- These guard themselves, so a party needs only USAGE on the schema and its row in "party".
    GRANT SELECT ON store_format, my_party, my_role, my_advice, my_decision TO PUBLIC;
    GRANT INSERT (plan, run_id, shipment_id, carrier_id, decision, note, company, by_planner)
        ON decision TO PUBLIC;
END
$step$;

COMMENT ON FUNCTION caa.store_format_1 IS
    'Internal to caa.create_store: makes the tables and views of format 1 in the current schema.';
