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
)sql",
                                            R"sql(
-- The ledger's schema says what these columns and steps mean.
ALTER TABLE records ADD meant_id text NOT NULL DEFAULT '', ADD voided timestamptz,
    ADD voided_by text NOT NULL DEFAULT '', ADD void_reason text NOT NULL DEFAULT '';
CREATE INDEX ON records (user_id, simulated) WHERE id_burn = 'done';
UPDATE records SET meant_id = coalesce((SELECT max(right(b ->> 'wanted', 20)) FROM json_array_elements(burns) b
                                        WHERE b ->> 'field' = 'options'), '')
WHERE id_burn = 'begun';

ALTER TABLE user_ids ADD kind text COLLATE "C" NOT NULL DEFAULT '', ADD revision integer NOT NULL DEFAULT 0;
CREATE TEMP TABLE met AS
SELECT simulated, user_id, min(label COLLATE "C") AS label, count(DISTINCT label) AS labels FROM records
WHERE label <> '' AND user_id <> '' AND outcome IN ('pass', 'fail') AND id_burn <> 'begun'
GROUP BY simulated, user_id;
UPDATE user_ids SET label = met.label, change = DEFAULT FROM met
WHERE user_ids.label = '' AND met.simulated = user_ids.simulated AND met.user_id = user_ids.user_id;
UPDATE user_ids SET kind = 'shared', change = DEFAULT
WHERE serial IS NULL AND (simulated, user_id) IN (SELECT simulated, user_id FROM duplicate_user_ids);
UPDATE user_ids SET kind = 'own' WHERE kind = '' AND (serial IS NOT NULL OR
    label <> '' AND strpos(user_id, upper(encode(convert_to(right(label, 4), 'UTF8'), 'hex'))) > 0);
UPDATE user_ids SET kind = 'shared', change = DEFAULT
WHERE kind = '' AND (simulated, user_id) IN (SELECT simulated, user_id FROM met WHERE labels > 1);
DROP TABLE met;

CREATE OR REPLACE VIEW attempts AS
SELECT uid AS attempt, started, finished, duration_ms, outcome, cause, message, label, user_id, serial,
       station, socket, operator, work_order, job, job_checksum, tool_version, panel, chip, vcom_volts,
       details -> 'otp_before' AS otp_before, details -> 'otp_after' AS otp_after, simulated,
       voided, voided_by, void_reason
FROM records;

ALTER TABLE records RENAME unit TO old_unit;
CREATE VIEW unit_attempts AS
SELECT a.id, a.simulated, a.station, a.socket, a.operator, a.work_order, a.job, a.panel, a.label, a.user_id,
       a.started, a.finished, a.duration_ms, a.outcome, a.cause, a.vcom_volts, a.vcom_low, a.vcom_high,
       CASE WHEN u.label <> '' THEN 'label:' || u.label
            WHEN a.label <> '' THEN 'label:' || a.label
            WHEN u.user_id <> '' THEN 'id:' || u.user_id
            ELSE 'attempt:' || a.uid END COLLATE "C" AS unit
FROM records a LEFT JOIN user_ids u
ON u.simulated = a.simulated AND u.user_id = CASE a.id_burn WHEN 'begun' THEN a.meant_id ELSE a.user_id END
   AND u.kind <> 'shared'
   AND (SELECT count(*) FROM records d
        WHERE d.simulated = u.simulated AND d.user_id = u.user_id AND d.id_burn = 'done') < 2
WHERE a.voided IS NULL;

CREATE VIEW verdicts AS
SELECT *, row_number() OVER (PARTITION BY simulated, unit, job ORDER BY started, id) = 1 AS first_in_job,
       row_number() OVER (PARTITION BY simulated, unit, job ORDER BY started DESC, id DESC) = 1 AS last_in_job
FROM unit_attempts
WHERE outcome IN ('pass', 'fail', 'no-response', 'unverified')
   OR outcome = 'refused' AND cause NOT IN ('not-confirmed', 'bad-label', 'duplicate-label', 'wrong-label',
                                            'duplicate-id', 'id-in-doubt', 'already-programmed',
                                            'too-many-attempts');

-- An outcome is a pass only if it is one in every job that the unit met.
CREATE OR REPLACE VIEW units AS
SELECT CASE WHEN unit LIKE 'label:%' THEN substr(unit, 7) ELSE '' END COLLATE "default" AS label,
       (array_agg(user_id ORDER BY user_id = '', started DESC, id DESC))[1] AS user_id,
       (array_agg(station ORDER BY started, id))[1] AS station, min(started) AS started, count(*) AS attempts,
       (array_agg(outcome ORDER BY outcome = 'pass', started, id) FILTER (WHERE first_in_job))[1] AS first_outcome,
       (array_agg(outcome ORDER BY outcome = 'pass', started DESC, id DESC) FILTER (WHERE last_in_job))[1]
           AS last_outcome,
       simulated
FROM verdicts
GROUP BY simulated, unit;
ALTER TABLE records DROP old_unit;

CREATE VIEW job_yield AS
SELECT job, count(*) FILTER (WHERE first_in_job) AS units,
       count(*) FILTER (WHERE last_in_job AND outcome = 'pass') AS passed,
       (avg((outcome = 'pass')::integer) FILTER (WHERE first_in_job))::double precision AS first_pass_yield,
       simulated
