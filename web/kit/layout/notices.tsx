import { CircleAlert, CircleCheck, X } from 'lucide-react';
import { type ReactElement, useEffect, useSyncExternalStore } from 'react';
import { onTokenChange } from '../api/token.js';

interface Message {
  readonly tone: 'good' | 'bad';
  readonly text: string;
}

const SUCCESS_SHOWN_MS = 6000;
const listeners = new Set<() => void>();
let current: Message | null = null;

export function announce(message: Message | null): void {
  current = message;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

onTokenChange(() => announce(null));

/** The outcome of the last action. A refusal stays until it is dismissed or the page changes. */
export function Notices(): ReactElement {
  const message = useSyncExternalStore(subscribe, () => current);
  useEffect(() => {
    if (message?.tone !== 'good') return;
    const timer = setTimeout(() => announce(null), SUCCESS_SHOWN_MS);
    return () => clearTimeout(timer);
  }, [message]);

  const toast = message && (
    <div className={`toast ${message.tone}`}>
      {message.tone === 'good' ? <CircleCheck /> : <CircleAlert />}
      <p>{message.text}</p>
      <button className="quiet" aria-label="Dismiss" onClick={() => announce(null)}>
        <X />
      </button>
    </div>
  );
  return (
    <div className="toasts">
      <div role="status">{message?.tone === 'good' && toast}</div>
      <div aria-live="assertive">{message?.tone === 'bad' && toast}</div>
    </div>
  );
}

export function dismissRefusal(): void {
  if (current?.tone === 'bad') announce(null);
}
