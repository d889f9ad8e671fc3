-- Five simulated attempts on four modules, as release 1c98a5b left them: a pass, a voided one, a burn in doubt, an
-- ID made from the label, and a defect that is named like a cause. Never edit it.
PRAGMA application_id = 1162888262;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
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
, meant_id TEXT NOT NULL DEFAULT '', voided TEXT, voided_by TEXT NOT NULL DEFAULT '', void_reason TEXT NOT NULL DEFAULT '');
INSERT INTO "attempts" VALUES(1,'ecfcc5b97a4a288e0cf56c02e9fddbd0',1,1,1,'bench','A','day','','serial','53d69a7b9fcc3718c1611424327be9ea35d65bba2b2bdd817f5506ab467b4229','0.1.0 (commit 1c98a5ba1d)','ssd1680','ssd1680','SN1','4C373030303030310000',1,'done','2026-12-25T05:05:24.580Z','2026-12-25T05:05:24.778Z',198,'pass','','','','',NULL,NULL,NULL,'4C373030303030310000',NULL,'','');
INSERT INTO "attempts" VALUES(2,'0eae55e8db264d2592bb33af5d7e7ea8',2,1,1,'bench','A','day','','serial','53d69a7b9fcc3718c1611424327be9ea35d65bba2b2bdd817f5506ab467b4229','0.1.0 (commit 1c98a5ba1d)','ssd1680','ssd1680','SN9','4C373030303030320000',2,'done','2026-12-25T05:05:24.859Z','2026-12-25T05:05:25.057Z',198,'pass','','','','',NULL,NULL,NULL,'4C373030303030320000','2026-12-25T05:05:26.303Z','day','wrong scan');
INSERT INTO "attempts" VALUES(3,'6cbe9e87fb977cd4025223827e3eae8a',1,1,1,'bench','A','day','','serial','53d69a7b9fcc3718c1611424327be9ea35d65bba2b2bdd817f5506ab467b4229','0.1.0 (commit 1c98a5ba1d)','ssd1680','ssd1680','SN3','4C373030303030330000',3,'begun','2026-12-25T05:05:25.127Z','2026-12-25T05:05:45.258Z',20131,'unverified','unverified','the burn of the options and user ID began and was not seen to end: BUSY stayed high for 20 s during the burn','quarantine the unit; once the cause is fixed, run the same command on it with --resume','the burn',NULL,NULL,NULL,'4C373030303030330000',NULL,'','');
INSERT INTO "attempts" VALUES(4,'ebfbc49270d44ecf22a807473ba27b8e',1,1,1,'bench','A','day','','label','b72ac046d5028bfa5fcbfab3389c6729a31a955e8cefbac246c814ef6ca83126','0.1.0 (commit 1c98a5ba1d)','ssd1680','ssd1680','LOTA-000004','30303030303400000000',NULL,'done','2026-12-25T05:05:25.424Z','2026-12-25T05:05:25.622Z',198,'pass','','','','',NULL,NULL,NULL,'30303030303400000000',NULL,'','');
INSERT INTO "attempts" VALUES(5,'a560e21d9ead668be2cf265b970c735a',1,1,1,'bench','A','day','','look','c57411f54bddddc322b21eb21f7fdf4caff007106fc290d991becfd026e88f46','0.1.0 (commit 1c98a5ba1d)','ssd1680','ssd1680','SN1','4C373030303030310000',NULL,'','2026-12-25T05:05:25.692Z','2026-12-25T05:05:25.738Z',46,'fail','stray-burn','the operator saw a defect: stray-burn','reject the unit','',NULL,NULL,NULL,'',NULL,'','');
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
INSERT INTO "burns" VALUES(1,1,'options','2026-12-25T05:05:24.628Z','0000000000000000000000000000000000000000','000000000000000000004C373030303030310000','000000000000000000004C373030303030310000','00000000000000000000','4C373030303030310000','verified',NULL);
INSERT INTO "burns" VALUES(2,2,'options','2026-12-25T05:05:24.892Z','0000000000000000000000000000000000000000','000000000000000000004C373030303030320000','000000000000000000004C373030303030320000','00000000000000000000','4C373030303030320000','verified',NULL);
INSERT INTO "burns" VALUES(3,3,'options','2026-12-25T05:05:25.160Z','0000000000000000000000000000000000000000','000000000000000000004C373030303030330000','','00000000000000000000','4C373030303030330000','unverified',NULL);
INSERT INTO "burns" VALUES(4,4,'options','2026-12-25T05:05:25.441Z','0000000000000000000000000000000000000000','0000000000000000000030303030303400000000','0000000000000000000030303030303400000000','00000000000000000000','30303030303400000000','verified',NULL);
CREATE TABLE details (
    attempt INTEGER PRIMARY KEY REFERENCES attempts,
    document TEXT NOT NULL
);
INSERT INTO "details" VALUES(1,'{"already_programmed":false,"after_unit_error":null,"steps":[{"step":"program-user-id","outcome":"pass","duration_ms":188,"measurements":[{"name":"burned","value":true},{"name":"dry_run","value":false},{"name":"vpp_order","value":"datasheet"},{"name":"user_id","value":"4C373030303030310000","label":"User ID","text":"4C373030303030310000 (\"L7000001\")"},{"name":"user_id_text","value":"L7000001"},{"name":"waveform_version","value":"00000000","label":"Waveform version","text":"00000000"},{"name":"mode2_sets","value":""},{"name":"ping_pong","value":"none","label":"","text":"none"},{"name":"plan","value":["burn user ID 4C373030303030310000 (\"L7000001\")","VPP order: datasheet (on from before the reset)","evidence: derived (SSD1680 rev 0.14 gives no sequence for this)"],"label":"","text":"burn user ID 4C373030303030310000 (\"L7000001\")\nVPP order: datasheet (on from before the reset)\nevidence: derived (SSD1680 rev 0.14 gives no sequence for this)"}],"warnings":[],"error":null}],"otp_before":{"options":"00000000000000000000","user_id":"00000000000000000000","vcom_code":"0"},"otp_after":{"options":"00000000000000000000","user_id":"4C373030303030310000","vcom_code":"0"}}');
INSERT INTO "details" VALUES(2,'{"already_programmed":false,"after_unit_error":null,"steps":[{"step":"program-user-id","outcome":"pass","duration_ms":188,"measurements":[{"name":"burned","value":true},{"name":"dry_run","value":false},{"name":"vpp_order","value":"datasheet"},{"name":"user_id","value":"4C373030303030320000","label":"User ID","text":"4C373030303030320000 (\"L7000002\")"},{"name":"user_id_text","value":"L7000002"},{"name":"waveform_version","value":"00000000","label":"Waveform version","text":"00000000"},{"name":"mode2_sets","value":""},{"name":"ping_pong","value":"none","label":"","text":"none"},{"name":"plan","value":["burn user ID 4C373030303030320000 (\"L7000002\")","VPP order: datasheet (on from before the reset)","evidence: derived (SSD1680 rev 0.14 gives no sequence for this)"],"label":"","text":"burn user ID 4C373030303030320000 (\"L7000002\")\nVPP order: datasheet (on from before the reset)\nevidence: derived (SSD1680 rev 0.14 gives no sequence for this)"}],"warnings":[],"error":null}],"otp_before":{"options":"00000000000000000000","user_id":"00000000000000000000","vcom_code":"0"},"otp_after":{"options":"00000000000000000000","user_id":"4C373030303030320000","vcom_code":"0"}}');
INSERT INTO "details" VALUES(3,'{"already_programmed":false,"after_unit_error":null,"steps":[{"step":"program-user-id","outcome":"unverified","duration_ms":20111,"measurements":[{"name":"burned","value":true},{"name":"dry_run","value":false},{"name":"vpp_order","value":"datasheet"},{"name":"user_id","value":"4C373030303030330000","label":"User ID","text":"4C373030303030330000 (\"L7000003\")"},{"name":"user_id_text","value":"L7000003"},{"name":"waveform_version","value":"00000000","label":"Waveform version","text":"00000000"},{"name":"mode2_sets","value":""},{"name":"ping_pong","value":"none","label":"","text":"none"},{"name":"plan","value":["burn user ID 4C373030303030330000 (\"L7000003\")","VPP order: datasheet (on from before the reset)","evidence: derived (SSD1680 rev 0.14 gives no sequence for this)"],"label":"","text":"burn user ID 4C373030303030330000 (\"L7000003\")\nVPP order: datasheet (on from before the reset)\nevidence: derived (SSD1680 rev 0.14 gives no sequence for this)"}],"warnings":[],"error":{"cause":"unverified","message":"the burn of the options and user ID began and was not seen to end: BUSY stayed high for 20 s during the burn","hint":"quarantine the unit; once the cause is fixed, run the same command on it with --resume","step":"the burn"}}],"otp_before":{"options":"00000000000000000000","user_id":"00000000000000000000","vcom_code":"0"},"otp_after":{"options":"00000000000000000000","user_id":"00000000000000000000","vcom_code":"0"}}');
INSERT INTO "details" VALUES(4,'{"already_programmed":false,"after_unit_error":null,"steps":[{"step":"program-user-id","outcome":"pass","duration_ms":188,"measurements":[{"name":"burned","value":true},{"name":"dry_run","value":false},{"name":"vpp_order","value":"datasheet"},{"name":"user_id","value":"30303030303400000000","label":"User ID","text":"30303030303400000000 (\"000004\")"},{"name":"user_id_text","value":"000004"},{"name":"waveform_version","value":"00000000","label":"Waveform version","text":"00000000"},{"name":"mode2_sets","value":""},{"name":"ping_pong","value":"none","label":"","text":"none"},{"name":"plan","value":["burn user ID 30303030303400000000 (\"000004\")","VPP order: datasheet (on from before the reset)","evidence: derived (SSD1680 rev 0.14 gives no sequence for this)"],"label":"","text":"burn user ID 30303030303400000000 (\"000004\")\nVPP order: datasheet (on from before the reset)\nevidence: derived (SSD1680 rev 0.14 gives no sequence for this)"}],"warnings":[],"error":null}],"otp_before":{"options":"00000000000000000000","user_id":"00000000000000000000","vcom_code":"0"},"otp_after":{"options":"00000000000000000000","user_id":"30303030303400000000","vcom_code":"0"}}');
INSERT INTO "details" VALUES(5,'{"already_programmed":false,"after_unit_error":null,"steps":[{"step":"inspect","outcome":"fail","duration_ms":27,"measurements":[{"name":"question","value":"Whole?"},{"name":"answer","value":"stray-burn"}],"warnings":[],"error":{"cause":"stray-burn","message":"the operator saw a defect: stray-burn","hint":"reject the unit","step":""}}],"otp_before":{"options":"00000000000000000000","user_id":"4C373030303030310000","vcom_code":"0"},"otp_after":{"options":"00000000000000000000","user_id":"4C373030303030310000","vcom_code":"0"}}');
CREATE TABLE images (
    sha256 TEXT PRIMARY KEY,
    bytes BLOB NOT NULL
);
CREATE TABLE leases (
    id INTEGER PRIMARY KEY,
    simulated INTEGER NOT NULL,
    sequence TEXT NOT NULL,
    first_serial INTEGER NOT NULL,
    last_serial INTEGER NOT NULL,
    next_serial INTEGER NOT NULL
);
INSERT INTO "leases" VALUES(1,1,'L7{serial:06}',1,100,4);
CREATE TABLE ledger (         -- one row
    uid TEXT NOT NULL,        -- its name in the line database
    place TEXT NOT NULL,      -- the machine and file that it was last opened as
    opened TEXT NOT NULL,
    line TEXT,                -- the line database that it has joined
    line_receipt INTEGER NOT NULL DEFAULT 0,
    line_cursor INTEGER NOT NULL DEFAULT 0
, line_silent INTEGER NOT NULL DEFAULT 0);
INSERT INTO "ledger" VALUES('79e2a0c40ebee32cac1bda47f8255403','9539da0459c857e674a78d6888f12946b0e6b1eeffc81ceffb89f14a988d38e7','2026-12-25T05:05:26.359Z','ed971b30-777b-4ca3-8a17-4028549ddb50',14,7,0);
CREATE TABLE user_ids (
    id INTEGER PRIMARY KEY,
    simulated INTEGER NOT NULL,
    user_id TEXT NOT NULL,
    sequence TEXT NOT NULL,
    serial INTEGER,
    job TEXT NOT NULL,
    label TEXT NOT NULL,
    verified INTEGER NOT NULL DEFAULT 0,
    uploaded INTEGER NOT NULL DEFAULT 0, kind TEXT NOT NULL DEFAULT '', revision INTEGER NOT NULL DEFAULT 0,
    UNIQUE (simulated, user_id)
);
INSERT INTO "user_ids" VALUES(1,1,'4C373030303030310000','L7{serial:06}',1,'serial','SN1',1,1,'own',0);
INSERT INTO "user_ids" VALUES(2,1,'4C373030303030320000','L7{serial:06}',2,'serial','',1,1,'own',1);
INSERT INTO "user_ids" VALUES(3,1,'4C373030303030330000','L7{serial:06}',3,'serial','SN3',0,1,'own',0);
INSERT INTO "user_ids" VALUES(4,1,'30303030303400000000','',NULL,'label','LOTA-000004',1,1,'own',0);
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
CREATE VIEW measurements AS
SELECT d.attempt,
       json_extract(s.value, '$.step') AS step,
       json_extract(m.value, '$.name') AS name,
       json_extract(m.value, '$.value') AS value,
       json_extract(m.value, '$.low') AS low,
       json_extract(m.value, '$.high') AS high
FROM details d, json_each(d.document, '$.steps') s, json_each(s.value, '$.measurements') m;
CREATE INDEX attempts_that_gave_an_id ON attempts (user_id, simulated) WHERE id_burn = 'done';
CREATE INDEX user_ids_by_label ON user_ids (label) WHERE label <> '';
CREATE VIEW records AS
SELECT a.*,
       coalesce((SELECT document FROM details WHERE attempt = a.id), '{}') AS details,
       (SELECT json_group_array(json_object('field', field, 'time', time, 'before', held, 'wanted', wanted,
                                            'after', read_back, 'result', result, 'settled', settled))
        FROM burns WHERE attempt = a.id) AS burns
FROM attempts a;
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
COMMIT;
