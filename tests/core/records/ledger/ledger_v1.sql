-- A ledger as schema version 1 left it: a unit that passed, one that failed, and one cut short in a burn.
-- Every later release must open it whole, so never edit it.
PRAGMA application_id = 1162888262;
PRAGMA user_version = 1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE ledger (         -- one row
    uid TEXT NOT NULL,        -- its name in the line database
    place TEXT NOT NULL,      -- the machine and file that it was last opened as
    opened TEXT NOT NULL,
    line TEXT,                -- the line database that it has joined
    line_receipt INTEGER NOT NULL DEFAULT 0,
    line_cursor INTEGER NOT NULL DEFAULT 0
);
INSERT INTO ledger VALUES('ec0584ae90d6d06a7722225129650ffe','251068b0bd59dca4388b3994526acec811add1a4b9b99794e99d30f989396540','2026-12-20T01:25:58.622Z',NULL,0,0);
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
INSERT INTO attempts VALUES(1,'62ec2bf525afef48dc48b18313cd69c3',1,0,0,'bench','A','day shift','WO-1','lot 7','cccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccc','0.1.0','gdey0213b74','ssd1680','U1','4C373030303030310000',1,'done','2026-12-20T01:25:58.656Z','2026-12-20T01:25:58.706Z',50,'pass','','','','',-1.8000000000000000444,-2.5,-1.0);
INSERT INTO attempts VALUES(2,'9195a207acbde784179fa442366a6a2e',1,0,0,'bench','A','day shift','WO-1','lot 7','cccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccc','0.1.0','gdey0213b74','ssd1680','U2','',NULL,'','2026-12-20T01:25:58.716Z','2026-12-20T01:25:58.726Z',10,'fail','vcom-out-of-limits','VCOM is -2.7 V','reject the unit','',-2.7000000000000001776,-2.5,-1.0);
INSERT INTO attempts VALUES(3,'f382c19e2d8dc99c89e8c9a8934d02f7',0,0,0,'bench','A','day shift','WO-1','lot 7','cccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccccc','0.1.0','gdey0213b74','ssd1680','U3','4C373030303030320000',2,'','2026-12-20T01:25:58.732Z',NULL,NULL,'unverified','cut-short','the program stopped during a burn','quarantine the unit, or run the job on it again to finish it','',NULL,NULL,NULL);
CREATE TABLE details (
    attempt INTEGER PRIMARY KEY REFERENCES attempts,
    document TEXT NOT NULL
);
INSERT INTO details VALUES(1,'{"steps":[{"step":"vcom-sense","outcome":"pass","duration_ms":1500,"measurements":[{"name":"vcom_volts","value":-1.8,"low":-2.5,"high":-1.0,"label":"VCOM","text":"-1.8 V"}],"warnings":[],"error":null}],"otp_before":{"vcom_code":"0"},"otp_after":{"vcom_code":"72"}}');
INSERT INTO details VALUES(2,'{"steps":[{"step":"vcom-sense","outcome":"fail","duration_ms":1500,"measurements":[{"name":"vcom_volts","value":-2.7,"low":-2.5,"high":-1.0,"label":"VCOM","text":"-2.7 V"}],"warnings":[],"error":{"cause":"vcom-out-of-limits","message":"VCOM is -2.7 V","hint":"reject the unit","step":""}}],"otp_before":{},"otp_after":{}}');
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
INSERT INTO burns VALUES(1,1,'waveform','2026-12-20T01:25:58.676Z','sha256:2c34ce1df23b838c5abf2a7f6437cca3d3067ed509ff25f11df6b11b582b51eb','sha256:b12d7f19ef41511dad76b52309860aa4fb12f10bc769634dae3618918c252925','sha256:b12d7f19ef41511dad76b52309860aa4fb12f10bc769634dae3618918c252925','00000000000000000000','','verified',NULL);
INSERT INTO burns VALUES(2,1,'options','2026-12-20T01:25:58.688Z','0000000000000000000000000000000000000000','000000000000000000004C373030303030310000','000000000000000000004C373030303030310000','00000000000000000000','4C373030303030310000','verified',NULL);
INSERT INTO burns VALUES(3,3,'waveform','2026-12-20T01:25:58.752Z','sha256:2c34ce1df23b838c5abf2a7f6437cca3d3067ed509ff25f11df6b11b582b51eb','sha256:b12d7f19ef41511dad76b52309860aa4fb12f10bc769634dae3618918c252925','','00000000000000000000','','unverified',NULL);
CREATE TABLE images (
    sha256 TEXT PRIMARY KEY,
    bytes BLOB NOT NULL
);
INSERT INTO images VALUES('2c34ce1df23b838c5abf2a7f6437cca3d3067ed509ff25f11df6b11b582b51eb',X'00000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO images VALUES('b12d7f19ef41511dad76b52309860aa4fb12f10bc769634dae3618918c252925',X'5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a');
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
INSERT INTO user_ids VALUES(1,0,'4C373030303030310000','lot 7',1,'lot 7','U1',1,0);
INSERT INTO user_ids VALUES(2,0,'4C373030303030320000','lot 7',2,'lot 7','U3',0,0);
CREATE TABLE leases (
    id INTEGER PRIMARY KEY,
    simulated INTEGER NOT NULL,
    sequence TEXT NOT NULL,
    first_serial INTEGER NOT NULL,
    last_serial INTEGER NOT NULL,
    next_serial INTEGER NOT NULL
);
CREATE INDEX attempts_by_label ON attempts (label);
CREATE INDEX attempts_by_user_id ON attempts (user_id);
CREATE INDEX attempts_unfinished ON attempts (id) WHERE finished IS NULL;
CREATE INDEX attempts_to_upload ON attempts (id) WHERE NOT uploaded;
CREATE INDEX burns_by_attempt ON burns (attempt);
CREATE INDEX burns_in_doubt ON burns (id) WHERE result = 'unverified' AND settled IS NULL;
CREATE INDEX burns_failed ON burns (substr(read_back, -20)) WHERE result = 'differs' AND settled IS NULL;
CREATE INDEX user_ids_by_serial ON user_ids (simulated, sequence, serial);
CREATE INDEX user_ids_to_upload ON user_ids (id) WHERE NOT uploaded;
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
COMMIT;
