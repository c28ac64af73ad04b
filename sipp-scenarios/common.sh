# shellcheck shell=bash
# Functions that the scripts run and play share.

# shellcheck disable=SC2034 # run and play use this variable
here=$(CDPATH='' cd -- "$(dirname "${BASH_SOURCE[0]}")" && pwd -P)
readonly LOAD_PAIRS=1000

fail() {
  echo "${0##*/}: $1" >&2
  exit "${2:-1}"
}

command -v sipp >/dev/null || fail "SIPp is needed: sudo apt-get install sip-tester" 2

# Succeeds if a UDP socket is bound to the port, or a TCP socket listens on it.
is_listening() {
  grep -qsE "^ *[0-9]+: [0-9A-F]+:$(printf %04X "$1") 0+:0000 (07|0A) " /proc/net/udp /proc/net/tcp
}

# Prints the first of ten unused ports, below the ranges that the kernel and the relay use.
free_ports() {
  local first ports
  while :; do
    first=$((10000 + RANDOM % 1000 * 10))
    printf -v ports '|%04X' "${first%0}"{0..9}
    grep -qsE ":(${ports#|}) " /proc/net/udp /proc/net/tcp || break
  done
  echo "$first"
}

# Prints the load test's callers and callees, to append to users.yaml.
load_users() {
  local n name
  for ((n = 0; n < LOAD_PAIRS; n++)); do
    for name in "caller$n" "callee$n"; do
      echo "  - {id: 'sip:$name@mcptt.example.org', public-identities: ['sip:$name@ims.example.org'], role: responder}"
    done
  done
}
