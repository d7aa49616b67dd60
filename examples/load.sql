-- One day of part loads on six European lanes. The cities are real; the companies and their
-- figures are invented. Run it with psql, from the repository's root.

CREATE TABLE shipments (
    id          integer PRIMARY KEY,
    shipper     text NOT NULL,
    origin      text NOT NULL,
    destination text NOT NULL,
    size        numeric NOT NULL,   -- loading metres: 0.4 for a Euro pallet
    weight      numeric NOT NULL,   -- kg
    goods       text,
    needs       text,               -- adr (dangerous goods) or tail_lift
    ready_at    timestamptz,
    due_at      timestamptz
);

-- A row is one departure of one truck.
CREATE TABLE carriers (
    id          text PRIMARY KEY,
    company     text NOT NULL,
    origin      text NOT NULL,
    destination text NOT NULL,
    departs_at  timestamptz,
    arrives_at  timestamptz,
    capacity    numeric NOT NULL,   -- loading metres
    available   numeric,            -- of which still free
    max_weight  numeric,            -- kg still free
    features    text,
    goods       text,               -- already on board
    scheduled   boolean,            -- a regular connection, not an ad-hoc service
    kpi         numeric             -- per cent on time
);

CREATE TABLE agreements (
    shipper         text NOT NULL,
    company         text NOT NULL,
    origin          text,           -- NULL: any lane
    destination     text,
    price           numeric,        -- euros per loading metre
    blocked         boolean,
    reference_count integer         -- loads carried for this shipper so far
);

-- Goods that may not share a truck.
CREATE TABLE conflicts (
    a text NOT NULL,
    b text NOT NULL
);

\copy shipments FROM examples/shipments.csv CSV HEADER
\copy carriers FROM examples/carriers.csv CSV HEADER
\copy agreements FROM examples/agreements.csv CSV HEADER
\copy conflicts FROM examples/conflicts.csv CSV HEADER
