-- Five simulated attempts on four modules, as release 1c98a5b left them: a pass, a voided one, a burn in doubt, an
-- ID made from the label, and a defect that is named like a cause. Never edit it.
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA epdflash;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE epdflash.records (
    id bigint NOT NULL,
    uid text NOT NULL,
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
    started timestamp with time zone NOT NULL,
    finished timestamp with time zone,
    duration_ms bigint,
    outcome text NOT NULL,
    cause text NOT NULL,
    message text NOT NULL,
    hint text NOT NULL,
    stage text NOT NULL,
    vcom_volts double precision,
    vcom_low double precision,
    vcom_high double precision,
    details json NOT NULL,
    burns json NOT NULL,
    meant_id text DEFAULT ''::text NOT NULL,
    voided timestamp with time zone,
    voided_by text DEFAULT ''::text NOT NULL,
    void_reason text DEFAULT ''::text NOT NULL
);
CREATE VIEW epdflash.attempts AS
 SELECT records.uid AS attempt,
    records.started,
    records.finished,
    records.duration_ms,
    records.outcome,
    records.cause,
    records.message,
    records.label,
    records.user_id,
    records.serial,
    records.station,
    records.socket,
    records.operator,
    records.work_order,
    records.job,
    records.job_checksum,
    records.tool_version,
    records.panel,
    records.chip,
    records.vcom_volts,
    (records.details -> 'otp_before'::text) AS otp_before,
    (records.details -> 'otp_after'::text) AS otp_after,
    records.simulated,
    records.voided,
    records.voided_by,
    records.void_reason
   FROM epdflash.records;
CREATE VIEW epdflash.burns AS
 SELECT records.uid AS attempt,
    (b.value ->> 'field'::text) AS field,
    ((b.value ->> 'time'::text))::timestamp with time zone AS started,
    (b.value ->> 'before'::text) AS before,
    (b.value ->> 'wanted'::text) AS wanted,
    (b.value ->> 'after'::text) AS after,
    (b.value ->> 'result'::text) AS result,
    ((b.value ->> 'settled'::text))::timestamp with time zone AS settled,
    records.simulated
   FROM epdflash.records,
    LATERAL json_array_elements(records.burns) b(value);
CREATE VIEW epdflash.duplicate_user_ids AS
 SELECT records.user_id,
    count(*) AS units,
    array_agg(DISTINCT records.station) AS stations,
    records.simulated
   FROM epdflash.records
  WHERE (records.id_burn = 'done'::text)
  GROUP BY records.simulated, records.user_id
 HAVING (count(*) > 1);
CREATE TABLE epdflash.images (
    sha256 text NOT NULL,
    bytes bytea NOT NULL
);
CREATE TABLE epdflash.user_ids (
    change bigint NOT NULL,
    simulated boolean NOT NULL,
    user_id text NOT NULL,
    sequence text NOT NULL,
    serial bigint,
    job text NOT NULL,
    label text NOT NULL,
    verified boolean NOT NULL,
    kind text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    revision integer DEFAULT 0 NOT NULL
);
CREATE VIEW epdflash.unit_attempts AS
 SELECT a.id,
    a.simulated,
    a.station,
    a.socket,
    a.operator,
    a.work_order,
    a.job,
    a.panel,
    a.label,
    a.user_id,
    a.started,
    a.finished,
    a.duration_ms,
    a.outcome,
    a.cause,
    a.vcom_volts,
    a.vcom_low,
    a.vcom_high,
    (
        CASE
            WHEN (u.label <> ''::text) THEN ('label:'::text || u.label)
            WHEN (a.label <> ''::text) THEN ('label:'::text || a.label)
            WHEN (u.user_id <> ''::text) THEN ('id:'::text || u.user_id)
            ELSE ('attempt:'::text || a.uid)
        END COLLATE "C") AS unit
   FROM (epdflash.records a
     LEFT JOIN epdflash.user_ids u ON (((u.simulated = a.simulated) AND (u.user_id =
        CASE a.id_burn
            WHEN 'begun'::text THEN a.meant_id
            ELSE a.user_id
        END) AND (u.kind <> 'shared'::text) AND (( SELECT count(*) AS count
           FROM epdflash.records d
          WHERE ((d.simulated = u.simulated) AND (d.user_id = u.user_id) AND (d.id_burn = 'done'::text))) < 2))))
  WHERE (a.voided IS NULL);
