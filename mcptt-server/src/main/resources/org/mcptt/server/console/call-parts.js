// These are the components that show calls, which several views share.

import { path, remove } from './api.js';
import { attempt, confirmed } from './dialogs.js';
import { h } from './dom.js';
import { cause, duration, moment, sentence, shortId } from './format.js';
import { badge, none, party, table } from './parts.js';
import { href } from './router.js';

/** Maps each outcome to its colour class. */
export const OUTCOMES = {
  ended: 'good', redirected: 'info', cancelled: 'plain', unanswered: 'warn', rejected: 'warn', refused: 'bad', failed: 'bad',
};

export const isLive = (call) => call.state !== 'over';

export const stateBadge = (call) => (isLive(call)
  ? badge(call.state === 'ringing' ? 'warn' : 'good', sentence(call.state))
  : badge(OUTCOMES[call.outcome], sentence(call.outcome)));

export const emergencyBadge = (call) => call.emergency && badge('alarm', 'Emergency');

export const parties = (call) => [party(call.caller), h('span.to', ' → '), party(call.callee)];

export function floorHolder(call) {
  if (call.state !== 'connected') return none();
  if (!call.floorControl) return none('No floor control');
  return call.floorHolder ? h('span.talker', party(call.floorHolder)) : none('Idle');
}

/** Returns a link to a dry run of the same call under the server's current state. */
export const whyLink = (call, text) => call.caller && call.callee && h('a.button', {
  href: href('why', { caller: call.caller, callee: call.callee, mode: call.askedMode, emergency: call.emergency, call: call.id }),
}, text);

export const endButton = (call) => h('button.risky', { onclick: () => end(call) }, 'End call');

async function end(call) {
  const question = call.emergency ? 'End this emergency call?' : 'End this call?';
  if (await confirmed(question, `${shortId(call.caller)} and ${shortId(call.callee)} are cut off at once.`, 'End call')) {
    await attempt(() => remove(path`calls/${call.id}`), 'The call was ended.');
  }
}

const link = (call) => [
  h('a.open', { href: href(path`${isLive(call) ? 'calls' : 'history'}/${call.id}`) }, parties(call)), ' ', emergencyBadge(call),
];

export const liveTable = (calls) => table([
  ['Started', (call) => moment(call.started), 'time'],
  ['Call', link, 'who'],
  ['State', stateBadge],
  ...(calls[0]?.member ? [['Member', (call) => call.member]] : []),
  ['Floor', floorHolder, 'floor'],
  ['Mode', (call) => sentence(call.mode) || none()],
  ['Turns', (call) => call.floorTurns, 'number'],
  ['Duration', (call) => duration(call.answered ?? call.started), 'number duration'],
  ['Actions', endButton, 'buttons'],
], calls, (call) => call.emergency && 'emergency');

export const recordTable = (calls) => table([
  ['Started', (call) => moment(call.started), 'time'],
  ['Call', link, 'who'],
  ['Outcome', stateBadge],
  ['Cause', (call) => [call.status && h('code.status', call.status), ' ', cause(call.reason)], 'cause'],
  ['Duration', (call) => (call.answered ? duration(call.answered, call.ended) : none()), 'number'],
  ['Actions', (call) => call.outcome === 'refused' && whyLink(call, 'Why?'), 'buttons'],
], calls);
