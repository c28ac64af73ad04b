// This view lists and searches the users.

import { get } from './api.js';
import { h } from './dom.js';
import { number } from './format.js';
import { card, empty, filters, heading, listed, none, pageLink, party, table, userHref } from './parts.js';
import { forwardingSummary } from './forwarding.js';
import { hrefWith } from './router.js';
import { presence } from './user.js';

const PAGE = 50;

export const title = () => 'Users';

const offsetOf = (query) => Math.max(0, parseInt(query.offset, 10) || 0);

export const load = ({ query }) =>
  get('users', { q: query.q?.trim(), registered: query.registered, offset: offsetOf(query), limit: PAGE });

export function render(data, { query }) {
  const filter = filters(query, { offset: null });
  return [
    heading('Users and devices', 'Open a user to sign a device off or to set forwarding.'),
    h('div.filters', { role: 'search' },
      filter.search('Search', 'A name, an MCPTT ID or a public identity'),
      filter.flag('Registered only', 'registered')),
    data && card(null, null, data.users.length ? list(data.users) : empty('No user matches.'), pager(data, offsetOf(query))),
  ];
}

const list = (users) => table([
  ['User', (user) => h('a.open', { href: userHref(user.id) }, party(user.id)), 'who'],
  ['Name', (user) => (user.name ? h('bdi', user.name) : none())],
  ['State', presence],
  ['Devices', (user) => listed(user.devices.map(device))],
  ['Aliases', (user) => listed(user.aliases.map(party))],
  ['Forwarding', (user) => forwardingSummary(user.forwarding)],
], users);

const device = ({ publicIdentity, answerMode }) => [party(publicIdentity), answerMode && none(` · ${answerMode}`)];

function pager({ total, users }, offset) {
  return h('footer',
    h('span', users.length > 0 && `${number(offset + 1)}–${number(offset + users.length)} of ${number(total)}`),
    pageLink('Previous', offset > 0 && hrefWith({ offset: Math.max(0, offset - PAGE) })),
    pageLink('Next', offset + PAGE < total && hrefWith({ offset: offset + PAGE })));
}
