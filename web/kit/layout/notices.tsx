import { CircleAlert, CircleCheck, CloudOff, X } from 'lucide-react';
import { type ReactElement, useEffect } from 'react';
import { useIsConnected } from '../api/follow.js';
import { Store, useStore } from '../api/store.js';
import { onTokenChange } from '../api/token.js';

interface Message {
  readonly tone: 'good' | 'bad';
  readonly text: string;
}

const SUCCESS_SHOWN_MS = 6000;
const READING_MS_A_CHARACTER = 100;
const current = new Store<Message | null>(null);

export function announce(message: Message | null): void {
  current.set(message);
}

onTokenChange(() => announce(null));

/** The outcome of the last action. A refusal stays until it is dismissed or the page changes. */
export function Notices(): ReactElement {
  const message = useStore(current);
  const isConnected = useIsConnected();
  useEffect(() => {
    if (message?.tone !== 'good') return;
    const timer = setTimeout(
      () => announce(null),
      Math.max(SUCCESS_SHOWN_MS, message.text.length * READING_MS_A_CHARACTER),
    );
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
      <div role="status">
        {!isConnected && (
          <div className="toast warn">
            <CloudOff />
            <p>
              The connection to the server is lost, so this page may be out of date. It will catch
              up by itself.
            </p>
          </div>
        )}
      </div>
      <div role="status">{message?.tone === 'good' && toast}</div>
      <div aria-live="assertive">{message?.tone === 'bad' && toast}</div>
    </div>
  );
}

export function dismissRefusal(): void {
  if (current.value?.tone === 'bad') announce(null);
}
