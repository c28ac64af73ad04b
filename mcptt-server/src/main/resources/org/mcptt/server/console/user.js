// This view shows one user's devices, calls, rights and forwarding.

import { get, path, remove } from './api.js';
import { isLive, liveTable, recordTable } from './call-parts.js';
import { attempt, confirmed } from './dialogs.js';
import { h } from './dom.js';
import { moment, sentence, shortId } from './format.js';
import { forwardingForm } from './forwarding.js';
import { badge, card, empty, facts, heading, listed, none, party, table } from './parts.js';
import { href } from './router.js';

export const title = ({ id }) => shortId(id);

export async function load({ id }) {
  const user = await get(path`users/${id}`);
  const [records, ...calls] = await Promise.all([
    get('records', { user: user.id, limit: 5 }),
    ...user.calls.map((call) => get(path`calls/${call}`)),
  ]);
  return { user, records, calls: calls.filter(isLive) };
}

export function presence(user) {
  if (user.calls.length) return badge('info', 'In a call');
  return user.devices.length ? badge('good', 'Registered') : badge('plain', 'Not registered');
}

export function render(data, here) {
  if (!data) return heading(title(here));
  const { user, records, calls } = data;
  return [
    heading([h('bdi', user.name || shortId(user.id)), ' ', presence(user)], user.id,
      h('a.button', { href: href('why', { caller: user.id }) }, 'Check as caller'),
      h('a.button', { href: href('why', { callee: user.id }) }, 'Check as callee')),
    calls.length > 0 && card('Live calls', null, liveTable(calls)),
    card('Devices', null, user.devices.length ? devices(user) : empty('No device is registered, so calls do not reach this user.')),
    h('div.halves', card('Profile', null, profile(user)), card('Forwarding', null, forwardingForm(user))),
    card('Latest calls', h('a', { href: href('history', { user: user.id }) }, 'All calls of this user'),
      records.length ? recordTable(records) : empty('None on record.')),
  ];
}

const devices = (user) => table([
  ['Device', (device) => [party(device.publicIdentity), ' ', device.called && badge('good', 'Takes the calls'), h('small', device.id)]],
  ['Contact', (device) => (device.contact ? h('code', device.contact) : none())],
  ['Answers', (device) => sentence(device.answerMode) || none('No setting')],
  ['Registered', (device) => moment(device.since), 'time'],
  ['Expires', (device) => moment(device.expires), 'time'],
  ['Actions', (device) => h('button.risky', { onclick: () => signOff(user, device) }, 'Sign off'), 'buttons'],
], user.devices);

async function signOff(user, device) {
  const consequence = `The calls of ${shortId(device.publicIdentity)} end, and it gets no others until it registers again.`;
  if (await confirmed('Sign this device off?', consequence, 'Sign off')) {
    await attempt(() => remove(path`users/${user.id}/devices/${device.id}`), 'The device was signed off.');
  }
}

const profile = (user) => facts([
  ['Public identities', listed(user.publicIdentities)],
  ['Active aliases', listed(user.aliases.map(party), 'None')],
  ['May call', listed(user.mayCall.map(party), 'Not limited by a list')],
  ['May be called by', listed(user.mayBeCalledBy.map(party), 'Not limited by a list')],
  ['Rights', user.rights.length ? h('span.chips', user.rights.map((right) => h('code', right))) : none('None')],
]);
