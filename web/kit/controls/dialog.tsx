import { type ReactElement, type ReactNode, useEffect, useId, useRef } from 'react';
import { explain } from '../api/problem.js';
import { Store, useStore } from '../api/store.js';
import { onTokenChange } from '../api/token.js';
import { restoreFocus } from '../layout/focus.js';
import { announce } from '../layout/notices.js';
import { attempt } from './attempt.js';
import { Form, type Values, valuesOf } from './form.js';

/** How a dialog asks. */
export interface Asking {
  readonly title: string;
  readonly confirm: string;
  readonly danger?: boolean;
}

interface Question extends Asking {
  readonly content: ReactNode;
  /** Gives the message that says what happened. `initial` is the form as it opened. */
  readonly submit: (values: Values, initial: Values) => Promise<string>;
}

const asked = new Store<(Question & { serial: number }) | null>(null);
let serial = 0;

/**
 * Opens a dialog. It belongs to the shell, so it stays as it was opened whatever becomes of the
 * page below. Content that has to stay current or keep state does so with hooks of its own.
 */
export function ask(question: Question): void {
  asked.set({ ...question, serial: ++serial });
}

export function closeDialog(): void {
  asked.set(null);
}

onTokenChange(closeDialog);

export function Dialogs(): ReactElement | null {
  const question = useStore(asked);
  return question && <Dialog key={question.serial} question={question} />;
}

function Dialog({ question }: { question: Question }): ReactElement {
  const { title, confirm, danger, content } = question;
  const dialog = useRef<HTMLDialogElement>(null);
  const initial = useRef<Values>(() => '');
  const id = useId();
  useEffect(() => {
    dialog.current!.showModal();
    initial.current = valuesOf(new FormData(dialog.current!.querySelector('form')!));
  }, []);
  const close = (): void => dialog.current?.close();
  const onClose = (): void => {
    if (asked.value === question) closeDialog();
    restoreFocus();
  };

  const submit = async (values: Values): Promise<void> => {
    try {
      const text = await attempt(() => question.submit(values, initial.current));
      announce({ tone: 'good', text });
      close();
    } catch (error) {
      if (dialog.current?.open) throw error;
      announce({ tone: 'bad', text: `${title.replace(/\?$/, '')}: ${explain(error)}` });
    }
  };
  const back = (
    <button type="button" onClick={close}>
      Go back
    </button>
  );
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <h2 id={id}>{title}</h2>
      <Form submitLabel={confirm} danger={danger} submit={submit} extra={back}>
        {content}
      </Form>
    </dialog>
  );
}
