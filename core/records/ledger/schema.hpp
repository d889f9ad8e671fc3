#pragma once

#include <array>
#include <cstdint>

namespace epd {

/// "EPDF", in the file's header.
inline constexpr std::int64_t ledger_application_id = 0x45504446;

/// Entry N takes a ledger from version N to N + 1. One that has been released is never edited.
inline constexpr std::array ledger_migrations{R"sql(
CREATE TABLE ledger (         -- one row
    uid TEXT NOT NULL,        -- its name in the line database
    place TEXT NOT NULL,      -- the machine and file that it was last opened as
    opened TEXT NOT NULL,
    line TEXT,                -- the line database that it has joined
    line_receipt INTEGER NOT NULL DEFAULT 0,
    line_cursor INTEGER NOT NULL DEFAULT 0
);
INSERT INTO ledger (uid, place, opened) VALUES (lower(hex(randomblob(16))), '', '');

-- Until it is finished, a row says what would be true if its process died now.
CREATE TABLE attempts (
    id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL,
    revision INTEGER NOT NULL DEFAULT 0,
    uploaded INTEGER NOT NULL DEFAULT 0,
    simulated INTEGER NOT NULL,
    station TEXT NOT NULL,
    socket TEXT NOT NULL,
    operator TEXT NOT NULL,
    work_order TEXT NOT NULL,
    job TEXT NOT NULL,
    job_checksum TEXT NOT NULL,
    tool_version TEXT NOT NULL,
    panel TEXT NOT NULL,
    chip TEXT NOT NULL,
    label TEXT NOT NULL,
    user_id TEXT NOT NULL,
    serial INTEGER,
    id_burn TEXT NOT NULL DEFAULT '',  -- 'begun' or 'done' if this attempt gave the unit its ID
    started TEXT NOT NULL,
    finished TEXT,
    duration_ms INTEGER,
    outcome TEXT NOT NULL,
    cause TEXT NOT NULL,
    message TEXT NOT NULL,
    hint TEXT NOT NULL,
    stage TEXT NOT NULL,
    vcom_volts REAL,
    vcom_low REAL,
    vcom_high REAL
);
CREATE INDEX attempts_by_label ON attempts (label);
CREATE INDEX attempts_by_user_id ON attempts (user_id);
CREATE INDEX attempts_unfinished ON attempts (id) WHERE finished IS NULL;
CREATE INDEX attempts_to_upload ON attempts (id) WHERE NOT uploaded;

-- JSON: the steps with their measurements, and the OTP before and after.
CREATE TABLE details (
    attempt INTEGER PRIMARY KEY REFERENCES attempts,
    document TEXT NOT NULL
);

-- Contents are hex, or 'sha256:' and a key of images.
CREATE TABLE burns (
    id INTEGER PRIMARY KEY,
    attempt INTEGER NOT NULL REFERENCES attempts,
    field TEXT NOT NULL,
    time TEXT NOT NULL,
    held TEXT NOT NULL,
    wanted TEXT NOT NULL,
    read_back TEXT NOT NULL,
    unit_id TEXT NOT NULL,
    new_user_id TEXT NOT NULL,
    result TEXT NOT NULL,
    settled TEXT
);
CREATE INDEX burns_by_attempt ON burns (attempt);
CREATE INDEX burns_in_doubt ON burns (id) WHERE result = 'unverified' AND settled IS NULL;
CREATE INDEX burns_failed ON burns (substr(read_back, -20)) WHERE result = 'differs' AND settled IS NULL;

CREATE TABLE images (
    sha256 TEXT PRIMARY KEY,
    bytes BLOB NOT NULL
);

-- Every ID given out or burned, here or elsewhere on the line. Rows are never deleted.
CREATE TABLE user_ids (
    id INTEGER PRIMARY KEY,
    simulated INTEGER NOT NULL,
    user_id TEXT NOT NULL,
    sequence TEXT NOT NULL,
    serial INTEGER,
    job TEXT NOT NULL,
    label TEXT NOT NULL,
    verified INTEGER NOT NULL DEFAULT 0,
    uploaded INTEGER NOT NULL DEFAULT 0,
    UNIQUE (simulated, user_id)
);
CREATE INDEX user_ids_by_serial ON user_ids (simulated, sequence, serial);
CREATE INDEX user_ids_to_upload ON user_ids (id) WHERE NOT uploaded;

CREATE TABLE leases (
    id INTEGER PRIMARY KEY,
    simulated INTEGER NOT NULL,
    sequence TEXT NOT NULL,
    first_serial INTEGER NOT NULL,
    last_serial INTEGER NOT NULL,
    next_serial INTEGER NOT NULL
);
CREATE INDEX leases_open ON leases (simulated, sequence) WHERE next_serial <= last_serial;

CREATE VIEW records AS
SELECT a.*,
       CASE WHEN a.label <> '' THEN 'label:' || a.label
            WHEN a.user_id <> '' THEN 'id:' || a.user_id
            ELSE 'attempt:' || a.uid END AS unit,
       coalesce((SELECT document FROM details WHERE attempt = a.id), '{}') AS details,
       (SELECT json_group_array(json_object('field', field, 'time', time, 'before', held, 'wanted', wanted,
                                            'after', read_back, 'result', result, 'settled', settled))
        FROM burns WHERE attempt = a.id) AS burns
FROM attempts a;

CREATE VIEW measurements AS
SELECT d.attempt,
       json_extract(s.value, '$.step') AS step,
       json_extract(m.value, '$.name') AS name,
       json_extract(m.value, '$.value') AS value,
       json_extract(m.value, '$.low') AS low,
       json_extract(m.value, '$.high') AS high
FROM details d, json_each(d.document, '$.steps') s, json_each(s.value, '$.measurements') m;
)sql",
                                              R"sql(
ALTER TABLE ledger ADD line_silent INTEGER NOT NULL DEFAULT 0;  -- when the line did not answer, as Unix time
ALTER TABLE attempts ADD meant_id TEXT NOT NULL DEFAULT '';  -- the ID that it began to burn
ALTER TABLE attempts ADD voided TEXT;                        -- when it was taken back
ALTER TABLE attempts ADD voided_by TEXT NOT NULL DEFAULT '';
ALTER TABLE attempts ADD void_reason TEXT NOT NULL DEFAULT '';
CREATE INDEX attempts_that_gave_an_id ON attempts (user_id, simulated) WHERE id_burn = 'done';
UPDATE attempts SET meant_id = coalesce((SELECT max(new_user_id) FROM burns WHERE attempt = attempts.id), '')
WHERE id_burn = 'begun';

-- 'own' if a job made the ID for one module, 'shared' if several may carry it, and otherwise empty.
ALTER TABLE user_ids ADD kind TEXT NOT NULL DEFAULT '';
-- Counts the changes of its label and its kind.
ALTER TABLE user_ids ADD revision INTEGER NOT NULL DEFAULT 0;
CREATE INDEX user_ids_by_label ON user_ids (label) WHERE label <> '';
CREATE TEMP TABLE met AS
SELECT simulated, user_id, min(label) AS label, count(DISTINCT label) AS labels FROM attempts
WHERE label <> '' AND user_id <> '' AND outcome IN ('pass', 'fail') AND id_burn <> 'begun'
GROUP BY simulated, user_id;
UPDATE user_ids SET label = met.label FROM met
WHERE user_ids.label = '' AND met.simulated = user_ids.simulated AND met.user_id = user_ids.user_id;
UPDATE user_ids SET kind = 'shared' WHERE serial IS NULL AND (simulated, user_id) IN (
    SELECT simulated, user_id FROM attempts WHERE id_burn = 'done' GROUP BY simulated, user_id HAVING count(*) > 1);
-- Version 1 did not record that an ID was made from its label, but the ID shows it.
UPDATE user_ids SET kind = 'own'
WHERE kind = '' AND (serial IS NOT NULL OR label <> '' AND instr(user_id, hex(substr(label, -4))));
UPDATE user_ids SET kind = 'shared'
WHERE kind = '' AND (simulated, user_id) IN (SELECT simulated, user_id FROM met WHERE labels > 1);
DROP TABLE met;

DROP VIEW records;
CREATE VIEW records AS
SELECT a.*,
       coalesce((SELECT document FROM details WHERE attempt = a.id), '{}') AS details,
       (SELECT json_group_array(json_object('field', field, 'time', time, 'before', held, 'wanted', wanted,
                                            'after', read_back, 'result', result, 'settled', settled))
        FROM burns WHERE attempt = a.id) AS burns
FROM attempts a;

-- The attempts that count, each with the name of its unit. An ID names a unit only if no other carries it.
CREATE VIEW unit_attempts AS
SELECT a.*,
       CASE WHEN u.label <> '' THEN 'label:' || u.label
            WHEN a.label <> '' THEN 'label:' || a.label
            WHEN u.user_id <> '' THEN 'id:' || u.user_id
            ELSE 'attempt:' || a.uid END AS unit
FROM attempts a LEFT JOIN user_ids u
ON u.simulated = a.simulated AND u.user_id = CASE a.id_burn WHEN 'begun' THEN a.meant_id ELSE a.user_id END
   AND u.kind <> 'shared'
   AND (SELECT count(*) FROM attempts d
        WHERE d.simulated = u.simulated AND d.user_id = u.user_id AND d.id_burn = 'done') < 2
WHERE a.voided IS NULL;
)sql",
                                              R"sql(
