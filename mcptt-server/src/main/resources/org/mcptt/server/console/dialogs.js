// This module has the modal dialogs, and the toast that reports the result of an action.

import { h, patch } from './dom.js';
import { sentence } from './format.js';

const TOAST_MS = 6000;
let toastTimer;

/** Shows a modal dialog. Resolves with its form, or with null if the operator cancels. */
function ask(title, content) {
  const dialog = document.body.appendChild(document.createElement('dialog'));
  dialog.setAttribute('aria-label', title);
  patch(dialog, h('form', { method: 'dialog' }, h('h2', title), content));
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener('close', () => {
    dialog.remove();
    resolve(dialog.returnValue === 'yes' ? dialog.firstChild : null);
  }));
}

export async function confirmed(title, consequence, verb) {
  return null !== await ask(title, [
    h('p', consequence),
    h('div.actions', h('button', { autofocus: true }, 'Cancel'), h('button.danger', { value: 'yes' }, verb)),
  ]);
}

export async function askForToken(refused) {
  const form = await ask('This server needs its admin token', [
    h('p', 'It is ', h('code', 'admin.token'), ' in the configuration. This tab keeps it until you close it or sign out.'),
    refused && h('p.notice.bad', { role: 'alert' }, 'The server refused that token.'),
    h('label.field', h('span', 'Token'), h('input', {
      name: 'token', type: 'password', required: true, autofocus: true, autocomplete: 'off',
      pattern: ' *[!-~][ -~]*', title: 'ASCII letters, digits and punctuation',
    })),
    h('div.actions', h('button.primary', { value: 'yes' }, 'Sign in')),
  ]);
  return form ? form.elements.token.value.trim() : askForToken(refused);
}

/** Runs an action and reports the result in a toast. A failure stays until it is dismissed or another action runs. */
export async function attempt(action, success) {
  const toast = document.getElementById('toast');
  const clear = () => patch(toast, null);
  clearTimeout(toastTimer);
  clear();
  try {
    await action();
    patch(toast, h('p.notice.good', success));
    toastTimer = setTimeout(clear, TOAST_MS);
  } catch (error) {
    patch(toast, h('p.notice.bad', sentence(error.message), h('button', { onclick: clear }, 'Dismiss')));
  }
  dispatchEvent(new Event('changed'));
}
