// This is the home view. It shows emergency calls first, and then the state of the server.

import { get } from './api.js';
import { liveTable, OUTCOMES, recordTable } from './call-parts.js';
import { h } from './dom.js';
import { counted, duration, number, sentence } from './format.js';
import { badge, card, empty, facts, table } from './parts.js';
import { href } from './router.js';

const SHOWN = 6;

export const title = () => 'Overview';

export async function load() {
  const [calls, records, { members }] = await Promise.all([get('calls'), get('records', { limit: SHOWN }), get('cluster')]);
  return { calls, records, members };
}

export function render(data, _, status) {
  const emergencies = data?.calls.filter((call) => call.emergency) ?? [];
  const others = data?.calls.filter((call) => !call.emergency).slice(0, SHOWN);
  const members = data?.members ?? [];
  const { refused = 0, failed = 0 } = status.outcomes;
  return [
    h('h1.unseen', title()),
    emergencies.length > 0 && h('div.emergencies', card('Emergency calls', null, liveTable(emergencies))),
    h('div.tiles',
      members.length > 0
        ? tile('Live calls', members.reduce((sum, member) => sum + member.calls, 0), `${number(status.calls)} on this member`, href('calls'))
        : tile('Live calls', status.calls, `with ${counted(status.busyUsers, 'user')}`, href('calls')),
      tile('Registered users', status.registeredUsers, `of ${number(status.users)}`, href('users', { registered: true })),
      tile('Refused calls', refused, 'since the start', href('history', { outcome: 'refused' })),
      tile('Failed calls', failed, 'since the start', href('history', { outcome: 'failed' }))),
    data && h('div.columns',
      h('div.stack',
        card(emergencies.length ? 'Other live calls' : 'Live calls', h('a', { href: href('calls') }, 'All live calls'),
          others.length ? liveTable(others) : empty('None in progress.')),
        card('Latest calls', h('a', { href: href('history') }, 'History'),
          data.records.length ? recordTable(data.records) : empty('None on record yet.'))),
      h('div.stack',
        members.length > 0 && card('Cluster', null, memberTable(members)),
        card('Outcomes since the start', null, outcomes(status.outcomes)),
        card('Server', null, server(status)))),
  ];
}

const tile = (name, value, note, target) =>
  h('a.tile', { href: target }, h('span', name), h('b', number(value)), h('span.muted', note));

const STATES = { starting: 'info', serving: 'good', draining: 'warn', missing: 'bad' };

const memberTable = (members) => table([
  ['Member', (member) => [member.id, member === members[0] && h('span.muted', ' · this one')]],
  ['State', (member) => badge(STATES[member.state], sentence(member.state))],
  ['Calls', (member) => number(member.calls), 'number'],
], members);

function outcomes(counts) {
  const most = Math.max(1, ...Object.values(counts));
  return h('div.bars', Object.entries(OUTCOMES).map(([outcome, tone]) =>
    h('a', { href: href('history', { outcome }) },
      sentence(outcome),
      h('span.bar', { class: tone, '--share': (counts[outcome] ?? 0) / most }),
      h('span.number', number(counts[outcome] ?? 0)))));
}

const server = (status) => h('div.figures', facts([
  ['Version', status.version],
  ['Up for', duration(status.started)],
  ['Traces', status.tracing ? 'On' : 'Off'],
  ['SIP dialogs', number(status.dialogs)],
  ['Pre-established sessions', number(status.sessions)],
  ['Media ports in use', number(status.mediaPorts)],
  ['Packets relayed', number(status.packetsRelayed)],
  ['Packets dropped', number(status.packetsDropped)],
  ['SIP messages dropped', number(status.messagesDropped)],
]));
