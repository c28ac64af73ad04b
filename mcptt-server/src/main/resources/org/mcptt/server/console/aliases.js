// This view lists the functional aliases and the users who have them active.

import { get } from './api.js';
import { h } from './dom.js';
import { number } from './format.js';
import { card, empty, filters, heading, listed, party, table, userLink } from './parts.js';
import { href } from './router.js';

const LIMIT = 200;

export const title = () => 'Aliases';

export const load = () => get('aliases');

export function render(aliases, { query }) {
  const wanted = (query.q ?? '').trim().toLowerCase();
  const found = aliases?.filter((alias) => [alias.id, ...alias.holders].some((id) => id.toLowerCase().includes(wanted)));
  return [
    heading('Functional aliases', 'Who has activated which.'),
    h('div.filters', { role: 'search' }, filters(query).search('Search', 'An alias or a holder')),
    found && card(null, null,
      found.length ? list(found.slice(0, LIMIT)) : empty(aliases.length ? 'No alias matches.' : 'The users file has no aliases.'),
      found.length > LIMIT && h('footer', `The first ${LIMIT} of ${number(found.length)}. Search to see others.`)),
  ];
}

const list = (aliases) => table([
  ['Alias', (alias) => h('b', party(alias.id)), 'who'],
  ['Held by', (alias) => listed(alias.holders.map(userLink), 'Nobody')],
  ['Holders', (alias) => `${alias.holders.length} of ${alias.maxHolders}`, 'number'],
  ['Actions', (alias) => h('a.button', { href: href('history', { q: alias.id }) }, 'Calls'), 'buttons'],
], aliases);
