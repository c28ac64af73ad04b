// This module draws a call's ladder diagram. It has a lane each for the caller, the server and every called party, and
// a row (a rung) for each message.

import { h } from './dom.js';
import { gap, preciseTime } from './format.js';
import { messagePane } from './message.js';
import { card, checkbox, party } from './parts.js';
import { refine } from './router.js';

const SERVER_LANE = 1;
const STEPS = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity };

export function ladder(call, trace, query) {
  const shown = withIds(trace.messages).filter((message) => message.protocol === 'sip' || query.floor !== 'hidden');
  // If no message is selected, the response that failed the call is opened.
  const open = shown.find((message) => message.id === query.message)
    ?? shown.find(({ party, sent, label }) => party === 0 && sent && label.slice(0, 3) === call.status.slice(0, 3))
    ?? shown[0];
  const [caller, ...called] = trace.parties.map(party);
  const floorSwitch = checkbox('Floor messages', {
    checked: query.floor !== 'hidden', onchange: (event) => refine({ floor: !event.target.checked && 'hidden' }),
  });
  return card('Call flow', [h('span.hint', h('kbd', '↑'), h('kbd', '↓'), ' step through'), floorSwitch],
    h('div.flow',
      h('div.ladder', { '--lanes': trace.parties.length + 1, created: revealOpenRung },
        h('div.lanes', h('span'), [caller, 'Server', ...called].map((name) => h('b', name))),
        h('div', { role: 'listbox', 'aria-label': 'Messages', onkeydown: step },
          shown.map((message, index) => rung(message, shown[index - 1], message === open, trace.parties)))),
      open && messagePane(open, ends(open, trace.parties), tone(open))));
}

/** Gives each message an ID from its time. An index would shift as the oldest messages drop out of the trace. */
function withIds(messages) {
  const counts = new Map();
  return messages.map((message) => {
    const millis = Date.parse(message.time);
    counts.set(millis, (counts.get(millis) ?? 0) + 1);
    return { ...message, id: `${millis}-${counts.get(millis)}` };
  });
}

function rung(message, previous, isOpen, parties) {
  const lane = message.party === 0 ? 0 : message.party + SERVER_LANE;
  const rightwards = message.sent === lane > SERVER_LANE;
  const [from, to] = ends(message, parties);
  const choose = () => refine({ message: message.id });
  return h('div.rung', {
    key: message.id, role: 'option', 'aria-selected': String(isOpen), tabindex: isOpen ? 0 : -1, onclick: choose,
  },
  h('span.when', preciseTime(message.time), previous && h('span', `+${gap(previous.time, message.time)}`)),
  h('span.track', h('span.arrow', {
    class: `${tone(message)} ${rightwards ? 'right' : 'left'}`,
    '--first': Math.min(lane, SERVER_LANE),
    '--span': Math.abs(lane - SERVER_LANE),
    title: message.label,
  }, message.label)),
  h('span.unseen', 'from ', from, ' to ', to));
}

function ends(message, parties) {
  const other = party(parties[message.party]);
  return message.sent ? ['Server', other] : [other, 'Server'];
}

function tone({ protocol, label }) {
  if (protocol === 'floor') return 'floor';
  return { 1: 'plain', 2: 'good', 3: 'warn', 4: 'bad', 5: 'bad', 6: 'bad' }[label[0]] ?? 'info';
}

function revealOpenRung(diagram) {
  diagram.scrollTop = diagram.querySelector('[aria-selected=true]')?.offsetTop - diagram.clientHeight / 2;
}

function step(event) {
  if (!(event.key in STEPS)) return;
  event.preventDefault();
  const rungs = [...event.currentTarget.children];
  const next = rungs[Math.max(0, Math.min(rungs.length - 1, rungs.indexOf(event.target) + STEPS[event.key]))];
  next.click();
  next.focus({ preventScroll: true });
  next.scrollIntoView({ block: 'nearest' });
}
