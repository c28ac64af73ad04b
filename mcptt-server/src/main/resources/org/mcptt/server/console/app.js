// This is the console's entry point. It polls the server and draws the view that the URL selects. A view exports
// title(route), load(route) and render(data, route, status); data is undefined until it has loaded.

import * as api from './api.js';
import { askForToken } from './dialogs.js';
import { h, patch } from './dom.js';
import { sentence, setDomain } from './format.js';
import { banners, header } from './frame.js';
import { route } from './router.js';
import { listenForShortcuts } from './shortcuts.js';
import { viewFor } from './views.js';

const POLL_MS = 1000;
const TYPING_MS = 120;

const main = document.getElementById('view');
// The URL changes before 'hashchange' fires. So the current route is kept in `here` and changed together with the data,
// and a view is never given another view's data.
const state = { here: route(), status: null, data: undefined, error: null, lostAt: null, paused: false };
let timer;
let latestPollId = 0;

function draw() {
  const { here } = state;
  const view = viewFor(here);
  const emergencies = state.status?.emergencies ? `(${state.status.emergencies}) Emergency · ` : '';
  document.title = `${emergencies}${view.title(here)} · MCPTT`;
  patch(document.getElementById('header'), header(state, here, togglePause));
  patch(document.getElementById('banners'), banners(state));
  main.classList.toggle('stale', state.lostAt !== null);
  patch(main, state.status && h('div.view', { key: here.place },
    view.render(state.data, here, state.status),
    state.error && h('p.notice.bad', { key: 'error', role: 'alert' }, state.error)));
}

/** Fetches the status and the view's data. While paused it still fetches the status, so that an emergency shows. */
async function poll(forced) {
  const pollId = ++latestPollId;
  const began = performance.now();
  const { here } = state;
  const withView = () => forced || !(state.paused || document.hidden);
  try {
    const status = await api.get('status');
    const loaded = withView() ? await load(here) : {};
    if (pollId !== latestPollId) return;
    setDomain(status.domain);
    Object.assign(state, withView() && loaded, { status, lostAt: null });
  } catch (error) {
    if (pollId !== latestPollId) return;
    if (error.status === 401) return signIn();
    state.lostAt ??= api.now();
    state.lostBecause = error.status ? error.message : '';
  }
  // If the server was slow to respond, it is polled less often.
  const delayMs = state.lostAt ? POLL_MS : Math.max(POLL_MS, 2 * (performance.now() - began));
  timer = setTimeout(poll, delayMs);
  draw();
}

async function load(here) {
  try {
    return { data: await viewFor(here).load(here), error: null };
  } catch (error) {
    if (error.status === 401) throw error;
    return { data: undefined, error: sentence(error.message) };
  }
}

let signingIn = false;

async function signIn() {
  if (signingIn) return;
  signingIn = true;
  const refused = api.token.get() !== null;
  api.token.forget();
  Object.assign(state, { status: null, data: undefined, error: null, lostAt: null });
  draw();
  api.token.set(await askForToken(refused));
  signingIn = false;
  refresh();
}

function refresh(delayMs = 0) {
  latestPollId++;
  clearTimeout(timer);
  timer = setTimeout(() => poll(true), delayMs);
}

function togglePause() {
  state.paused = !state.paused;
  draw();
}

addEventListener('hashchange', () => {
  const here = route();
  const moved = here.place !== state.here.place;
  Object.assign(state, { here }, moved && { data: undefined, error: null, paused: false });
  draw();
  if (moved) {
    main.focus({ preventScroll: true });
    scrollTo(0, 0);
  }
  refresh(moved ? 0 : TYPING_MS);
});
addEventListener('changed', () => refresh());
document.addEventListener('visibilitychange', () => document.hidden || state.paused || refresh());
listenForShortcuts(togglePause);
draw();
refresh();
