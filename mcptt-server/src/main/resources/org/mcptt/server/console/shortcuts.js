// This module handles the keyboard shortcuts that work in every view.

import { href } from './router.js';
import { SECTIONS } from './views.js';

export function listenForShortcuts(togglePause) {
  addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector('dialog[open]')) return;
    const main = document.getElementById('view');
    if (event.target.matches('input:not([type=checkbox]), select')) {
      if (event.key !== 'Escape') return;
      main.focus({ preventScroll: true });
    } else if (event.key === '/') {
      main.querySelector('[role=option][tabindex="0"], input:not([type=checkbox])')?.focus();
    } else if (event.key === 'p') {
      togglePause();
    } else if (SECTIONS[event.key - 1]) {
      location.hash = href(SECTIONS[event.key - 1].section);
    } else {
      return;
    }
    event.preventDefault();
  });
}
