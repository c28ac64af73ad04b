// This pane shows the text of one message, and highlights the headers that decide a call.

import { h } from './dom.js';
import { preciseTime } from './format.js';

const HIGHLIGHTED_HEADERS = /^(Warning|Reason|Retry-After|(Priv-)?Answer-Mode|Resource-Priority)$/i;

export function messagePane(message, [from, to], tone) {
  return h('div.message',
    h('header',
      h('h3', { class: tone }, message.label),
      h('p.muted', from, ' ', h('code', message.from), ' → ', to, ' ', h('code', message.to), ` · ${preciseTime(message.time)}`)),
    h('pre', { key: message.id, tabindex: 0, role: 'region', 'aria-label': 'Text of the message' },
      message.text.trimEnd().split(/\r?\n/).map(line)));
}

function line(text, index) {
  if (index === 0) return h('b', `${text}\n`);
  const [, name, rest] = text.match(/^([A-Za-z][\w -]*)(: .*)$/) ?? [];
  if (!name) return `${text}\n`;
  return HIGHLIGHTED_HEADERS.test(name) ? h('mark', `${text}\n`) : h('span', h('span.header', name), `${rest}\n`);
}
