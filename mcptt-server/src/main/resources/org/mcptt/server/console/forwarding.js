// These components show and edit a user's call forwarding rules.

import { path, put, remove } from './api.js';
import { attempt } from './dialogs.js';
import { h } from './dom.js';
import { field, listed, none, party, submitted, textInput } from './parts.js';

const CASES = [['always', 'Always'], ['notReachable', 'Not reachable'], ['noAnswer', 'No answer']];

export const forwardingSummary = (forwarding) =>
  listed(CASES.filter(([name]) => forwarding[name]).map(([name, label]) => [none(`${label} → `), party(forwarding[name])]));

export function forwardingForm({ id, forwarding }) {
  const resource = path`users/${id}/forwarding`;
  const input = (name, placeholder) => textInput({ name, placeholder, value: forwarding[name] ?? '' });
  const save = (fields) => attempt(
    () => put(resource, Object.fromEntries(Object.entries(fields).filter(([, value]) => value))), 'The forwarding was saved.');
  const restore = ({ target: { form } }) => attempt(async () => {
    const user = await remove(resource);
    // Unsaved input is discarded too.
    for (const control of form.querySelectorAll('input')) control.value = user.forwarding[control.name] ?? '';
  }, 'The forwarding of the users file applies again.');
  return h('form.forwarding', { onsubmit: submitted(save) },
    CASES.map(([name, label]) => field(label, input(name, 'Not forwarded'))),
    field('No answer after', input('noAnswerAfter', 'As in 20s')),
    h('div.actions',
      h('button.primary', 'Save'),
      h('button', { type: 'button', onclick: restore }, 'Back to the users file')));
}
