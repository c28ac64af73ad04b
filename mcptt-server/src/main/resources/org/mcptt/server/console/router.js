// The address holds all that a view shows, so that each can be bookmarked: #/history?outcome=refused.

import { queryString } from './api.js';

export function route() {
  const [, place, search] = location.hash.match(/^#?\/?([^?]*)\??(.*)$/);
  const [section, id = ''] = place.split('/');
  return { place, section, id: decoded(id), query: Object.fromEntries(new URLSearchParams(search)) };
}

export const href = (place, query) => `#/${place}${queryString(query)}`;

/** The address of this view with some parameters changed. */
export const hrefWith = (changes) => href(route().place, { ...route().query, ...changes });

/** Goes there, with no new step for the Back button. */
export function refine(changes) {
  history.replaceState(null, '', hrefWith(changes));
  dispatchEvent(new Event('hashchange'));
}

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
