-- Version 2.

-- In a cluster: when each shared value was last changed, in microseconds since 1970. A stamp without a value is a deletion.
CREATE TABLE stamps (
  kind TEXT NOT NULL,
  key TEXT NOT NULL,
  stamp INTEGER NOT NULL,
  PRIMARY KEY (kind, key)
) WITHOUT ROWID;
