// This view is the "why check", a dry run: it shows what the server would decide about a call, without placing it.

import { get, path } from './api.js';
import { h } from './dom.js';
import { moment, sentence } from './format.js';
import { badge, card, checkbox, empty, facts, field, heading, party, select, submitted, textInput, userLink } from './parts.js';
import { href } from './router.js';

const MODES = [['', 'None: the callee’s setting'], ['auto', 'Automatic'], ['manual', 'Manual'], ['force', 'Forced automatic']];
const RESULTS = { passed: ['good', '✓'], waived: ['plain', '–'], failed: ['bad', '✕'] };

export const title = () => 'Why check';

export async function load({ query: { caller, callee, mode, emergency, call } }) {
  if (!caller || !callee) return { why: null };
  const [why, earlier] = await Promise.all([
    get('why', { caller, callee, mode, emergency }),
    // The dry run is still useful if the earlier call's record has expired.
    call && get(path`calls/${call}`).catch(() => null),
  ]);
  return { why, earlier };
}

export function render({ why, earlier } = {}, { query }) {
  const ask = (fields) => {
    location.hash = href('why', fields);
  };
  const who = (name) => textInput({ name, value: query[name] ?? '', required: true, placeholder: 'An MCPTT ID, or the part before the @' });
  return [
    heading(title(), 'What would become of a call now. The server runs its real checks, and nothing rings.'),
    h('form.filters.question', { onsubmit: submitted(ask) },
      field('Caller', who('caller')),
      field('Callee', who('callee')),
      field('Mode asked for', select({ name: 'mode', value: query.mode ?? '' }, MODES)),
      checkbox('Emergency', { name: 'emergency', value: 'true', checked: query.emergency === 'true' }),
      h('button.primary', 'Check')),
    h('div.answer', { role: 'status' }, why && verdict(why)),
    earlier && comparison(earlier, why),
    why && h('div.columns',
      card('Checks, in the order in which they ran', null, why.checks.length ? h('ol.checks', why.checks.map(check)) : empty('None ran.')),
      card('The call', null, details(why))),
    why === null && card(null, null, empty('Name a caller and a callee, or choose “Why?” beside a refused call in the history.')),
  ];
}

function verdict(why) {
  return why.allowed
    ? h('p.notice.verdict.good', h('b', 'Allowed. '), party(why.invited), ' would get the call.')
    : h('p.notice.verdict.bad', h('b', 'Refused. '), h('code.status', why.status), ' ', sentence(why.reason));
}

/**
 * Compares the dry run with the earlier call. A dry run uses the current state, so it may not explain what happened
 * then.
 */
function comparison(call, why) {
  const link = h('a', { href: href(path`history/${call.id}`) }, `The call at ${moment(call.started)}`);
  return call.status === why.status
    ? h('p.muted', link, ' got the same answer.')
    : h('p.notice.warn', link, ' got another answer: ', h('code.status', call.status), ' ', sentence(call.reason));
}

function check({ check: text, result }) {
  const [tone, sign] = RESULTS[result];
  return h('li', { class: result }, h('span.sign', { class: tone, 'aria-hidden': 'true' }, sign), h('span', sentence(text)), badge(tone, sentence(result)));
}

const details = (why) => facts([
  ['Caller', userLink(why.caller)],
  ['Callee', userLink(why.callee)],
  ['Forwarded to', why.invited !== why.callee && why.invited && userLink(why.invited)],
  ['Device', why.device],
  ['Mode', sentence(why.mode)],
  ['Because', sentence(why.modeReason)],
]);
