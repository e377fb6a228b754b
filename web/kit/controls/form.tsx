import { type FormEvent, type ReactElement, type ReactNode, useState } from 'react';
import { explain } from '../api/problem.js';
import { Callout } from '../display/states.js';

/** The text of a form's field by its name; empty when there is none. */
export type Values = (name: string) => string;

export interface FormProps {
  submitLabel: string;
  submit: (values: Values, data: FormData) => Promise<unknown> | void;
  danger?: boolean;
  /** Buttons beside the one that submits. */
  extra?: ReactNode;
  children?: ReactNode;
}

/** Submits once at a time, and keeps what was typed when it is refused. */
export function Form({ submitLabel, submit, danger, extra, children }: FormProps): ReactElement {
  const [isBusy, setIsBusy] = useState(false);
  const [refusal, setRefusal] = useState<string>();

  const onSubmit = async (event: FormEvent<HTMLFormElement>): Promise<void> => {
    event.preventDefault();
    if (isBusy) return;
    const data = new FormData(event.currentTarget);
    setIsBusy(true);
    setRefusal(undefined);
    try {
      await submit((name) => (data.get(name) as string | null) ?? '', data);
    } catch (error) {
      setRefusal(explain(error));
    } finally {
      setIsBusy(false);
    }
  };

  return (
    <form className="form" onSubmit={(event) => void onSubmit(event)}>
      {children}
      {refusal && <Callout tone="bad">{refusal}</Callout>}
      <div className="actions">
        {extra}
        <button className={danger ? 'danger' : 'primary'} aria-disabled={isBusy}>
          {submitLabel}
        </button>
      </div>
    </form>
  );
}
