// This module draws what is above every view: the navigation, and banners about the server's state.

import { token } from './api.js';
import { h } from './dom.js';
import { counted, timeOfDay } from './format.js';
import { href } from './router.js';
import { SECTIONS } from './views.js';

export function header(state, here, togglePause) {
  const [tone, word] = condition(state);
  return [
    h('button.skip', { onclick: () => document.getElementById('view').focus() }, 'Skip to the content'),
    h('span.brand', h('img', { src: 'console/icon.svg', alt: '' }), h('b', 'MCPTT'), h('span', state.status?.domain)),
    h('nav', { 'aria-label': 'Views' }, SECTIONS.map(({ section, list }, index) =>
      h('a', { href: href(section), 'aria-current': section === here.section && 'page', 'aria-keyshortcuts': index + 1 },
        list.title(),
        section === 'calls' && state.status?.calls > 0 && h('span.count', state.status.calls)))),
    h('span.condition', { class: tone }, word),
    h('button', { onclick: togglePause, 'aria-keyshortcuts': 'p' }, state.paused ? 'Resume' : 'Pause'),
    token.get() && h('button', { onclick: signOut }, 'Sign out'),
  ];
}

function condition({ status, lostAt }) {
  if (lostAt) return ['bad', 'Unreachable'];
  if (!status) return ['', 'Not connected'];
  if (status.problems.length) return ['bad', 'Has problems'];
  return status.draining ? ['warn', 'Draining'] : ['good', 'Taking calls'];
}

export function banners({ status, lostAt, lostBecause, paused }) {
  if (lostAt) {
    return banner('bad', 'The server is unreachable.',
      `${lostBecause} Trying again since ${timeOfDay(lostAt)}; what is shown is out of date.`);
  }
  return status && [
    status.emergencies > 0 && banner('alarm', `${counted(status.emergencies, 'emergency call')} in progress.`,
      h('a', { href: href('calls') }, 'Show live calls')),
    status.draining && banner('warn', 'The server is draining.',
      'New calls get 503, and calls in progress end after the grace period.'),
    paused && banner('info', 'Paused.', 'This view is held still.'),
    status.problems.map((problem) => banner('bad', 'Problem:', problem)),
  ];
}

const banner = (tone, lead, rest) => h('p.banner', { class: tone }, h('b', lead), ' ', rest);

function signOut() {
  token.forget();
  location.reload();
}