ALTER TABLE ledger ADD copied INTEGER NOT NULL DEFAULT 0;  -- it was opened in a new place, and nobody has said why
ALTER TABLE ledger ADD live_place TEXT NOT NULL DEFAULT '';  -- that of LEDGER-live, which a restore leaves alone
ALTER TABLE attempts ADD reserved_id TEXT NOT NULL DEFAULT '';  -- no other attempt gets it while this one runs
ALTER TABLE attempts ADD resumed INTEGER NOT NULL DEFAULT 0;    -- the operator gave --resume
-- meant_id now also names the unit of an attempt that only read what was left of that ID's burn.
CREATE INDEX attempts_by_meant_id ON attempts (meant_id) WHERE meant_id <> '';
-- Its only burn set no bit, so another module may have it.
ALTER TABLE user_ids ADD released INTEGER NOT NULL DEFAULT 0;

DROP VIEW unit_attempts;
CREATE VIEW unit_attempts AS
SELECT a.*,
       CASE WHEN u.label <> '' THEN 'label:' || u.label
            WHEN a.label <> '' THEN 'label:' || a.label
            WHEN u.user_id <> '' THEN 'id:' || u.user_id
            ELSE 'attempt:' || a.uid END AS unit
FROM attempts a LEFT JOIN user_ids u
ON u.simulated = a.simulated AND u.user_id = iif(a.id_burn <> 'done' AND a.meant_id <> '', a.meant_id, a.user_id)
   AND u.kind <> 'shared'
   AND (SELECT count(*) FROM attempts d
        WHERE d.simulated = u.simulated AND d.user_id = u.user_id AND d.id_burn = 'done') < 2
WHERE a.voided IS NULL;
)sql"};

}  // namespace epd
