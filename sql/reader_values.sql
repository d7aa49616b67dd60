-- How ids, quantities, flags, lists and times are read.
\set VERBOSITY terse
\pset format unaligned
\pset tuples_only on
CREATE SCHEMA reader_values;
SET search_path = reader_values;
SET DateStyle = 'ISO, MDY';
SET TimeZone = 'Europe/Amsterdam';

-- One column of the result, or the error.
CREATE FUNCTION result(expression text, shipments text,
                       carriers text DEFAULT 'SELECT ''A'' AS id, 4e12 AS capacity')
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    answer text;
BEGIN
    EXECUTE format('SELECT string_agg((%s)::text, '' | '') FROM caa.assign($1, $2, method => ''first_fit'')',
                   expression) INTO answer USING shipments, carriers;
    RETURN answer;
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE || ' ' || SQLERRM;
END $$;

CREATE FUNCTION ids(list text) RETURNS text LANGUAGE sql
RETURN result('''<'' || shipment_id || ''>''', format('SELECT unnest(%s) AS id, 1 AS size', list));

CREATE FUNCTION sizes(list text) RETURNS text LANGUAGE sql
RETURN result('size', format('SELECT * FROM unnest(%s) WITH ORDINALITY AS u (size, id)', list));

-- Ids come back intact, and in an order that no collation touches.
SELECT ids(list) FROM (VALUES
    ('ARRAY[9223372036854775807, 10, 0, -1, 9, -9223372036854775808]'),
    ('ARRAY[7.0, 7.50, 1447296446.7, 0.0010, 1e30, 123456789012345678901234567890.100, -0.5]'),
    ('ARRAY[7.0, 0.1, 1e15]::float8[]'),
    ('ARRAY[7.0, 0.1]::float4[]'),
    ($$ARRAY['a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'::uuid]$$),
    ($$ARRAY['O''Brien <b>', 'Москва', '東京', 'b', 'B', ' padded ', '007', '7', '10', '7.0']$$),
    ($$ARRAY['shipment-10', 'shipment-1', 'shipmen', '100000000000000000000', '99999999999999999999']$$),
    ($$ARRAY['SHIP-9', 'SHIP-10', 'SHIP-', 'SHIP-0000000b', 'SHIP-0000000a']$$),
    ($$ARRAY['a', 'Total']$$),
    ($$ARRAY['ab']::char(10)[]$$),
    ($$ARRAY[date '2030-01-02']$$),
    ('ARRAY[7, 7.0]'),
    ($$ARRAY['a long name', ' a long name ']$$),
    ('ARRAY[1, NULL]')) AS v (list);

-- They match across types, and without their outer spaces.
SELECT shipment_id, carrier_id FROM caa.assign(
    'SELECT 7.00 AS id, 1 AS size', $$SELECT ' A' AS id, 1 AS capacity$$,
    $$SELECT ' 7 ' AS shipment_id, 'A'::char(4) AS carrier_id$$);

-- Quantities of every type. Demand rounds up.
CREATE DOMAIN metres AS numeric CHECK (VALUE >= 0);
SELECT sizes(list) FROM (VALUES
    ('ARRAY[0, 1, 32767]::int2[]'),
    ('ARRAY[0.000001, 0.0000001, 1.0000001, 12345678.123456, 10000, 0.01, 1e-300, 100.00]'),
    ('ARRAY[1.00000000000000000000000000000001, 2.00000000000000000000000000000000]'),
    ('ARRAY[0.1::float8 + 0.2::float8, 0.4::float8 * 3, 1e-30, 1 / 3::float8, ''-0'']'),
    ('ARRAY[0.1, 13.6, 1234.567]::float4[]'),
    ('ARRAY[2.4::metres]'),
    ('ARRAY[2.5::money]'),
    ('ARRAY[4e12]'),
    ('ARRAY[4000000000000.000001]'),
    ('ARRAY[1e300::float8]'),
    ('ARRAY[3e12, 3e12]'),
    ('ARRAY[1, -0.0000001]'),
    ($$ARRAY[1, 'NaN']::numeric[]$$),
    ($$ARRAY[1, 'Infinity']::numeric[]$$),
    ($$ARRAY[1, '-Infinity']::float8[]$$),
    ($$ARRAY[1, 'NaN']::float4[]$$)) AS v (list);

-- The conversions agree with the server's own.
CREATE TABLE samples AS
SELECT i AS id, (abs(hashint4(i)::numeric) / 7 * 10::numeric ^ (i % 13 - 13)) AS size
FROM generate_series(1, 3000) AS i;
SELECT type, result(format('nullif(size::text = (SELECT trim_scale(ceil(s.size::%s::numeric * 1e6) * 1e-6)::text
                                           FROM samples s WHERE s.id = shipment_id::int), true)', type),
                    format('SELECT id, size::%s FROM samples WHERE id %% 5 = 0', type)) IS NULL AS agree
FROM unnest(ARRAY['numeric', 'float8', 'float4', 'text']) AS type;