CREATE VIEW epdflash.verdicts AS
 SELECT unit_attempts.id,
    unit_attempts.simulated,
    unit_attempts.station,
    unit_attempts.socket,
    unit_attempts.operator,
    unit_attempts.work_order,
    unit_attempts.job,
    unit_attempts.panel,
    unit_attempts.label,
    unit_attempts.user_id,
    unit_attempts.started,
    unit_attempts.finished,
    unit_attempts.duration_ms,
    unit_attempts.outcome,
    unit_attempts.cause,
    unit_attempts.vcom_volts,
    unit_attempts.vcom_low,
    unit_attempts.vcom_high,
    unit_attempts.unit,
    (row_number() OVER (PARTITION BY unit_attempts.simulated, unit_attempts.unit, unit_attempts.job ORDER BY unit_attempts.started, unit_attempts.id) = 1) AS first_in_job,
    (row_number() OVER (PARTITION BY unit_attempts.simulated, unit_attempts.unit, unit_attempts.job ORDER BY unit_attempts.started DESC, unit_attempts.id DESC) = 1) AS last_in_job
   FROM epdflash.unit_attempts
  WHERE ((unit_attempts.outcome = ANY (ARRAY['pass'::text, 'fail'::text, 'no-response'::text, 'unverified'::text])) OR ((unit_attempts.outcome = 'refused'::text) AND (unit_attempts.cause <> ALL (ARRAY['not-confirmed'::text, 'bad-label'::text, 'duplicate-label'::text, 'wrong-label'::text, 'duplicate-id'::text, 'id-in-doubt'::text, 'already-programmed'::text, 'too-many-attempts'::text]))));
CREATE VIEW epdflash.job_yield AS
 SELECT verdicts.job,
    count(*) FILTER (WHERE verdicts.first_in_job) AS units,
    count(*) FILTER (WHERE (verdicts.last_in_job AND (verdicts.outcome = 'pass'::text))) AS passed,
    (avg(((verdicts.outcome = 'pass'::text))::integer) FILTER (WHERE verdicts.first_in_job))::double precision AS first_pass_yield,
    verdicts.simulated
   FROM epdflash.verdicts
  GROUP BY verdicts.simulated, verdicts.job;
