// This module formats values for display. Times are in the browser's time zone.

import { now } from './api.js';

let ownDomain = '';

export function setDomain(domain) {
  ownDomain = domain;
}

/** Shortens one of our own users' IDs to "alice". Other identities keep their domain. */
export function shortId(id) {
  const bare = id.replace(/^sip:/, '');
  return bare.endsWith(`@${ownDomain}`) ? bare.slice(0, -ownDomain.length - 1) : bare;
}

export const number = (value) => value.toLocaleString('en');
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Capitalises the first letter, unless the text starts with an identity or a configuration key. */
export const sentence = (text) => text.replace(/^[a-z](?=[a-z-]*( |$))/, (first) => first.toUpperCase());

/** Formats a reason from the server, with our users' IDs shortened as they are in tables. */
export const cause = (reason) => sentence(reason).replace(/sip:[^\s,]+/g, shortId);

const pad = (value, width = 2) => String(value).padStart(width, '0');
const day = (date) => `${date.getFullYear()}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;

export function timeOfDay(time) {
  const date = new Date(time);
  return `${pad(date.getHours())}:${pad(date.getMinutes())}:${pad(date.getSeconds())}`;
}

export const preciseTime = (time) => `${timeOfDay(time)}.${pad(new Date(time).getMilliseconds(), 3)}`;
export const dateAndTime = (time) => `${day(new Date(time))} ${timeOfDay(time)}`;

/** Formats a time, and leaves out the date if it is today. */
export const moment = (time) => (day(new Date(time)) === day(new Date(now())) ? timeOfDay(time) : dateAndTime(time));

export const millisBetween = (from, to) => Math.max(0, new Date(to ?? now()) - new Date(from));

/** Formats the time between two instants, or up to now if `to` is missing. */
export function duration(from, to) {
  const seconds = Math.floor(millisBetween(from, to) / 1000);
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  if (seconds < 60) return `${seconds} s`;
  if (minutes < 60) return `${minutes} min ${pad(seconds % 60)} s`;
  return hours < 24 ? `${hours} h ${pad(minutes % 60)} min` : `${Math.floor(hours / 24)} d ${hours % 24} h`;
}

export function gap(from, to) {
  const millis = millisBetween(from, to);
  if (millis < 1000) return `${millis} ms`;
  return millis < 60_000 ? `${(millis / 1000).toFixed(1)} s` : duration(from, to);
}
