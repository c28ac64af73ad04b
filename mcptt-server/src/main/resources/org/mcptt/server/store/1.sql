-- Version 1. Never change a released script: add the next, and raise Schema.VERSION.
-- Times are ISO 8601 text, except those of calls, which are milliseconds since 1970.

CREATE TABLE registrations (
  public_identity TEXT NOT NULL,
  position INTEGER NOT NULL,
  contact TEXT NOT NULL,
  instance TEXT NOT NULL,
  tagged INTEGER NOT NULL,
  call_id TEXT NOT NULL,
  path TEXT NOT NULL,
  expires TEXT NOT NULL,
  -- The way to the device, which is null behind a core.
  flow_host TEXT,
  flow_port INTEGER,
  hop_transport TEXT,
  hop_host TEXT,
  hop_port INTEGER,
  hop_pinned INTEGER,
  PRIMARY KEY (public_identity, position)
) WITHOUT ROWID;

CREATE TABLE bindings (
  public_identity TEXT NOT NULL,
  position INTEGER NOT NULL,
  user_id TEXT NOT NULL,
  client_id TEXT NOT NULL,
  registration TEXT NOT NULL,
  since TEXT NOT NULL,
  -- The published setting, if there is one.
  entity_tag TEXT,
  answer_mode TEXT,
  setting_expires TEXT,
  PRIMARY KEY (public_identity, position)
) WITHOUT ROWID;

CREATE TABLE activations (
  alias_id TEXT NOT NULL,
  position INTEGER NOT NULL,
  user_id TEXT NOT NULL,
  PRIMARY KEY (alias_id, position)
) WITHOUT ROWID;

CREATE TABLE forwarding (
  user_id TEXT PRIMARY KEY,
  always TEXT,
  not_reachable TEXT,
  no_answer TEXT,
  no_answer_after_ms INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE calls (
  sequence INTEGER PRIMARY KEY,
  id TEXT NOT NULL,
  caller TEXT NOT NULL,
  callee TEXT NOT NULL,
  emergency INTEGER NOT NULL,
  -- A JSON object.
  services TEXT NOT NULL,
  asked_mode TEXT NOT NULL,
  mode TEXT NOT NULL,
  mode_reason TEXT NOT NULL,
  outcome TEXT NOT NULL,
  status TEXT NOT NULL,
  reason TEXT NOT NULL,
  started INTEGER NOT NULL,
  answered INTEGER,
  ended INTEGER NOT NULL,
  floor_control INTEGER NOT NULL,
  floor_turns INTEGER NOT NULL,
  caller_packets INTEGER NOT NULL,
  caller_lost INTEGER NOT NULL,
  caller_jitter_ms REAL NOT NULL,
  callee_packets INTEGER NOT NULL,
  callee_lost INTEGER NOT NULL,
  callee_jitter_ms REAL NOT NULL,
  -- A JSON array of a party and a Call-ID in turn.
  legs TEXT NOT NULL
);

CREATE INDEX calls_by_id ON calls (id);
CREATE INDEX calls_by_end ON calls (ended);
