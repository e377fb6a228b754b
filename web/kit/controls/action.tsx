import {
  type MouseEvent,
  type ReactElement,
  type ReactNode,
  useEffect,
  useRef,
  useState,
} from 'react';
import { explain, isOutcomeUnknown } from '../api/problem.js';
import { forgetUnanswered } from '../api/request.js';
import { announce } from '../layout/notices.js';
import { attempt, useIsUnsettled } from './attempt.js';
import { ask, type Asking } from './dialog.js';
import type { Values } from './form.js';

export interface ButtonProps {
  /** What the button shows. */
  label: ReactNode;
  /** What it acts on, for those who hear the button apart from its row, and for a refusal. */
  subject?: string;
  primary?: boolean;
}

interface ActionProps<Result> extends ButtonProps {
  run: (values: Values) => Promise<Result>;
  /** Announced when it has succeeded. It names what happened, and to what. */
  done: string | ((result: Result, values: Values) => string);
  /** Asks first, in a dialog that holds the children as they are at that moment. */
  ask?: Asking;
  children?: ReactNode;
}

/** A button that changes something, says how that went, and refreshes what is on the page. */
export function Action<Result>(props: ActionProps<Result>): ReactElement {
  const { run, done, ask: asking, children, ...button } = props;
  const submit = async (values: Values): Promise<string> => {
    const result = await run(values);
    return typeof done === 'string' ? done : done(result, values);
  };
  const press = async (): Promise<void> => {
    if (asking) ask({ ...asking, content: children, submit });
    else announce({ tone: 'good', text: await attempt(() => submit(() => '')) });
  };
  return <Button {...button} press={press} />;
}

/** Does one thing at a time, takes no stray second tap, and announces a failure. */
export function Button(props: ButtonProps & { press: () => Promise<void> | void }): ReactElement {
  const { label, subject, primary, press } = props;
  const [isBusy, setIsBusy] = useState(false);
  const isUnsettled = useIsUnsettled();
  const life = useRef({ isShown: true, isUnanswered: false });

  // When the button goes after a lost answer, the page has shown the outcome. Should the button
  // come back, pressing it is a new request.
  useEffect(() => {
    const state = life.current;
    state.isShown = true;
    return () => {
      state.isShown = false;
      if (state.isUnanswered) forgetUnanswered();
    };
  }, []);

  const onClick = async ({ detail: taps }: MouseEvent): Promise<void> => {
    if (isBusy || (isUnsettled && taps > 0)) return;
    setIsBusy(true);
    try {
      await press();
    } catch (error) {
      life.current.isUnanswered = isOutcomeUnknown(error);
      if (life.current.isUnanswered && !life.current.isShown) forgetUnanswered();
      announce({ tone: 'bad', text: [subject, explain(error)].filter(Boolean).join(': ') });
    } finally {
      setIsBusy(false);
    }
  };
  return (
    <button
      type="button"
      className={primary ? 'primary' : undefined}
      aria-disabled={isBusy || isUnsettled}
      data-busy={isBusy}
      onClick={(event) => void onClick(event)}
    >
      {label}
      {subject && <span className="unseen"> {subject}</span>}
    </button>
  );
}
