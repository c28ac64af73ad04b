// This module maps a URL to its view.

import * as aliases from './aliases.js';
import * as call from './call.js';
import * as calls from './calls.js';
import { h } from './dom.js';
import * as history from './history.js';
import * as overview from './overview.js';
import * as user from './user.js';
import * as users from './users.js';
import * as why from './why.js';

export const SECTIONS = [
  { section: '', list: overview },
  { section: 'calls', list: calls, item: call },
  { section: 'history', list: history, item: call },
  { section: 'users', list: users, item: user },
  { section: 'aliases', list: aliases },
  { section: 'why', list: why },
];

const missing = {
  title: () => 'No such page',
  load: () => null,
  render: () => [h('h1', 'No such page'), h('p', h('a', { href: '#/' }, 'Go to the overview'))],
};

export function viewFor({ section, id }) {
  return SECTIONS.find((entry) => entry.section === section)?.[id ? 'item' : 'list'] ?? missing;
}