FROM verdicts
GROUP BY simulated, job;

-- Whoever could read the units can read the new views.
DO $$
DECLARE reader oid;
BEGIN
    FOR reader IN SELECT grantee FROM pg_class, aclexplode(relacl)
                  WHERE oid = 'units'::regclass AND privilege_type = 'SELECT' LOOP
        EXECUTE 'GRANT SELECT ON unit_attempts, verdicts, job_yield TO '
                || CASE reader WHEN 0 THEN 'PUBLIC' ELSE reader::regrole::text END;
    END LOOP;
END $$;
)sql",
                                            R"sql(
-- An attempt's hold on a new ID and its label. It ends once user_ids says what became of them.
CREATE TABLE reservations (
    simulated boolean NOT NULL,
    user_id text NOT NULL,
    label text NOT NULL,
    attempt_row bigint NOT NULL,
    attempt text NOT NULL,
    ledger text NOT NULL,
    station text NOT NULL
);
DO $$
DECLARE writer oid;
BEGIN
    FOR writer IN SELECT grantee FROM pg_class, aclexplode(relacl)
                  WHERE oid = 'leases'::regclass AND privilege_type = 'INSERT' LOOP
        EXECUTE 'GRANT SELECT, INSERT, DELETE ON reservations TO '
                || CASE writer WHEN 0 THEN 'PUBLIC' ELSE writer::regrole::text END;
    END LOOP;
END $$;
ALTER TABLE user_ids ADD released boolean NOT NULL DEFAULT false;

-- Where the ledger of an older record cannot be told, its station stands for it.
ALTER TABLE records ADD ledger text NOT NULL DEFAULT '';
UPDATE records SET ledger = coalesce(
    (SELECT min(ledger) FROM receipts WHERE receipts.station = records.station HAVING count(*) = 1), station);
CREATE INDEX ON records (meant_id) WHERE meant_id <> '';

CREATE OR REPLACE VIEW unit_attempts AS
SELECT a.id, a.simulated, a.station, a.socket, a.operator, a.work_order, a.job, a.panel, a.label, a.user_id,
       a.started, a.finished, a.duration_ms, a.outcome, a.cause, a.vcom_volts, a.vcom_low, a.vcom_high,
       CASE WHEN u.label <> '' THEN 'label:' || u.label
            WHEN a.label <> '' THEN 'label:' || a.label
            WHEN u.user_id <> '' THEN 'id:' || u.user_id
            ELSE 'attempt:' || a.uid END COLLATE "C" AS unit,
       a.meant_id, a.ledger
FROM records a LEFT JOIN user_ids u
ON u.simulated = a.simulated
   AND u.user_id = CASE WHEN a.id_burn <> 'done' AND a.meant_id <> '' THEN a.meant_id ELSE a.user_id END
   AND u.kind <> 'shared'
   AND (SELECT count(*) FROM records d
        WHERE d.simulated = u.simulated AND d.user_id = u.user_id AND d.id_burn = 'done') < 2
WHERE a.voided IS NULL;

-- A ledger uploads a unit's attempts in their order, so id is its own sequence. No attempt counts as older than
-- one that its ledger has before it, whatever the station's clock did.
CREATE OR REPLACE VIEW verdicts AS
SELECT id, simulated, station, socket, operator, work_order, job, panel, label, user_id, started, finished,
       duration_ms, outcome, cause, vcom_volts, vcom_low, vcom_high, unit,
       row_number() OVER (PARTITION BY simulated, unit, job ORDER BY ordered, id) = 1 AS first_in_job,
       row_number() OVER (PARTITION BY simulated, unit, job ORDER BY ordered DESC, id DESC) = 1 AS last_in_job,
       ordered
FROM (SELECT *, max(started) OVER (PARTITION BY simulated, unit, ledger ORDER BY id) AS ordered
      FROM unit_attempts) AS attempts
WHERE outcome IN ('pass', 'fail', 'no-response', 'unverified')
   OR outcome = 'refused' AND cause NOT IN ('not-confirmed', 'bad-label', 'duplicate-label', 'wrong-label',
                                            'duplicate-id', 'id-in-doubt', 'already-programmed',
                                            'too-many-attempts', 'module-changed', 'resume-unclear');

CREATE OR REPLACE VIEW units AS
SELECT CASE WHEN unit LIKE 'label:%' THEN substr(unit, 7) ELSE '' END COLLATE "default" AS label,
       (array_agg(user_id ORDER BY user_id = '', ordered DESC, id DESC))[1] AS user_id,
       (array_agg(station ORDER BY ordered, id))[1] AS station, min(ordered) AS started, count(*) AS attempts,
       (array_agg(outcome ORDER BY outcome = 'pass', ordered, id) FILTER (WHERE first_in_job))[1] AS first_outcome,
       (array_agg(outcome ORDER BY outcome = 'pass', ordered DESC, id DESC) FILTER (WHERE last_in_job))[1]
           AS last_outcome,
       simulated
FROM verdicts
GROUP BY simulated, unit;
)sql"};

}  // namespace epd
