// These are the generic components that the views are built from.

import { path } from './api.js';
import { h } from './dom.js';
import { shortId } from './format.js';
import { href, refine } from './router.js';

export const heading = (title, subtitle, ...actions) =>
  h('div.heading', h('div', h('h1', title), subtitle && h('p.muted', subtitle)), h('div.actions', actions));

export const card = (title, aside, ...content) =>
  h('section.card', title && h('header', h('h2', title), aside), content);

export const badge = (tone, text) => h('span.badge', { class: tone }, text);
export const empty = (text) => h('p.empty', text);
export const none = (text = '–') => h('span.muted', text);

/** Shows a party's ID in a <bdi>, so that a right-to-left name does not reorder the text around it. */
export const party = (id) => (id ? h('bdi', { title: id }, shortId(id)) : none('unknown'));
export const userHref = (id) => href(path`users/${id}`);
export const userLink = (id) => h('a', { href: userHref(id) }, party(id));

export const listed = (items, otherwise) =>
  (items.length ? items.map((item, index) => [index > 0 && ', ', item]) : none(otherwise));

/** Shows pairs of a name and a value. A pair without a value is left out. */
export const facts = (pairs) =>
  h('dl.facts', pairs.map(([name, value]) => (value || value === 0) && h('div', h('dt', name), h('dd', value))));

/** Each column is [heading, cell(row), class]. A click on a row follows its link of class "open". */
export function table(columns, rows, rowClass = () => null) {
  return h('div.scroller', h('table',
    h('thead', h('tr', columns.map(([name, , kind]) =>
      h('th', { scope: 'col', class: kind }, kind === 'buttons' ? h('span.unseen', name) : name)))),
    h('tbody', rows.map((row) => h('tr', { key: row.id, class: rowClass(row), onclick: openRow },
      columns.map(([, cell, kind]) => h('td', { class: kind }, cell(row))))))));
}

function openRow(event) {
  if (!event.target.closest('a, button') && getSelection().isCollapsed) event.currentTarget.querySelector('a.open')?.click();
}

export const field = (label, control) => h('label.field', h('span', label), control);

export const textInput = (props) => h('input', { autocomplete: 'off', spellcheck: 'false', ...props });

/** The options are pairs of a value and its text. */
export const select = (props, options) => h('select', props, options.map(([value, text]) => h('option', { value }, text)));

export const checkbox = (label, props) => h('label.check', h('input', { type: 'checkbox', ...props }), label);

/**
 * Returns filter controls that keep their values in the URL. A change also applies `reset`, for example to go back to
 * the first page.
 */
export function filters(query, reset = {}) {
  const set = (name, value) => refine({ ...reset, [name]: value });
  const bound = (name) => ({ name, value: query[name] ?? '', oninput: (event) => set(name, event.target.value) });
  return {
    search: (label, placeholder) => h('label.field.wide', h('span', label), textInput({ type: 'search', placeholder, ...bound('q') })),
    choice: (label, name, options) => field(label, select(bound(name), options)),
    flag: (label, name) =>
      checkbox(label, { name, checked: query[name] === 'true', onchange: (event) => set(name, event.target.checked) }),
  };
}

/** A paging link without a target is disabled rather than removed, so that it keeps the focus. */
export const pageLink = (text, target) => h('a.button', { href: target, tabindex: 0, 'aria-disabled': !target && 'true' }, text);

/** Returns a submit handler that calls `handle` with the form's fields. */
export const submitted = (handle) => (event) => {
  event.preventDefault();
  handle(Object.fromEntries([...new FormData(event.target)].map(([name, value]) => [name, value.trim()])));
};
