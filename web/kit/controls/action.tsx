import { type ReactElement, type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { cache } from '../api/cache.js';
import { explain } from '../api/problem.js';
import { announce } from '../layout/notices.js';
import { Form, type Values } from './form.js';

interface ActionProps {
  /** What the button shows. */
  label: ReactNode;
  /** What it acts on, for those who hear the button apart from its row. */
  subject?: string;
  primary?: boolean;
  run: (values: Values) => Promise<unknown>;
  /** Announced when it has succeeded. */
  done: string;
  /** Asks first, in a dialog that holds the children. */
  ask?: { title: string; confirm: string; danger?: boolean };
  children?: ReactNode;
}

/** A button that changes something, says how that went, and refreshes what is on the page. */
export function Action(props: ActionProps): ReactElement {
  const { label, subject, primary, run, done, ask, children } = props;
  const [isBusy, setIsBusy] = useState(false);
  const [isAsking, setIsAsking] = useState(false);

  const perform = async (values: Values): Promise<void> => {
    try {
      await run(values);
      announce({ tone: 'good', text: done });
    } finally {
      // A refusal too suggests that the page is out of date.
      await cache.invalidateQueries();
    }
  };
  const onClick = (): void => {
    if (ask) return setIsAsking(true);
    if (isBusy) return;
    setIsBusy(true);
    const refuse = (error: unknown): void => announce({ tone: 'bad', text: explain(error) });
    void perform(() => '')
      .catch(refuse)
      .finally(() => setIsBusy(false));
  };

  return (
    <>
      <button className={primary ? 'primary' : undefined} aria-disabled={isBusy} onClick={onClick}>
        {label}
        {subject && <span className="unseen"> {subject}</span>}
      </button>
      {ask && isAsking && (
        <Question {...ask} submit={perform} onClose={() => setIsAsking(false)}>
          {children}
        </Question>
      )}
    </>
  );
}

type QuestionProps = NonNullable<ActionProps['ask']> & {
  submit: (values: Values) => Promise<void>;
  onClose: () => void;
  children: ReactNode;
};

function Question(props: QuestionProps): ReactElement {
  const { title, confirm, danger, submit, onClose, children } = props;
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => dialog.current?.showModal(), []);
  const close = (): void => dialog.current?.close();

  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <h2 id={id}>{title}</h2>
      <Form
        submitLabel={confirm}
        danger={danger}
        submit={(values) => submit(values).then(close)}
        extra={
          <button type="button" onClick={close}>
            Go back
          </button>
        }
      >
        {children}
      </Form>
    </dialog>
  );
}
