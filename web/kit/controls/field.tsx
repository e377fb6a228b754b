import {
  type InputHTMLAttributes,
  type ReactElement,
  type SelectHTMLAttributes,
  useId,
} from 'react';

type FieldProps = InputHTMLAttributes<HTMLInputElement> & { label: string; hint?: string };

export function Field({ label, hint, ...input }: FieldProps): ReactElement {
  const id = useId();
  const control = <input id={id} aria-describedby={hint && `${id}hint`} {...input} />;
  return (
    <div className={input.type === 'checkbox' ? 'field check' : 'field'}>
      <label htmlFor={id}>{label}</label>
      {control}
      {hint && <small id={`${id}hint`}>{hint}</small>}
    </div>
  );
}

type ChoiceProps = SelectHTMLAttributes<HTMLSelectElement> & {
  label: string;
  /** Pairs of value and label. */
  options: readonly (readonly [string, string])[];
};

export function Choice({ label, options, ...select }: ChoiceProps): ReactElement {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} {...select}>
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}
