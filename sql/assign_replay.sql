-- A result depends on the input as a set, the arguments, the threads and the work, and on nothing else.
\pset format unaligned
\pset tuples_only on
CREATE SCHEMA assign_replay;
SET search_path = assign_replay;

CREATE TABLE loads AS
SELECT 'load ' || i AS id, 0.4 * (1 + abs(hashint4(i)) % 20) AS size, 300 + abs(hashint4(-i)) % 9000 AS weight,
       (ARRAY['food', 'tyres', 'paper,food'])[i % 12] AS goods, i
FROM generate_series(1, 400) AS i;
CREATE TABLE trucks AS SELECT i AS id, 13.6 AS capacity, 16000 AS max_weight FROM generate_series(1, 120) AS i;
CREATE TABLE options AS
SELECT id AS shipment_id, 1 + (i + abs(hashint4(i * 7 + rank)) % 9) % 120 AS carrier_id, rank
FROM loads, generate_series(1, 5) AS rank;

CREATE FUNCTION digest(method text, settings jsonb, time_limit interval DEFAULT NULL, seed int DEFAULT 7,
                       shuffle text DEFAULT '')
RETURNS text LANGUAGE sql AS $$
    SELECT md5(string_agg(a::text, ''))
    FROM caa.assign('SELECT * FROM loads t' || shuffle, 'SELECT * FROM trucks t' || shuffle,
                    'SELECT * FROM options t' || shuffle, 'SELECT ''food'' AS a, ''tyres'' AS b',
                    time_limit => time_limit, seed => seed, method => method, settings => settings) AS a
$$;

CREATE FUNCTION replays(method text, settings jsonb, time_limit interval) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    original text := digest(method, settings, time_limit);
    run caa.summary := caa.last_solve();
BEGIN
    RETURN digest(method, jsonb_build_object('max_work', run.work, 'threads', run.threads),
                  seed => run.seed::int, shuffle => ' ORDER BY md5(t::text)') = original
       AND (caa.last_solve()).objective = run.objective;
END $$;

-- Stopped by work, by the clock, and before the search began.
SELECT method, threads,
       replays(method, jsonb_build_object('threads', threads, 'max_work', 2e7), NULL),
       replays(method, jsonb_build_object('threads', threads), '40 ms'),
       replays(method, jsonb_build_object('threads', threads), '0')
FROM unnest(ARRAY['auto', 'ga', 'first_fit', 'best_fit']) AS method, unnest(ARRAY[1, 3]) AS threads
ORDER BY method, threads;

SELECT digest('ga', '{"max_work": 2e7}', seed => 1) <> digest('ga', '{"max_work": 2e7}', seed => 2) AS seed_matters;
SELECT status, seed, work, (details ->> 'evaluations')::int > 0 FROM caa.last_solve();

-- The trace climbs to the summary's objective.
SELECT count(*) > 1, bool_and(rises), max(objective) = (caa.last_solve()).objective,
       max(elapsed) <= (caa.last_solve()).elapsed
FROM (SELECT *, objective >= lag(objective) OVER () AND work >= lag(work) OVER () AS rises FROM caa.last_trace()) AS t;

-- Re-planning: with nothing changed nothing moves, and with one more shipment few do.
CREATE TABLE advice AS SELECT * FROM caa.assign('loads', 'trucks', 'options', settings => '{"max_work": 2e8}');
CREATE VIEW advised_loads AS
SELECT l.*, a.carrier_id AS current_carrier_id FROM loads l LEFT JOIN advice a ON a.shipment_id = l.id;
CREATE FUNCTION moves(method text, settings jsonb) RETURNS bigint LANGUAGE sql AS $$
    SELECT count(*) FROM caa.assign('advised_loads', 'trucks', 'options', method => method, settings => settings) AS a
    JOIN advice USING (shipment_id) WHERE a.carrier_id IS DISTINCT FROM advice.carrier_id
$$;
SELECT method, moves(method, '{"max_work": 2e7, "change_penalty": 1000}')
FROM unnest(ARRAY['auto', 'ga', 'first_fit', 'best_fit']) AS method;
INSERT INTO loads VALUES ('new', 4, 3000);
INSERT INTO options VALUES ('new', 5, 1), ('new', 6, 2);
SELECT moves('auto', '{"max_work": 5e7, "change_penalty": 2}') < 40;
