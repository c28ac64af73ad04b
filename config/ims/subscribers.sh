#!/bin/sh
# Manages the subscribers in the database of kamailio.cfg. A running Kamailio sees a change at once.
set -eu

usage() {
  cat >&2 <<'TEXT'
Usage: subscribers.sh DATABASE COMMAND

  import FILE   add subscribers, or change their passwords, from a CSV file with the heading username,password;
                this creates the database if there is none
  remove NAME   remove a subscriber
  list          print the subscribers' names
TEXT
  exit 2
}

fail() {
  echo "subscribers.sh: $1" >&2
  exit 1
}

# Waits for a lock that Kamailio holds.
sql() {
  sqlite3 -batch -bail -init /dev/null -cmd '.timeout 5000' "$database" "$@"
}

# The tables are Kamailio's own, so they suit its version. With a write-ahead log, readers do not block a writer.
create() {
  [ -r "$schema/usrloc-create.sql" ] || fail "$schema is missing: sudo apt-get install kamailio-sqlite-modules"
  umask 077
  { echo 'PRAGMA journal_mode = WAL; BEGIN;' &&
    cat "$schema/standard-create.sql" "$schema/auth_db-create.sql" "$schema/usrloc-create.sql" &&
    echo 'COMMIT;'; } | sql >/dev/null
}

import_file() {
  [ -f "$1" ] && [ -r "$1" ] || fail "cannot read $1"
  head -n 1 "$1" | tr -d '\357\273\277\r"' | grep -qix 'username,password' ||
    fail "$1:1: the heading must be username,password"
  table='CREATE TEMP TABLE file (username TEXT, password TEXT)'
  read_file='.import --csv --skip 1 /dev/stdin file'
  # The file is checked first, because sqlite3 only warns of a row with too few or too many fields.
  faults=$(sqlite3 -batch -init /dev/null :memory: "$table" "$read_file" "
    SELECT '/dev/stdin:' || (rowid + 1) || ': the username must be the part of a public identity between sip: and @'
      FROM file WHERE username = '' OR username GLOB '*[@: ]*'
    UNION ALL SELECT '/dev/stdin:' || (rowid + 1) || ': the password is empty' FROM file WHERE password = ''" <"$1" 2>&1)
  [ -z "$faults" ] || fail "nothing was imported from $1:
$(echo "$faults" | sed 's,^/dev/stdin:,line ,')"
  [ -s "$database" ] || create
  sql "$table" "$read_file" "
    INSERT INTO subscriber (username, password) SELECT username, password FROM file WHERE true
      ON CONFLICT (username, domain) DO UPDATE SET password = excluded.password;
    SELECT count(*) || ' subscribers' FROM subscriber" <"$1"
}

[ $# -ge 2 ] || usage
case $1 in /*) database=$1 ;; *) database=./$1 ;; esac
schema=${KAMAILIO_SCHEMA:-/usr/share/kamailio/db_sqlite}
command -v sqlite3 >/dev/null || fail "sqlite3 is missing: sudo apt-get install sqlite3"
case $2/$# in import/3 | remove/3 | list/2) ;; *) usage ;; esac
[ "$2" = import ] || [ -s "$database" ] || fail "there is no database $1"
case $2 in
  import) import_file "$3" ;;
  list) sql 'SELECT username FROM subscriber ORDER BY username' ;;
  remove)
    name=$(printf %s "$3" | sed "s/'/''/g")
    [ "$(sql "DELETE FROM subscriber WHERE username = '$name'; SELECT changes()")" != 0 ] || fail "there is no subscriber $3"
    ;;
esac
