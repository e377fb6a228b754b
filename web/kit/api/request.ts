import { API_ROOT } from './addresses.js';
import { type Problem, RequestFailed } from './problem.js';
import { currentToken, setToken } from './token.js';

interface RequestOptions {
  readonly method?: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  /** A Blob is sent as it is, anything else as JSON. */
  readonly body?: object;
  readonly signal?: AbortSignal;
  /** In place of the token that is held. */
  readonly token?: string;
}

/** Calls the API and reads its JSON answer. */
export async function request<T>(address: string, options: RequestOptions = {}): Promise<T> {
  const text = await (await send(address, options)).text();
  return (text === '' ? null : JSON.parse(text)) as T;
}

export function post<T>(address: string, body?: object): Promise<T> {
  return request(address, { method: 'POST', body });
}

/** Saves an answer as a file. A plain link could not carry the token. */
export async function download(address: string, name: string): Promise<void> {
  save(await (await send(address, {})).blob(), name);
}

export function save(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function send(address: string, options: RequestOptions): Promise<Response> {
  const { method, body, signal, token = currentToken() } = options;
  const headers = new Headers();
  if (token) headers.set('Authorization', `Bearer ${token}`);
  if (body) headers.set('Content-Type', body instanceof Blob ? body.type : 'application/json');

  const response = await fetch(new URL(`.${address}`, API_ROOT), {
    method,
    headers,
    signal,
    body: body instanceof Blob ? body : body && JSON.stringify(body),
  }).catch((error: unknown) => {
    throw signal?.aborted ? error : new RequestFailed(0, { code: 'unreachable' });
  });
  if (response.ok) return response;

  if (response.status === 401 && token && token === currentToken()) setToken(null, true);
  // A proxy in between may answer with a page of its own.
  const problem = (await response.json().catch(() => null)) as Problem | null;
  throw new RequestFailed(response.status, problem ?? {});
}
