-- The arguments, settings and parameters that all solvers share.
\pset format unaligned
\pset tuples_only on
CREATE SCHEMA settings;
SET search_path = settings;

SELECT caa.version() = extversion FROM pg_extension WHERE extname = 'caa';
SELECT caa.last_solve() IS NULL, (SELECT count(*) FROM caa.last_trace());

CREATE TABLE loads AS SELECT i AS id, 1 + i % 7 AS size FROM generate_series(1, 200) AS i;
CREATE TABLE trucks AS SELECT i AS id, 13.6 AS capacity FROM generate_series(1, 50) AS i;

CREATE FUNCTION outcome(arguments text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    hint text;
BEGIN
    EXECUTE format('SELECT FROM caa.assign(''loads'', ''trucks'', %s)', arguments);
    RETURN (SELECT concat_ws(' ', method, status, placed + unplaced) FROM caa.last_solve());
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    RETURN concat_ws(' ', SQLSTATE, SQLERRM, nullif(hint, ''));
END $$;

SELECT outcome(arguments) FROM (VALUES
    ($$method => 'frist_fit'$$), ($$objective => 'costs'$$), ($$time_limit => '-1 s'$$),
    ('method => NULL'), ('objective => NULL'), ('seed => NULL'), ('settings => NULL'),
    ($$method => 'GA', time_limit => '0'$$)) AS v (arguments);

SELECT outcome(format('method => ''ga'', settings => %L', settings)) FROM (VALUES
    ('[]'), ('7'), ('{"thread": 1}'), ('{"threads": 0}'), ('{"threads": 1.5}'), ('{"threads": "2"}'),
    ('{"threads": 1e30}'), ('{"max_work": -1}'), ('{"gap": [0]}'), ('{"progress": 1}'),
    ('{"fill_exponent": 0}'), ('{"fill_weight": 1e13}'), ('{"fill_over": "use"}'), ('{"fill_over": true}'),
    ('{"rank_penalties": 1}'), ('{"rank_penalties": [0, -1]}'), ('{"rank_penalties": [0, [1]]}'),
    ('{"population": 1}'), ('{"crossover": "pmx"}'),
    ('{"max_work": 0, "gap": null, "population": 0}'),
    ('{"max_work": 1e5, "population": 10, "population_factor": 2, "elite_share": 0.1, "parent_share": 1,
       "rank_bias": 0, "crossover": "precedence_preserving", "swap_share": 0.2, "swap_probability": 1,
       "halving_generations": 500, "convergence_tolerance": 0, "convergence_generations": 3, "seeding": false}')
) AS v (settings);

-- caa.time_limit applies unless there is a time_limit or a max_work.
SELECT name, boot_val, unit, context FROM pg_settings WHERE name LIKE 'caa.%' AND name <> 'caa.threads' ORDER BY name;
SET caa.time_limit = '1ms';
SELECT outcome($$method => 'ga', settings => '{"convergence_generations": 1e9}'$$),
       outcome($$method => 'ga', settings => '{"convergence_generations": 1e9, "max_work": 1e7}'$$);
RESET caa.time_limit;

-- Threads come from the setting or else the parameter, and never exceed caa.max_threads.
SET caa.threads = 3;
SET caa.max_threads = 5;
SELECT outcome(format('method => ''ga'', time_limit => ''0'', settings => %L', settings)), (caa.last_solve()).threads
FROM unnest(ARRAY['{}', '{"threads": 1}', '{"threads": 100}']) AS settings;

SET caa.timeout_reserve = '25 %';
SET caa.timeout_reserve = '2s';
SET caa.timeout_reserve = '150%';
SET caa.timeout_reserve = 'some';

-- A schema "caa" that belongs to someone else is not adopted.
\set VERBOSITY terse
BEGIN;
SET LOCAL client_min_messages = warning;
DROP EXTENSION caa CASCADE;
CREATE ROLE regress_caa_squatter;
ALTER SCHEMA caa OWNER TO regress_caa_squatter;
CREATE EXTENSION caa;
ROLLBACK;
