#pragma once

#include <array>

namespace epd {

/// Entry N takes the schema "epdflash" from version N to N + 1. One that has been released is never edited.
inline constexpr std::array line_migrations{R"sql(
CREATE TABLE line (           -- one row
    uid text NOT NULL,
    version integer NOT NULL
);
INSERT INTO line VALUES (gen_random_uuid(), 0);

-- Counts each ledger's transactions. One that remembers more has found a database restored from a backup.
CREATE TABLE receipts (
    ledger text PRIMARY KEY,
    station text NOT NULL,
    receipt bigint NOT NULL,
    seen timestamptz NOT NULL
);

CREATE TABLE leases (
    simulated boolean NOT NULL,
    sequence text NOT NULL,
    first_serial bigint NOT NULL,
    last_serial bigint NOT NULL,
    ledger text NOT NULL,
    station text NOT NULL,
    leased timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (simulated, sequence, last_serial)
);

-- Written under the line's lock, so that changes become visible in the order of their numbers.
CREATE TABLE user_ids (
    change bigserial UNIQUE,
    simulated boolean NOT NULL,
    user_id text NOT NULL,
    sequence text NOT NULL,
    serial bigint,
    job text NOT NULL,
    label text NOT NULL,
    verified boolean NOT NULL,
    PRIMARY KEY (simulated, user_id)
);
CREATE INDEX ON user_ids (simulated, sequence, serial);

CREATE TABLE images (
    sha256 text PRIMARY KEY,
    bytes bytea NOT NULL
);

CREATE TABLE records (
    id bigserial,
    uid text PRIMARY KEY,
    revision integer NOT NULL,
    simulated boolean NOT NULL,
    station text NOT NULL,
    socket text NOT NULL,
    operator text NOT NULL,
    work_order text NOT NULL,
    job text NOT NULL,
    job_checksum text NOT NULL,
    tool_version text NOT NULL,
    panel text NOT NULL,
    chip text NOT NULL,
    label text NOT NULL,
    user_id text NOT NULL,
    serial bigint,
    id_burn text NOT NULL,
    started timestamptz NOT NULL,
    finished timestamptz,
    duration_ms bigint,
    outcome text NOT NULL,
    cause text NOT NULL,
    message text NOT NULL,
    hint text NOT NULL,
    stage text NOT NULL,
    vcom_volts double precision,
    vcom_low double precision,
    vcom_high double precision,
    unit text COLLATE "C" NOT NULL,
    details json NOT NULL,
    burns json NOT NULL
);
CREATE INDEX ON records (started, id);
CREATE INDEX ON records (user_id);
CREATE INDEX ON records USING hash (label) WHERE label <> '';  -- a B-tree would refuse a very long one

CREATE VIEW attempts AS
SELECT uid AS attempt, started, finished, duration_ms, outcome, cause, message, label, user_id, serial,
       station, socket, operator, work_order, job, job_checksum, tool_version, panel, chip, vcom_volts,
       details -> 'otp_before' AS otp_before, details -> 'otp_after' AS otp_after, simulated
FROM records;

CREATE VIEW measurements AS
SELECT uid AS attempt, s ->> 'step' AS step, m ->> 'name' AS name, m ->> 'value' AS value,
       CASE WHEN json_typeof(m -> 'value') = 'number' THEN (m ->> 'value')::double precision END AS number,
       (m ->> 'low')::double precision AS low, (m ->> 'high')::double precision AS high, simulated
FROM records, json_array_elements(details -> 'steps') s, json_array_elements(s -> 'measurements') m;

CREATE VIEW burns AS
SELECT uid AS attempt, b ->> 'field' AS field, (b ->> 'time')::timestamptz AS started, b ->> 'before' AS before,
       b ->> 'wanted' AS wanted, b ->> 'after' AS after, b ->> 'result' AS result,
       (b ->> 'settled')::timestamptz AS settled, simulated
FROM records, json_array_elements(burns) b;

-- The same rules as the report's: an unlabelled unit ends where its ID is burned on another.
CREATE VIEW units AS
WITH counted AS (
    SELECT *, count(*) FILTER (WHERE id_burn = 'done' AND label = '') OVER (
        PARTITION BY simulated, unit ORDER BY started, id ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW) AS earlier
    FROM records
), numbered AS (
    SELECT *, coalesce(max(earlier) FILTER (WHERE id_burn <> '') OVER (
        PARTITION BY simulated, unit ORDER BY started, id), 0) AS copy
    FROM counted
)
SELECT label, (array_agg(user_id ORDER BY started DESC, id DESC))[1] AS user_id,
       (array_agg(station ORDER BY started, id))[1] AS station, min(started) AS started, count(*) AS attempts,
       (array_agg(outcome ORDER BY started, id))[1] AS first_outcome,
       (array_agg(outcome ORDER BY started DESC, id DESC))[1] AS last_outcome, simulated
FROM numbered
WHERE outcome IN ('pass', 'fail', 'no-response', 'unverified')
   OR outcome = 'refused' AND cause NOT IN ('not-confirmed', 'bad-label', 'duplicate-label', 'wrong-label')
GROUP BY simulated, unit, copy, label;

CREATE VIEW station_yield AS
SELECT station, count(*) AS units, count(*) FILTER (WHERE last_outcome = 'pass') AS passed,
       avg((first_outcome = 'pass')::integer)::double precision AS first_pass_yield, simulated
FROM units
GROUP BY simulated, station;

CREATE VIEW duplicate_user_ids AS
SELECT user_id, count(*) AS units, array_agg(DISTINCT station) AS stations, simulated
FROM records
WHERE id_burn = 'done'
GROUP BY simulated, user_id
HAVING count(*) > 1;
)sql"};

}  // namespace epd