-- Text as spreadsheets write it. A column's other cells settle what 1,234 means.
SELECT list, sizes(quote_literal(list) || '::text[]') FROM (VALUES
    ('{" 2.4 ","2,4","1 234,5",1''234.5,".5","5.",+3,1e3,"1,5E-2"}'),
    (U&'{"1\00A0234,5","1\202F234"}'),
    ('{"1,234.5","1.234,5","1,234,567","1.234.567"}'),
    ('{"0,125","1234,567"}'),
    ('{"1,234","2,5"}'),
    ('{"1,234","2.5"}'),
    ('{"1.234","2,5"}'),
    ('{"1.234",7}'),
    ('{"1,234",7}'),
    ('{"1.234","2,5","2.5"}'),
    ('{"-1,234","2,5"}'),
    ('{"12,34,56"}'),
    ('{"1 2"}'),
    ('{"2.4 m"}'),
    ('{"."}'),
    ('{1e}'),
    ('{1e999999999999}'),
    ('{nan}'),
    ('{1," "}')) AS v (list);

-- Beside a column of decimal commas, 1.200 may well be twelve hundred.
SELECT result('size', $$SELECT 1 AS id, '2,4' AS size, '1.200' AS weight$$);
SELECT result('size', $$SELECT 1 AS id, '2,4' AS size$$, $$SELECT 1 AS id, '24.000' AS capacity$$);

-- 0.1 + 0.2 fits in 0.3, and 34 pallets of 0.4 in 13.6. Room rounds down.
SELECT type,
       result('carrier_id', format('SELECT i AS id, (i * 0.1)::%s AS size FROM generate_series(1, 2) i', type),
              format('SELECT 1 AS id, 0.3::%s AS capacity', type)),
       result('reason', format('SELECT generate_series(1, 34) AS id, 0.4::%s AS size', type),
              format('SELECT 1 AS id, 13.6::%s AS capacity', type)) IS NULL
FROM unnest(ARRAY['numeric', 'float8', 'float4', 'text']) AS type;
SELECT result('reason', 'SELECT 1 AS id, 1 AS size', 'SELECT 1 AS id, 0.9999999 AS capacity');
SELECT result('carrier_id', 'SELECT 1 AS id, 1 AS size, 1e9 AS weight',
              $$SELECT 1 AS id, 1 AS capacity, 'Infinity'::float8 AS max_weight$$);

-- One bad size among 10,000.
SELECT result('size', format('SELECT i AS id, CASE i WHEN 7777 THEN %L ELSE 1::float8 END AS size
                              FROM generate_series(1, 10000) i', bad))
FROM unnest(ARRAY[NULL, '-1', 'NaN', 'Infinity']) AS bad;

-- Flags: only a booked shipment leaves the fill as it was.
SELECT flag, result('carrier_fill',
                    format('SELECT 1 AS id, 1 AS size, 1 AS pinned_carrier_id, %s AS booked', flag),
                    'SELECT 1 AS id, 2 AS capacity')
FROM unnest(ARRAY['true', '1', $$' Yes '$$, $$'WAHR'$$, 'false', '0.0', $$'n'$$, $$''$$, '2', $$'maybe'$$]) AS flag;

-- Lists.
SELECT needs, result('coalesce(carrier_id, detail)', format('SELECT 1 AS id, 1 AS size, %s AS needs', needs),
                     $$SELECT 'A' AS id, 1 AS capacity, 'tail lift, adr,3' AS features$$)
FROM (VALUES
    ($$ARRAY['adr', ' tail lift', NULL, '']$$), ($$' adr ,,adr,'$$), ($$'{adr,"tail lift"}'$$),
    ($$'{}'::text[]$$), ('3'), ('ARRAY[[3.0], [3]]'), ($$'frigo,adr,frigo'$$), ($$'ADR'$$),
    ($$(SELECT array_agg(i % 20) FROM generate_series(1, 100) i)$$)) AS v (needs);

-- Times: whether a truck that arrives then is in time.
SELECT due_at, arrives_at,
       result('coalesce(carrier_id, reason)', format('SELECT 1 AS id, 1 AS size, %s AS due_at', due_at),
              format('SELECT ''A'' AS id, 1 AS capacity, %s AS arrives_at', arrives_at))
FROM (VALUES
    ('10', '10.0::float8'),
    ($$'-2,5'$$, '-2.4'),
    ($$date '2030-03-31'$$, $$timestamp '2030-03-31 23:59:59.999999'$$),
    ($$date '2030-03-31'$$, $$timestamptz '2030-03-31 22:00+00'$$),
    ($$'2030-03-31'$$, $$'2030-03-31T23:30'$$),
    ($$'2030-03-31 00:00'$$, $$'2030-03-31 00:01'$$),
    ($$'2030-03-31'$$, $$date '2030-03-31'$$),
    ($$'1.4.2030'$$, $$'2030-04-01 12:00'$$),
    ($$'03/31/2030'$$, $$'31.03.2030 12:00'$$),
    ($$'04/01/2030'$$, $$'2030-04-01 12:00'$$),
    ($$'31/03/2030'$$, 'NULL'),
    ($$'infinity'$$, $$date '2030-01-01'$$),
    ($$date '5874897-12-31'$$, $$date '2030-01-01'$$),
    ($$'soon'$$, 'NULL'),
    ($$date '2030-03-31'$$, '10'),
    ($$'10'$$, $$'2030-03-31'$$)) AS v (due_at, arrives_at);

SET DateStyle = 'ISO, DMY';
SELECT result('detail', $$SELECT 1 AS id, 1 AS size, '04/01/2030' AS due_at$$,
              $$SELECT 'A' AS id, 1 AS capacity, '05/01/2030' AS arrives_at$$);
