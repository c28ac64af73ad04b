// This module is the client of the admin API. It sends the admin token if the operator has entered one.

const TOKEN = 'mcptt-token';
const REQUEST_TIMEOUT_MS = 8000;

let skewMs = 0;

/** A failed request. The status is 0 if there was no response. */
export class ApiError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const token = {
  get: () => sessionStorage.getItem(TOKEN),
  set: (value) => sessionStorage.setItem(TOKEN, value),
  forget: () => sessionStorage.removeItem(TOKEN),
};

/** Returns the server's time, which may differ from the browser's. */
export const now = () => Date.now() + skewMs;

/** A template tag that URL-encodes its values, as in path`users/${id}`. */
export const path = (texts, ...values) => String.raw({ raw: texts }, ...values.map(encodeURIComponent));

/** Returns a query string such as "?a=1", leaving out empty parameters. */
export function queryString(parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value)).toString();
  return query && `?${query}`;
}

export const get = (resource, query) => json('GET', resource + queryString(query));
export const put = (resource, body) => json('PUT', resource, JSON.stringify(body));
export const remove = (resource) => json('DELETE', resource);

/** Downloads a resource with fetch, because a plain link could not send the token. */
export async function download(resource, query, name) {
  const file = await request(resource + queryString(query), {}, (response) => response.blob());
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function json(method, resource, body) {
  return request(resource, { method, body, signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS) }, (response) => response.json());
}

async function request(resource, options, read) {
  const headers = {};
  if (token.get()) headers.Authorization = `Bearer ${token.get()}`;
  if (options.body) headers['Content-Type'] = 'application/json';
  let response;
  try {
    response = await fetch(`api/${resource}`, { ...options, headers, cache: 'no-store' });
    noteClock(response.headers.get('Date'));
    if (response.ok) return await read(response);
  } catch {
    throw new ApiError(0, 'The server does not answer.');
  }
  const failure = await response.json().catch(() => ({}));
  throw new ApiError(response.status, failure.error ?? `The server answered ${response.status}.`);
}

// The Date header has only whole seconds, so a small change in the clock skew is ignored.
function noteClock(header) {
  const seen = Date.parse(header) + 500 - Date.now();
  if (Math.abs(seen - skewMs) > 2000) skewMs = seen;
}
