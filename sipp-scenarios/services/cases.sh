# shellcheck shell=bash disable=SC2154 # play sets the variables
# The services' cases, for play. A step is NAME-originating.xml, which sends what handsets send, against
# NAME-terminating.xml, which takes what the server sends to the core. A dialog that outlives its step is logged.

case_emergency() {
  registered && step emergency 1 && keep emergency-originating call &&
    within call step emergency-cancel 1 && within call step emergency-upgrade 1 && hang_up call bob
}
case_emergency-limited() { registered && step emergency-limited 1; }
case_emergency-pre-emption() { registered && step emergency-pre-emption 3; }

case_first-to-answer() { bob_is automatic && step first-to-answer 3 && step first-to-answer-failed 2; }

case_alias-call() {
  registered && client services/alias-refused -key client 000000000002 &&
    activate bob medic1 activated && activate alice dispatch activated && step alias-call 2 &&
    deactivate bob medic1 && deactivate alice dispatch
}

case_alias-take-over() {
  registered && activate bob medic1 activated && activate ivan medic1 '' &&
    activate alice medic1 take-over-possible && activate alice medic1 activated true && deactivate alice medic1
}

case_alias-services() {
  registered && activate bob medic1 activated && step alias-first-to-answer 1 &&
    call_up alice judy && step alias-transfer 2 && hang_up call judy && deactivate bob medic1
}

case_alias-partner() {
  registered && ip=127.0.0.2 listen services/alias-partner-terminating && client services/alias-partner-originating && heard
}

case_transfer() { registered && step transfer 4; }

case_transfer-announced() {
  local replaces
  registered && call_up alice bob && within call step transfer-consultation 1 || return
  replaces=$(logged transfer-consultation-originating replaces)
  equal "$replaces" "$(logged transfer-consultation-terminating replaces)" &&
    step transfer-announced 3 -key replaces "$replaces" &&
    hang_up transfer-consultation-terminating alice && hang_up call bob && hang_up transfer-announced-originating ivan
}

case_forwarding-always() { registered && forwarded oscar immediate 1; }
case_forwarding-not-reachable() { registered && forwarded rupert no-answer 1; }
case_forwarding-no-answer() { registered && forwarded peggy no-answer 2; }

case_forwarding-manual() {
  registered && listen services/forwarding-manual-terminating -m 2 &&
    client services/forwarding-originating -key forwarder bob && heard &&
    step forwarded-call 1 -key forwarder bob -key list forwarding-other-list && step forwarding-outcome 1
}

case_forwarding-setting() {
  registered && client services/forwarding-set && forwarded bob immediate 1 &&
    client services/forwarding-clear && call_up alice bob && hang_up call bob
}

case_forwarding-by-server() {
  registered && step forwarding-by-server 1 -key forwarder oscar && step forwarding-by-server 1 -key forwarder rupert
}

case_call-back() { registered && step call-back 4; }
case_remote-call() { registered && step remote-call 3; }

case_session-calling() {
  registered && session_up &&
    call_up alice ivan && on_session client services/session-busy && mcpc Disconnect cause=0000 && hang_up call ivan &&
    on_session step session-call 1 && connected "invited=sip:alice@$org" &&
    listen services/release-terminating -key user alice &&
    on_session client services/session-leave -key call "$identity" && heard &&
    on_session step session-call 1 && connected "invited=sip:alice@$org" && hang_up session alice
}

case_session-called() {
  registered && session_up &&
    alice_calls "$auto" && connected "inviting=sip:alice@$org" && alice_leaves &&
    on_session listen services/session-rung && alice_calls "$manual" && heard &&
    connected "inviting=sip:alice@$org" && alice_leaves &&
    on_session listen services/session-replaced && alice_calls "$force" && heard &&
    within session client services/release-originating && hang_up call-originating bob
}

# NAME, how many Call-IDs must reach the core, and options for both sides. What "within" adds is for the first side.
step() {
  local name=services/$1 count=$2
  shift 2
  dialog='' listen "$name-terminating" -m "$count" "$@" && client "$name-originating" "$@" && heard
}

# The value of a key in a scenario's log.
logged() { sed -n "s/^$2=//p" "$work/$1.log"; }
keep() { cp "$work/$1.log" "$work/$2.log"; }

# Runs a command in a logged dialog.
within() { dialog=$1 "${@:2}"; }

equal() { [ -n "$1" ] && [ "$1" = "$2" ] || ! echo "'$1' should be '$2'" >&2; }

call_up() { step call 1 -key caller "$1" -key callee "$2" -key mode "$auto" && keep call-originating call; }

# A logged dialog, and the other party.
hang_up() { within "$1" step release 1 -key user "$2"; }

# USER, ALIAS, the status that must be notified, and whether to take over.
activate() { alias_status "$1" "$2" 4294967295 "$3" "${4:-false}"; }
deactivate() { alias_status "$1" "$2" 0 '' false; }

alias_status() {
  local alias=sip:$2@fa.example.org
  client services/alias-status -key user "$1" -key client "$(sed -n "s/^$1;//p" "$here/users.csv")" -key alias "$alias" \
    -key expires "$3" -key status "$4 ${4:+$alias}" -key take_over "$5"
}

# FORWARDER, the reason that Alice must be given, and how many Call-IDs must reach the core.
forwarded() {
  local list=other
  [ "$2" != immediate ] || list=immediate
  step forwarding "$3" -key forwarder "$1" -key reason "$2" &&
    step forwarded-call 1 -key forwarder "$1" -key list "forwarding-$list-list"
}

# Bob's session, with mcpc-peer on its floor channel.
session_up() {
  [ -z "${peer:-}" ] || kill "$peer"
  rm -f "$work/mcpc" && mkfifo "$work/mcpc"
  "$here/services/mcpc-peer" >"$work/mcpc" &
  peer=$!
  exec 3<"$work/mcpc"
  read -r session_floor <&3 &&
    client services/session -key session_audio $((unread + 8)) -key session_floor "$session_floor"
}

on_session() {
  "$@" -key session "$(logged session target)" -key id "$(logged session id)" \
    -key target_dialog "$(logged session target_dialog)" -key replaces "$(logged session replaces)" \
    -key session_audio $((unread + 8)) -key session_floor "$session_floor"
}

alice_calls() { client services/call-originating -key caller alice -key callee bob -key mode "$1"; }
alice_leaves() { within call-originating client services/release-originating && mcpc Disconnect "session=1,$identity"; }

# A Connect for a private call, with speech on the first m-line and floor control on the second.
connected() {
  mcpc Connect streams=0102 "$1" && [[ $packet =~ \ session=1,(sip:[^ ]+) ]] && identity=${BASH_REMATCH[1]} ||
    ! echo "not the Connect of a private call: $packet" >&2
}

# The next packet must have all these words, and ask for an acknowledgement.
mcpc() {
  local word
  packet=
  read -r -t "$timeout" packet <&3 || ! echo "no $1 came" >&2 || return
  [ -z "$trace" ] || echo "$packet" >>"$trace/mcpc.txt"
  for word in ack=asked "$@"; do
    [[ " $packet " == *" $word "* ]] || ! echo "no $word in: $packet" >&2 || return
  done
}
