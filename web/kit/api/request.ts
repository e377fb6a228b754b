import { API_ROOT } from './addresses.js';
import { isOutcomeUnknown, type Problem, RequestFailed } from './problem.js';
import { currentToken, onTokenChange, setToken } from './token.js';

interface RequestOptions {
  readonly method?: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** A Blob is sent as it is, anything else as JSON. */
  readonly body?: object;
  readonly signal?: AbortSignal;
  /** In place of the token that is held. */
  readonly token?: string;
  /** The `ETag` of the version that an edit started from. */
  readonly ifMatch?: string | null;
  /** Default: 15 seconds, and 15 minutes for a file. */
  readonly timeLimitMs?: number;
}

interface Answer {
  readonly content: Blob;
  readonly headers: Headers;
}

const TIME_LIMIT_MS = 15_000;
const FILE_TIME_LIMIT_MS = 15 * 60_000;

/** The idempotency keys of writes that may have taken effect, by what was asked. */
const unanswered = new Map<string, string>();

/** From now on, a write that is sent again is meant as a new one. */
export function forgetUnanswered(): void {
  unanswered.clear();
}

onTokenChange(forgetUnanswered);

/** Calls the API and reads its JSON answer. */
export async function request<T>(address: string, options: RequestOptions = {}): Promise<T> {
  const isRead = (options.method ?? 'GET') === 'GET';
  return parse(await (isRead ? send(address, options) : write(address, options)));
}

export function post<T>(address: string, body?: object): Promise<T> {
  return request(address, { method: 'POST', body });
}

/** Reads a record together with its `ETag`. */
export async function readVersion<T>(address: string): Promise<{ record: T; tag: string | null }> {
  const answer = await send(address, {});
  return { record: await parse<T>(answer), tag: answer.headers.get('ETag') };
}

/** Saves an answer as a file. A plain link could not carry the token. */
export async function download(address: string, name: string): Promise<void> {
  save((await send(address, { timeLimitMs: 8 * TIME_LIMIT_MS })).content, name);
}

export function save(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function parse<T>({ content }: Answer): Promise<T> {
  return (content.size === 0 ? null : JSON.parse(await content.text())) as T;
}

/** A write whose answer was lost keeps its key, so that sending it again takes effect once. */
async function write(address: string, options: RequestOptions): Promise<Answer> {
  const asked = JSON.stringify([options.method, address, options.body]);
  const key = unanswered.get(asked) ?? crypto.getRandomValues(new Uint32Array(4)).join('-');
  try {
    const answer = await send(address, options, key);
    // This write may have undone a lost one, whose kept reply would then be a false success.
    forgetUnanswered();
    return answer;
  } catch (error) {
    if (isOutcomeUnknown(error) && !(options.body instanceof Blob)) unanswered.set(asked, key);
    throw error;
  }
}

async function send(address: string, options: RequestOptions, key?: string): Promise<Answer> {
  const { method, body, signal, ifMatch, token = currentToken() } = options;
  const isFile = body instanceof Blob;
  const headers = new Headers();
  if (token) headers.set('Authorization', `Bearer ${token}`);
  if (body) headers.set('Content-Type', isFile ? body.type : 'application/json');
  if (key) headers.set('Idempotency-Key', key);
  if (ifMatch) headers.set('If-Match', ifMatch);
  const limit = AbortSignal.timeout(
    options.timeLimitMs ?? (isFile ? FILE_TIME_LIMIT_MS : TIME_LIMIT_MS),
  );
  const silence = { code: key ? 'outcome_unknown' : 'unreachable' };

  let response: Response;
  let content: Blob;
  try {
    response = await fetch(new URL(`.${address}`, API_ROOT), {
      method,
      headers,
      signal: signal ? AbortSignal.any([signal, limit]) : limit,
      body: isFile ? body : body && JSON.stringify(body),
    });
    content = new Blob([await response.arrayBuffer()]);
  } catch (error) {
    throw signal?.aborted ? error : new RequestFailed(0, silence);
  }
  const answer = { content, headers: response.headers };
  if (response.ok) return answer;

  const { status } = response;
  if (status === 401 && token && token === currentToken()) {
    const undone = key ? ', so your last change was not made' : '';
    setToken(null, `Your session has ended${undone}. Sign in to go on.`);
  }
  // A proxy in between may answer with a page of its own.
  const problem = await parse<Problem | null>(answer).catch(() => null);
  throw new RequestFailed(status, problem?.code || status < 500 ? (problem ?? {}) : silence);
}
