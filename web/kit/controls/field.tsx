import {
  type InputHTMLAttributes,
  type ReactElement,
  type SelectHTMLAttributes,
  useId,
  useState,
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

/** When the chosen option goes away it asks again, where a browser would pick the first one. */
export function Choice(props: ChoiceProps): ReactElement {
  const { label, options, value, defaultValue, onChange, required, ...select } = props;
  const id = useId();
  const [own, setOwn] = useState(defaultValue ?? (required ? '' : options[0]?.[0]));
  const chosen = String(value ?? own ?? '');
  const isOffered = options.some(([one]) => one === chosen);
  const isGone = !isOffered && chosen !== '';
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select
        id={id}
        {...select}
        required={required || isGone}
        value={isOffered ? chosen : ''}
        onChange={(event) => {
          setOwn(event.target.value);
          onChange?.(event);
        }}
      >
        {!isOffered && <option value="">Choose…</option>}
        {options.map(([one, text]) => (
          <option key={one} value={one}>
            {text}
          </option>
        ))}
      </select>
      {isGone && <small role="status">What you chose is no longer there. Choose again.</small>}
    </div>
  );
}
