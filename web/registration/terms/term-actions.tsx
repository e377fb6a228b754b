import { Plus } from 'lucide-react';
import { type ReactElement, useId } from 'react';
import { useNavigate } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { post } from '../../kit/api/request.js';
import { Action } from '../../kit/controls/action.js';
import { Edit } from '../../kit/controls/edit.js';
import { Field } from '../../kit/controls/field.js';
import { numberIn, type Values, withoutEmpty } from '../../kit/controls/form.js';
import { OWN_ZONE } from '../../kit/display/format.js';
import { DATES, describeDates, fromZonedInput, type Term, toZonedInput } from './term.js';

export function NewTerm(): ReactElement {
  const navigate = useNavigate();
  const define = async (values: Values): Promise<void> => {
    const termId = values('termId').trim();
    await post('/terms', withoutEmpty({ termId, ...termIn(values) }));
    await navigate(path`/terms/${termId}`);
  };
  return (
    <Action
      primary
      label={
        <>
          <Plus /> New term
        </>
      }
      ask={{ title: 'New term', confirm: 'Add term' }}
      run={define}
      done={(_, values) => `The term ${values('name').trim()} was added.`}
    >
      <Field
        label="Term id"
        name="termId"
        hint="Courses name their term by it, as in 2027-spring."
        required
      />
      <TermFields />
    </Action>
  );
}

export function EditTerm({ term: { termId, name } }: { term: Term }): ReactElement {
  return (
    <Edit<Term>
      label="Edit"
      title={`Edit ${name}`}
      address={path`/terms/${termId}`}
      fields={(term) => <TermFields term={term} />}
      bodyOf={termIn}
      describe={(term) => ({ Name: term.name, ...describeTerm(term) })}
      done={(_, values) =>
        `The changes to ${values('name').trim()} were saved. Its deadlines follow them.`
      }
    />
  );
}

/** A term's zone, dates and limit in words, by label. */
export function describeTerm(term: Term): Record<string, string> {
  return {
    ...describeDates(term),
    'Credit limit': String(term.maxCredits ?? ''),
    'Time zone': term.timeZone,
  };
}

function TermFields({ term }: { term?: Term }): ReactElement {
  const zones = useId();
  return (
    <>
      <Field label="Name" name="name" defaultValue={term?.name} required />
      <Field
        label="Time zone"
        name="timeZone"
        list={zones}
        autoComplete="off"
        hint="The times below are on its clock. Each may be left empty."
        defaultValue={term?.timeZone ?? OWN_ZONE}
        required
      />
      <datalist id={zones}>
        {Intl.supportedValuesOf('timeZone').map((zone) => (
          <option key={zone} value={zone} />
        ))}
      </datalist>
      <div className="fields">
        {DATES.map(([name, label]) => (
          <Field
            key={name}
            label={label}
            name={name}
            type="datetime-local"
            defaultValue={toZonedInput(term?.[name], term?.timeZone)}
          />
        ))}
        <CreditLimitField maxCredits={term?.maxCredits} />
      </div>
    </>
  );
}

function termIn(values: Values): Record<string, unknown> {
  const timeZone = values('timeZone').trim();
  return {
    name: values('name').trim(),
    timeZone,
    ...Object.fromEntries(DATES.map(([name]) => [name, fromZonedInput(values(name), timeZone)])),
    maxCredits: numberIn(values('maxCredits')),
  };
}

/** The credit limit of a term, or of one student in it. */
export function CreditLimitField({ maxCredits }: { maxCredits?: number | null }): ReactElement {
  return (
    <Field
      label="Credit limit"
      name="maxCredits"
      type="number"
      min={0}
      step="any"
      defaultValue={maxCredits ?? ''}
    />
  );
}
