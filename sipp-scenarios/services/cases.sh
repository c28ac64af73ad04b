# shellcheck shell=bash disable=SC2154 # play sets the variables
# The test cases for the services, which play loads. Each step runs two scenarios: NAME-originating.xml sends the
# handsets' requests, and NAME-terminating.xml receives what the server sends to the IMS core. A scenario logs any
# dialog that a later step continues.

case_emergency() {
  ensure_registered && step emergency 1 && copy_log emergency-originating call &&
    in_dialog call step emergency-cancel 1 && in_dialog call step emergency-upgrade 1 && hang_up call bob
}
case_emergency-limited() { ensure_registered && step emergency-limited 1; }
case_emergency-pre-emption() { ensure_registered && step emergency-pre-emption 3; }

case_first-to-answer() { set_bob_answer_mode automatic && step first-to-answer 3 && step first-to-answer-failed 2; }

case_alias-call() {
  ensure_registered && client services/alias-refused -key client 000000000002 &&
    activate bob medic1 activated && activate alice dispatch activated && step alias-call 2 &&
    deactivate bob medic1 && deactivate alice dispatch
}

case_alias-take-over() {
  ensure_registered && activate bob medic1 activated && activate ivan medic1 '' &&
    activate alice medic1 take-over-possible && activate alice medic1 activated true && deactivate alice medic1
}

case_alias-services() {
  ensure_registered && activate bob medic1 activated && step alias-first-to-answer 1 &&
    call_up alice judy && step alias-transfer 2 && hang_up call judy && deactivate bob medic1
}

case_alias-partner() {
  ensure_registered && ip=127.0.0.2 listen services/alias-partner-terminating && client services/alias-partner-originating && await_listener
}

case_transfer() { ensure_registered && step transfer 4; }

case_transfer-announced() {
  local replaces
  ensure_registered && call_up alice bob && in_dialog call step transfer-consultation 1 || return
  replaces=$(logged transfer-consultation-originating replaces)
  assert_equal "$replaces" "$(logged transfer-consultation-terminating replaces)" &&
    step transfer-announced 3 -key replaces "$replaces" &&
    hang_up transfer-consultation-terminating alice && hang_up call bob && hang_up transfer-announced-originating ivan
}

case_forwarding-always() { ensure_registered && expect_forwarding oscar immediate 1; }
case_forwarding-not-reachable() { ensure_registered && expect_forwarding rupert no-answer 1; }
case_forwarding-no-answer() { ensure_registered && expect_forwarding peggy no-answer 2; }

case_forwarding-manual() {
  ensure_registered && listen services/forwarding-manual-terminating -m 2 &&
    client services/forwarding-originating -key forwarder bob && await_listener &&
    step forwarded-call 1 -key forwarder bob -key list forwarding-other-list && step forwarding-outcome 1
}

case_forwarding-setting() {
  ensure_registered && client services/forwarding-set && expect_forwarding bob immediate 1 &&
    client services/forwarding-clear && call_up alice bob && hang_up call bob
}

case_forwarding-by-server() {
  ensure_registered && step forwarding-by-server 1 -key forwarder oscar && step forwarding-by-server 1 -key forwarder rupert
}

case_call-back() { ensure_registered && step call-back 4; }
case_remote-call() { ensure_registered && step remote-call 3; }

case_session-calling() {
  ensure_registered && session_up &&
    call_up alice ivan && on_session client services/session-busy && expect_mcpc Disconnect cause=0000 && hang_up call ivan &&
    on_session step session-call 1 && expect_connect "invited=sip:alice@$org" &&
    listen services/release-terminating -key user alice &&
    on_session client services/session-leave -key call "$identity" && await_listener &&
    on_session step session-call 1 && expect_connect "invited=sip:alice@$org" && hang_up session alice
}

