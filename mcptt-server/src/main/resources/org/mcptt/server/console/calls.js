// This view lists the calls in progress.

import { get } from './api.js';
import { liveTable } from './call-parts.js';
import { h } from './dom.js';
import { number } from './format.js';
import { card, empty, heading } from './parts.js';

const LIMIT = 200;

export const title = () => 'Live calls';

export const load = () => get('calls', { limit: LIMIT });

export const render = (calls, _, status) => [
  heading(title(), 'Emergencies first, then the newest.'),
  calls && card(null, null,
    calls.length ? liveTable(calls) : empty('No call is in progress.'),
    calls.length === LIMIT && h('footer', `The first ${LIMIT}${calls[0].member ? '' : ` of ${number(status.calls)}`}. A user's page shows that user's calls.`)),
];
