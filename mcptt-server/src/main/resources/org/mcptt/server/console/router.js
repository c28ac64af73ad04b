// The URL's fragment holds a view's whole state, so that it can be bookmarked: #/history?outcome=refused.

import { queryString } from './api.js';

export function route() {
  const [, place, search] = location.hash.match(/^#?\/?([^?]*)\??(.*)$/);
  const [section, id = ''] = place.split('/');
  return { place, section, id: decoded(id), query: Object.fromEntries(new URLSearchParams(search)) };
}

export const href = (place, query) => `#/${place}${queryString(query)}`;

/** Returns the URL of the current view with some parameters changed. */
export const hrefWith = (changes) => href(route().place, { ...route().query, ...changes });

/** Changes some parameters of the current view, without adding an entry to the browser's history. */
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
