import {
  createContext,
  type FormEvent,
  type ReactElement,
  type ReactNode,
  useContext,
  useState,
} from 'react';
import { explain } from '../api/problem.js';
import { Callout } from '../display/states.js';

/** The text of a form's field by its name; empty when there is none. Several are joined by commas. */
export type Values = (name: string) => string;

export interface FormProps {
  submitLabel: string;
  submit: (values: Values, data: FormData) => Promise<unknown> | void;
  danger?: boolean;
  /** Buttons beside the one that submits. */
  extra?: ReactNode;
  children?: ReactNode;
}

const Refusals = createContext<readonly unknown[]>([]);

/** Every error that the surrounding form has met, for fields that offer a way round one. */
export function useRefusals(): readonly unknown[] {
  return useContext(Refusals);
}

export function valuesOf(data: FormData): Values {
  return (name) => (data.getAll(name) as string[]).join();
}

/** The number in a field, or null when it is empty. */
export function numberIn(text: string): number | null {
  return text === '' ? null : Number(text);
}

/** The parts of a field that occurs several times, such as a group of checkboxes. */
export function listIn(text: string): string[] {
  return text === '' ? [] : text.split(',');
}

/** The body for a new record, without the fields that were left empty. */
export function withoutEmpty(body: Record<string, unknown>): object {
  const isEmpty = (value: unknown): boolean =>
    value === null || value === '' || (Array.isArray(value) && value.length === 0);
  return Object.fromEntries(Object.entries(body).filter(([, value]) => !isEmpty(value)));
}

/** Submits once at a time, and keeps what was typed when it is refused. */
export function Form({ submitLabel, submit, danger, extra, children }: FormProps): ReactElement {
  const [isBusy, setIsBusy] = useState(false);
  const [message, setMessage] = useState<string>();
  const [refusals, setRefusals] = useState<unknown[]>([]);

  const onSubmit = async (event: FormEvent<HTMLFormElement>): Promise<void> => {
    event.preventDefault();
    if (isBusy) return;
    const form = event.currentTarget;
    const data = new FormData(form);
    setIsBusy(true);
    setMessage(undefined);
    try {
      checkIds(data);
      await submit(valuesOf(data), data);
    } catch (error) {
      setMessage(explain(error, (field) => labelOf(form, field)));
      setRefusals((earlier) => [...earlier, error]);
    } finally {
      setIsBusy(false);
    }
  };

  return (
    <form className="form" onSubmit={(event) => void onSubmit(event)}>
      <Refusals.Provider value={refusals}>{children}</Refusals.Provider>
      {message && <Callout tone="bad">{message}</Callout>}
      <div className="actions">
        {extra}
        <button
          className={danger ? 'danger' : 'primary'}
          aria-disabled={isBusy}
          data-busy={isBusy}
          // The second half of a double tap was aimed at whatever opened this form.
          onClick={(event) => event.detail > 1 && event.preventDefault()}
        >
          {submitLabel}
        </button>
      </div>
    </form>
  );
}

// A browser resolves these two as steps in a path, even when they are percent-encoded.
function checkIds(data: FormData): void {
  for (const [name, value] of data) {
    if (name.endsWith('Id') && typeof value === 'string' && /^\.\.?$/.test(value.trim())) {
      throw new Error('An id cannot be “.” or “..”, since no browser could open its page.');
    }
  }
}

function labelOf(form: HTMLFormElement, field: string): string | undefined {
  const control = form.elements.namedItem(field) as Partial<HTMLInputElement> | null;
  return control?.labels?.[0]?.textContent.replace(' (optional)', '');
}
