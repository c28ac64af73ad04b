// This view shows one call: its outcome, its messages and its call detail record.

import { download, get, path } from './api.js';
import { emergencyBadge, endButton, floorHolder, isLive, OUTCOMES, parties, stateBadge, whyLink } from './call-parts.js';
import { attempt } from './dialogs.js';
import { h } from './dom.js';
import { cause, dateAndTime, duration, gap, number, sentence } from './format.js';
import { ladder } from './ladder.js';
import { card, empty, facts, heading, party, table } from './parts.js';

export const title = ({ id }) => `Call ${id}`;

export async function load({ id }) {
  const [call, trace] = await Promise.all([get(path`calls/${id}`), get(path`calls/${id}/trace`)]);
  return { call, trace };
}

export function render(data, here, status) {
  if (!data) return heading(title(here));
  const { call, trace } = data;
  const traced = trace.messages.length > 0;
  return [
    heading([parties(call), ' ', stateBadge(call), ' ', emergencyBadge(call)], `Call ${call.id} · ${dateAndTime(call.started)}`,
      !isLive(call) && !call.answered && whyLink(call, 'Run the why check'),
      traced && h('button', { onclick: () => savePcap(call) }, 'Download pcap'),
      isLive(call) && endButton(call)),
    !isLive(call) && !wentWell(call) && h('p.notice.verdict', { class: OUTCOMES[call.outcome] },
      call.status && h('code.status', call.status), ' ', sentence(call.reason || call.outcome)),
    (isLive(call) || call.mode) && h('div.summary', summary(call)),
    traced ? ladder(call, trace, here.query) : card('Call flow', null, empty(status.tracing
      ? (call.member ? `The messages of this call are not in this member's memory.` : 'The messages of this call are no longer in memory.')
      : 'Traces are turned off in the configuration.')),
    h('div.halves', card('Record', null, record(call)), card('Speech', null, speech(call))),
  ];
}

const wentWell = (call) => call.outcome === 'ended';

function savePcap(call) {
  const name = `call-${call.id}.pcap`;
  return attempt(() => download(path`calls/${call.id}/pcap`, {}, name), `Downloaded as ${name}.`);
}

const summary = (call) => facts([
  ['Floor', isLive(call) && floorHolder(call)],
  ['Member', call.member],
  ['Mode', call.mode && [sentence(call.mode), call.modeReason && h('span.muted', ` · ${call.modeReason}`)]],
  call.answered ? ['Answered after', gap(call.started, call.answered)] : ['Waited', duration(call.started, call.ended)],
  ['Duration', call.answered && duration(call.answered, call.ended)],
  ['Floor turns', call.answered && (call.floorControl ? call.floorTurns : 'No floor control')],
  ['End', wentWell(call) && cause(call.reason)],
]);

const record = (call) => facts([
  ['Caller', call.caller],
  ['Callee', call.callee],
  ...Object.entries(call.services).map(([name, value]) => [sentence(name.replaceAll('-', ' ')), value]),
  ['Started', dateAndTime(call.started)],
  ['Answered', call.answered && dateAndTime(call.answered)],
  ['Ended', call.ended && dateAndTime(call.ended)],
  ...call.legs.map((leg) => [['Call-ID, ', party(leg.party)], h('code', leg.callId)]),
]);

function speech(call) {
  if (!call.answered) return empty('None: the call was not answered.');
  return table([
    ['From', (stream) => party(stream.party)],
    ['Packets', (stream) => number(stream.packets), 'number'],
    ['Lost', ({ lost, packets }) => (lost ? `${number(lost)} (${(100 * lost / (lost + packets)).toFixed(1)} %)` : 0), 'number'],
    ['Jitter', (stream) => `${stream.jitterMs.toFixed(1)} ms`, 'number'],
  ], [{ party: call.caller, ...call.fromCaller }, { party: call.callee, ...call.fromCallee }]);
}