case_session-called() {
  ensure_registered && session_up &&
    alice_calls "$auto" && expect_connect "inviting=sip:alice@$org" && alice_leaves &&
    on_session listen services/session-rung && alice_calls "$manual" && await_listener &&
    expect_connect "inviting=sip:alice@$org" && alice_leaves &&
    on_session listen services/session-replaced && alice_calls "$force" && await_listener &&
    in_dialog session client services/release-originating && hang_up call-originating bob
}

# Runs one step. Arguments: NAME, how many Call-IDs must reach the core, and SIPp options for both sides.
# A dialog set by in_dialog applies only to the originating side.
step() {
  local name=services/$1 count=$2
  shift 2
  dialog='' listen "$name-terminating" -m "$count" "$@" && client "$name-originating" "$@" && await_listener
}

# Prints the value of a key in a scenario's log.
logged() { sed -n "s/^$2=//p" "$work/$1.log"; }
copy_log() { cp "$work/$1.log" "$work/$2.log"; }

# Runs a command within the dialog that an earlier scenario logged.
in_dialog() { dialog=$1 "${@:2}"; }

assert_equal() { [ -n "$1" ] && [ "$1" = "$2" ] || ! echo "'$1' should be '$2'" >&2; }

call_up() { step call 1 -key caller "$1" -key callee "$2" -key mode "$auto" && copy_log call-originating call; }

# Ends a call. Arguments: the name of the logged dialog, and the user who must receive the BYE.
hang_up() { in_dialog "$1" step release 1 -key user "$2"; }

# Arguments: the user, the alias, the status that must be notified, and whether to take the alias over.
activate() { alias_status "$1" "$2" 4294967295 "$3" "${4:-false}"; }
deactivate() { alias_status "$1" "$2" 0 '' false; }

alias_status() {
  local alias=sip:$2@fa.example.org
  client services/alias-status -key user "$1" -key client "$(sed -n "s/^$1;//p" "$here/users.csv")" -key alias "$alias" \
    -key expires "$3" -key status "$4 ${4:+$alias}" -key take_over "$5"
}

# Arguments: the forwarding user, the reason that Alice must be given, and how many Call-IDs must reach the core.
expect_forwarding() {
  local list=other
  [ "$2" != immediate ] || list=immediate
  step forwarding "$3" -key forwarder "$1" -key reason "$2" &&
    step forwarded-call 1 -key forwarder "$1" -key list "forwarding-$list-list"
}

# Sets up Bob's pre-established session, with mcpc-peer on its floor channel.
session_up() {
  [ -z "${peer:-}" ] || kill "$peer"
  rm -f "$work/mcpc" && mkfifo "$work/mcpc"
  "$here/services/mcpc-peer" >"$work/mcpc" &
  peer=$!
  exec 3<"$work/mcpc"
  read -r session_floor <&3 &&
    client services/session -key session_audio $((media_ports + 8)) -key session_floor "$session_floor"
}

on_session() {
  "$@" -key session "$(logged session target)" -key id "$(logged session id)" \
    -key target_dialog "$(logged session target_dialog)" -key replaces "$(logged session replaces)" \
    -key session_audio $((media_ports + 8)) -key session_floor "$session_floor"
}

alice_calls() { client services/call-originating -key caller alice -key callee bob -key mode "$1"; }
alice_leaves() { in_dialog call-originating client services/release-originating && expect_mcpc Disconnect "session=1,$identity"; }

# Expects a Connect for a private call, with speech on the first m-line and floor control on the second.
expect_connect() {
  expect_mcpc Connect streams=0102 "$1" && [[ $packet =~ \ session=1,(sip:[^ ]+) ]] && identity=${BASH_REMATCH[1]} ||
    ! echo "not the Connect of a private call: $packet" >&2
}

# The next MCPC packet must contain all these words, and must ask for an acknowledgement.
expect_mcpc() {
  local word
  packet=
  read -r -t "$timeout" packet <&3 || ! echo "no $1 came" >&2 || return
  [ -z "$trace" ] || echo "$packet" >>"$trace/mcpc.txt"
  for word in ack=asked "$@"; do
    [[ " $packet " == *" $word "* ]] || ! echo "no $word in: $packet" >&2 || return
  done
}
