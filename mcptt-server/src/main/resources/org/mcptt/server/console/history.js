// This view searches, pages through and exports the call detail records.

import { download, get } from './api.js';
import { OUTCOMES, recordTable } from './call-parts.js';
import { attempt } from './dialogs.js';
import { h } from './dom.js';
import { counted, sentence } from './format.js';
import { card, empty, field, filters, heading, pageLink, party } from './parts.js';
import { hrefWith, refine } from './router.js';

const PAGE = 50;

export const title = () => 'History';

const criteria = ({ q, user, outcome, emergency, since, until }) => ({ q: q?.trim(), user, outcome, emergency, since, until });

// It asks for one record more than a page, to learn whether there is a next page.
export const load = ({ query }) => get('records', { ...criteria(query), before: query.before, limit: PAGE + 1 });

export function render(records, { query }) {
  const filter = filters(query, { before: null });
  const page = records?.slice(0, PAGE);
  return [
    heading(title(), 'One record for every attempt, the last to end first.', exporter('csv', query), exporter('json', query)),
    h('div.filters', { role: 'search' },
      filter.search('Search', 'A party, an alias, a cause or a Call-ID'),
      filter.choice('Outcome', 'outcome', [['', 'Any'], ...Object.keys(OUTCOMES).map((name) => [name, sentence(name)])]),
      timeField('From', 'since', query),
      timeField('Until', 'until', query),
      filter.flag('Emergencies only', 'emergency'),
      query.user && h('a.button', { href: hrefWith({ user: null, before: null }) }, 'Not only ', party(query.user))),
    page && card(null, null,
      page.length ? recordTable(page) : empty('No call on record matches.'),
      h('footer', h('span', counted(page.length, 'call'), records.length > PAGE && ', and older ones'),
        pageLink('Newest', query.before && hrefWith({ before: null })),
        pageLink('Older', records.length > PAGE && hrefWith({ before: page.at(-1).id })))),
  ];
}

/** The time is shown in the browser's time zone, but the URL holds it in UTC so that a link works anywhere. */
function timeField(label, name, query) {
  const time = new Date(query[name]);
  const local = isNaN(time) ? '' : new Date(time - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
  const onchange = ({ target }) => {
    // A half-typed time has no value. It is ignored, so that the field is not cleared during typing.
    if (!target.validity.valid) return;
    refine({ before: null, [name]: target.value && new Date(target.value).toISOString() });
  };
  return field(label, h('input', { type: 'datetime-local', name, min: '1970-01-01T00:00', max: '9999-12-30T00:00', value: local, onchange }));
}

function exporter(format, query) {
  const name = `calls.${format}`;
  const onclick = () => attempt(() => download('records', { ...criteria(query), format, limit: '0' }, name), `Exported as ${name}.`);
  return h('button', { onclick, title: 'Every record that matches' }, `Export ${format.toUpperCase()}`);
}