CREATE TABLE epdflash.leases (
    simulated boolean NOT NULL,
    sequence text NOT NULL,
    first_serial bigint NOT NULL,
    last_serial bigint NOT NULL,
    ledger text NOT NULL,
    station text NOT NULL,
    leased timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE epdflash.line (
    uid text NOT NULL,
    version integer NOT NULL
);
CREATE VIEW epdflash.measurements AS
 SELECT records.uid AS attempt,
    (s.value ->> 'step'::text) AS step,
    (m.value ->> 'name'::text) AS name,
    (m.value ->> 'value'::text) AS value,
        CASE
            WHEN (json_typeof((m.value -> 'value'::text)) = 'number'::text) THEN ((m.value ->> 'value'::text))::double precision
            ELSE NULL::double precision
        END AS number,
    ((m.value ->> 'low'::text))::double precision AS low,
    ((m.value ->> 'high'::text))::double precision AS high,
    records.simulated
   FROM epdflash.records,
    LATERAL json_array_elements((records.details -> 'steps'::text)) s(value),
    LATERAL json_array_elements((s.value -> 'measurements'::text)) m(value);
CREATE TABLE epdflash.receipts (
    ledger text NOT NULL,
    station text NOT NULL,
    receipt bigint NOT NULL,
    seen timestamp with time zone NOT NULL
);
CREATE SEQUENCE epdflash.records_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE epdflash.records_id_seq OWNED BY epdflash.records.id;
CREATE VIEW epdflash.units AS
 SELECT (
        CASE
            WHEN (verdicts.unit ~~ 'label:%'::text) THEN substr(verdicts.unit, 7)
            ELSE ''::text
        END COLLATE "default") AS label,
    (array_agg(verdicts.user_id ORDER BY (verdicts.user_id = ''::text), verdicts.started DESC, verdicts.id DESC))[1] AS user_id,
    (array_agg(verdicts.station ORDER BY verdicts.started, verdicts.id))[1] AS station,
    min(verdicts.started) AS started,
    count(*) AS attempts,
    (array_agg(verdicts.outcome ORDER BY (verdicts.outcome = 'pass'::text), verdicts.started, verdicts.id) FILTER (WHERE verdicts.first_in_job))[1] AS first_outcome,
    (array_agg(verdicts.outcome ORDER BY (verdicts.outcome = 'pass'::text), verdicts.started DESC, verdicts.id DESC) FILTER (WHERE verdicts.last_in_job))[1] AS last_outcome,
    verdicts.simulated
   FROM epdflash.verdicts
  GROUP BY verdicts.simulated, verdicts.unit;
CREATE VIEW epdflash.station_yield AS
 SELECT units.station,
    count(*) AS units,
    count(*) FILTER (WHERE (units.last_outcome = 'pass'::text)) AS passed,
    (avg(((units.first_outcome = 'pass'::text))::integer))::double precision AS first_pass_yield,
    units.simulated
   FROM epdflash.units
  GROUP BY units.simulated, units.station;
CREATE SEQUENCE epdflash.user_ids_change_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE epdflash.user_ids_change_seq OWNED BY epdflash.user_ids.change;
ALTER TABLE ONLY epdflash.records ALTER COLUMN id SET DEFAULT nextval('epdflash.records_id_seq'::regclass);
ALTER TABLE ONLY epdflash.user_ids ALTER COLUMN change SET DEFAULT nextval('epdflash.user_ids_change_seq'::regclass);
INSERT INTO epdflash.leases VALUES (true, 'L7{serial:06}', 1, 100, '79e2a0c40ebee32cac1bda47f8255403', 'bench', '2026-12-25 05:05:24.544498+00');
INSERT INTO epdflash.line VALUES ('ed971b30-777b-4ca3-8a17-4028549ddb50', 2);
INSERT INTO epdflash.receipts VALUES ('79e2a0c40ebee32cac1bda47f8255403', 'bench', 14, '2026-12-25 05:05:26.40273+00');
INSERT INTO epdflash.records VALUES (1, 'ecfcc5b97a4a288e0cf56c02e9fddbd0', 1, true, 'bench', 'A', 'day', '', 'serial', '53d69a7b9fcc3718c1611424327be9ea35d65bba2b2bdd817f5506ab467b4229', '0.1.0 (commit 1c98a5ba1d)', 'ssd1680', 'ssd1680', 'SN1', '4C373030303030310000', 1, 'done', '2026-12-25 05:05:24.58+00', '2026-12-25 05:05:24.778+00', 198, 'pass', '', '', '', '', NULL, NULL, NULL, '{"already_programmed":false,"after_unit_error":null,"steps":[{"step":"program-user-id","outcome":"pass","duration_ms":188,"measurements":[{"name":"burned","value":true},{"name":"dry_run","value":false},{"name":"vpp_order","value":"datasheet"},{"name":"user_id","value":"4C373030303030310000","label":"User ID","text":"4C373030303030310000 (\"L7000001\")"},{"name":"user_id_text","value":"L7000001"},{"name":"waveform_version","value":"00000000","label":"Waveform version","text":"00000000"},{"name":"mode2_sets","value":""},{"name":"ping_pong","value":"none","label":"","text":"none"},{"name":"plan","value":["burn user ID 4C373030303030310000 (\"L7000001\")","VPP order: datasheet (on from before the reset)","evidence: derived (SSD1680 rev 0.14 gives no sequence for this)"],"label":"","text":"burn user ID 4C373030303030310000 (\"L7000001\")\nVPP order: datasheet (on from before the reset)\nevidence: derived (SSD1680 rev 0.14 gives no sequence for this)"}],"warnings":[],"error":null}],"otp_before":{"options":"00000000000000000000","user_id":"00000000000000000000","vcom_code":"0"},"otp_after":{"options":"00000000000000000000","user_id":"4C373030303030310000","vcom_code":"0"}}', '[{"field":"options","time":"2026-12-25T05:05:24.628Z","before":"0000000000000000000000000000000000000000","wanted":"000000000000000000004C373030303030310000","after":"000000000000000000004C373030303030310000","result":"verified","settled":null}]', '4C373030303030310000', NULL, '', '');
INSERT INTO epdflash.records VALUES (3, '6cbe9e87fb977cd4025223827e3eae8a', 1, true, 'bench', 'A', 'day', '', 'serial', '53d69a7b9fcc3718c1611424327be9ea35d65bba2b2bdd817f5506ab467b4229', '0.1.0 (commit 1c98a5ba1d)', 'ssd1680', 'ssd1680', 'SN3', '4C373030303030330000', 3, 'begun', '2026-12-25 05:05:25.127+00', '2026-12-25 05:05:45.258+00', 20131, 'unverified', 'unverified', 'the burn of the options and user ID began and was not seen to end: BUSY stayed high for 20 s during the burn', 'quarantine the unit; once the cause is fixed, run the same command on it with --resume', 'the burn', NULL, NULL, NULL, '{"already_programmed":false,"after_unit_error":null,"steps":[{"step":"program-user-id","outcome":"unverified","duration_ms":20111,"measurements":[{"name":"burned","value":true},{"name":"dry_run","value":false},{"name":"vpp_order","value":"datasheet"},{"name":"user_id","value":"4C373030303030330000","label":"User ID","text":"4C373030303030330000 (\"L7000003\")"},{"name":"user_id_text","value":"L7000003"},{"name":"waveform_version","value":"00000000","label":"Waveform version","text":"00000000"},{"name":"mode2_sets","value":""},{"name":"ping_pong","value":"none","label":"","text":"none"},{"name":"plan","value":["burn user ID 4C373030303030330000 (\"L7000003\")","VPP order: datasheet (on from before the reset)","evidence: derived (SSD1680 rev 0.14 gives no sequence for this)"],"label":"","text":"burn user ID 4C373030303030330000 (\"L7000003\")\nVPP order: datasheet (on from before the reset)\nevidence: derived (SSD1680 rev 0.14 gives no sequence for this)"}],"warnings":[],"error":{"cause":"unverified","message":"the burn of the options and user ID began and was not seen to end: BUSY stayed high for 20 s during the burn","hint":"quarantine the unit; once the cause is fixed, run the same command on it with --resume","step":"the burn"}}],"otp_before":{"options":"00000000000000000000","user_id":"00000000000000000000","vcom_code":"0"},"otp_after":{"options":"00000000000000000000","user_id":"00000000000000000000","vcom_code":"0"}}', '[{"field":"options","time":"2026-12-25T05:05:25.160Z","before":"0000000000000000000000000000000000000000","wanted":"000000000000000000004C373030303030330000","after":"","result":"unverified","settled":null}]', '4C373030303030330000', NULL, '', '');
INSERT INTO epdflash.records VALUES (4, 'ebfbc49270d44ecf22a807473ba27b8e', 1, true, 'bench', 'A', 'day', '', 'label', 'b72ac046d5028bfa5fcbfab3389c6729a31a955e8cefbac246c814ef6ca83126', '0.1.0 (commit 1c98a5ba1d)', 'ssd1680', 'ssd1680', 'LOTA-000004', '30303030303400000000', NULL, 'done', '2026-12-25 05:05:25.424+00', '2026-12-25 05:05:25.622+00', 198, 'pass', '', '', '', '', NULL, NULL, NULL, '{"already_programmed":false,"after_unit_error":null,"steps":[{"step":"program-user-id","outcome":"pass","duration_ms":188,"measurements":[{"name":"burned","value":true},{"name":"dry_run","value":false},{"name":"vpp_order","value":"datasheet"},{"name":"user_id","value":"30303030303400000000","label":"User ID","text":"30303030303400000000 (\"000004\")"},{"name":"user_id_text","value":"000004"},{"name":"waveform_version","value":"00000000","label":"Waveform version","text":"00000000"},{"name":"mode2_sets","value":""},{"name":"ping_pong","value":"none","label":"","text":"none"},{"name":"plan","value":["burn user ID 30303030303400000000 (\"000004\")","VPP order: datasheet (on from before the reset)","evidence: derived (SSD1680 rev 0.14 gives no sequence for this)"],"label":"","text":"burn user ID 30303030303400000000 (\"000004\")\nVPP order: datasheet (on from before the reset)\nevidence: derived (SSD1680 rev 0.14 gives no sequence for this)"}],"warnings":[],"error":null}],"otp_before":{"options":"00000000000000000000","user_id":"00000000000000000000","vcom_code":"0"},"otp_after":{"options":"00000000000000000000","user_id":"30303030303400000000","vcom_code":"0"}}', '[{"field":"options","time":"2026-12-25T05:05:25.441Z","before":"0000000000000000000000000000000000000000","wanted":"0000000000000000000030303030303400000000","after":"0000000000000000000030303030303400000000","result":"verified","settled":null}]', '30303030303400000000', NULL, '', '');
INSERT INTO epdflash.records VALUES (5, 'a560e21d9ead668be2cf265b970c735a', 1, true, 'bench', 'A', 'day', '', 'look', 'c57411f54bddddc322b21eb21f7fdf4caff007106fc290d991becfd026e88f46', '0.1.0 (commit 1c98a5ba1d)', 'ssd1680', 'ssd1680', 'SN1', '4C373030303030310000', NULL, '', '2026-12-25 05:05:25.692+00', '2026-12-25 05:05:25.738+00', 46, 'fail', 'stray-burn', 'the operator saw a defect: stray-burn', 'reject the unit', '', NULL, NULL, NULL, '{"already_programmed":false,"after_unit_error":null,"steps":[{"step":"inspect","outcome":"fail","duration_ms":27,"measurements":[{"name":"question","value":"Whole?"},{"name":"answer","value":"stray-burn"}],"warnings":[],"error":{"cause":"stray-burn","message":"the operator saw a defect: stray-burn","hint":"reject the unit","step":""}}],"otp_before":{"options":"00000000000000000000","user_id":"4C373030303030310000","vcom_code":"0"},"otp_after":{"options":"00000000000000000000","user_id":"4C373030303030310000","vcom_code":"0"}}', '[]', '', NULL, '', '');
INSERT INTO epdflash.records VALUES (2, '0eae55e8db264d2592bb33af5d7e7ea8', 2, true, 'bench', 'A', 'day', '', 'serial', '53d69a7b9fcc3718c1611424327be9ea35d65bba2b2bdd817f5506ab467b4229', '0.1.0 (commit 1c98a5ba1d)', 'ssd1680', 'ssd1680', 'SN9', '4C373030303030320000', 2, 'done', '2026-12-25 05:05:24.859+00', '2026-12-25 05:05:25.057+00', 198, 'pass', '', '', '', '', NULL, NULL, NULL, '{"already_programmed":false,"after_unit_error":null,"steps":[{"step":"program-user-id","outcome":"pass","duration_ms":188,"measurements":[{"name":"burned","value":true},{"name":"dry_run","value":false},{"name":"vpp_order","value":"datasheet"},{"name":"user_id","value":"4C373030303030320000","label":"User ID","text":"4C373030303030320000 (\"L7000002\")"},{"name":"user_id_text","value":"L7000002"},{"name":"waveform_version","value":"00000000","label":"Waveform version","text":"00000000"},{"name":"mode2_sets","value":""},{"name":"ping_pong","value":"none","label":"","text":"none"},{"name":"plan","value":["burn user ID 4C373030303030320000 (\"L7000002\")","VPP order: datasheet (on from before the reset)","evidence: derived (SSD1680 rev 0.14 gives no sequence for this)"],"label":"","text":"burn user ID 4C373030303030320000 (\"L7000002\")\nVPP order: datasheet (on from before the reset)\nevidence: derived (SSD1680 rev 0.14 gives no sequence for this)"}],"warnings":[],"error":null}],"otp_before":{"options":"00000000000000000000","user_id":"00000000000000000000","vcom_code":"0"},"otp_after":{"options":"00000000000000000000","user_id":"4C373030303030320000","vcom_code":"0"}}', '[{"field":"options","time":"2026-12-25T05:05:24.892Z","before":"0000000000000000000000000000000000000000","wanted":"000000000000000000004C373030303030320000","after":"000000000000000000004C373030303030320000","result":"verified","settled":null}]', '4C373030303030320000', '2026-12-25 05:05:26.303+00', 'day', 'wrong scan');
INSERT INTO epdflash.user_ids VALUES (2, true, '4C373030303030310000', 'L7{serial:06}', 1, 'serial', 'SN1', true, 'own', 0);
INSERT INTO epdflash.user_ids VALUES (5, true, '4C373030303030330000', 'L7{serial:06}', 3, 'serial', 'SN3', false, 'own', 0);
INSERT INTO epdflash.user_ids VALUES (6, true, '30303030303400000000', '', NULL, 'label', 'LOTA-000004', true, 'own', 0);
INSERT INTO epdflash.user_ids VALUES (7, true, '4C373030303030320000', 'L7{serial:06}', 2, 'serial', '', true, 'own', 1);
SELECT pg_catalog.setval('epdflash.records_id_seq', 6, true);
SELECT pg_catalog.setval('epdflash.user_ids_change_seq', 7, true);
ALTER TABLE ONLY epdflash.images
    ADD CONSTRAINT images_pkey PRIMARY KEY (sha256);
ALTER TABLE ONLY epdflash.leases
    ADD CONSTRAINT leases_pkey PRIMARY KEY (simulated, sequence, last_serial);
ALTER TABLE ONLY epdflash.receipts
    ADD CONSTRAINT receipts_pkey PRIMARY KEY (ledger);
ALTER TABLE ONLY epdflash.records
    ADD CONSTRAINT records_pkey PRIMARY KEY (uid);
ALTER TABLE ONLY epdflash.user_ids
    ADD CONSTRAINT user_ids_change_key UNIQUE (change);
ALTER TABLE ONLY epdflash.user_ids
    ADD CONSTRAINT user_ids_pkey PRIMARY KEY (simulated, user_id);
CREATE INDEX records_label_idx ON epdflash.records USING hash (label) WHERE (label <> ''::text);
CREATE INDEX records_started_id_idx ON epdflash.records USING btree (started, id);
CREATE INDEX records_user_id_idx ON epdflash.records USING btree (user_id);
CREATE INDEX records_user_id_simulated_idx ON epdflash.records USING btree (user_id, simulated) WHERE (id_burn = 'done'::text);
CREATE INDEX user_ids_simulated_sequence_serial_idx ON epdflash.user_ids USING btree (simulated, sequence, serial);
