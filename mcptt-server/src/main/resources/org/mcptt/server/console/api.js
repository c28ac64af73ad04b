// The admin API, with the token if the server wants one.

const TOKEN = 'mcptt-token';
const PATIENCE_MS = 8000;

let skewMs = 0;

/** The status is 0 if there was no answer. */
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

/** The server's time, which a laptop's clock may not share. */
export const now = () => Date.now() + skewMs;

/** A template tag: path`users/${id}` escapes the id. */
export const path = (texts, ...values) => String.raw({ raw: texts }, ...values.map(encodeURIComponent));

/** "?a=1", without the parameters that are empty. */
export function queryString(parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value)).toString();
  return query && `?${query}`;
}

export const get = (resource, query) => json('GET', resource + queryString(query));
export const put = (resource, body) => json('PUT', resource, JSON.stringify(body));
export const remove = (resource) => json('DELETE', resource);

/** A plain link could not carry the token. */
export async function download(resource, query, name) {
  const file = await request(resource + queryString(query), {}, (response) => response.blob());
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function json(method, resource, body) {
  return request(resource, { method, body, signal: AbortSignal.timeout(PATIENCE_MS) }, (response) => response.json());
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
  const refusal = await response.json().catch(() => ({}));
  throw new ApiError(response.status, refusal.error ?? `The server answered ${response.status}.`);
}

// The header has whole seconds, so a small difference says nothing.
function noteClock(header) {
  const seen = Date.parse(header) + 500 - Date.now();
  if (Math.abs(seen - skewMs) > 2000) skewMs = seen;
}
