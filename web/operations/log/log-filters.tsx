import type { ReactElement } from 'react';
import { useFilters } from '../../kit/api/address-state.js';
import { useAll } from '../../kit/api/reads.js';
import { Choice, Field } from '../../kit/controls/field.js';
import { Form, type Values } from '../../kit/controls/form.js';
import { fromLocalInput, toLocalInput } from '../../kit/display/format.js';

const NAMES = ['type', 'tag', 'correlationId', 'since', 'until'];

/** The filters in the address, under the names that the API gives them. */
export function useLogFilters(): Record<string, string[]> {
  const [filters] = useFilters();
  return Object.fromEntries(
    NAMES.filter((name) => filters.has(name)).map((name) => [name, filters.getAll(name)]),
  );
}

export function LogFilters(): ReactElement {
  const [filters, change] = useFilters();
  const known = useAll<{ type: string }>('/admin/events/types').data?.map(({ type }) => type) ?? [];
  const active = useLogFilters();
  const types = [...new Set([...filters.getAll('type'), ...known])].sort();
  const initial = (name: string): string => filters.get(name) ?? '';

  const apply = (values: Values): void =>
    change({
      type: values('type'),
      tag: values('tag').trim(),
      correlationId: values('correlationId').trim(),
      since: fromLocalInput(values('since')) ?? null,
      until: fromLocalInput(values('until')) ?? null,
    });
  const clear = Object.keys(active).length > 0 && (
    <button
      type="button"
      onClick={() => change(Object.fromEntries(NAMES.map((name) => [name, null])))}
    >
      Clear
    </button>
  );
  return (
    <Form submitLabel="Filter" submit={apply} extra={clear}>
      <div className="fields" key={JSON.stringify(active)}>
        <Choice
          label="Type"
          name="type"
          defaultValue={initial('type')}
          options={[['', 'Any type'], ...types.map((type) => [type, type] as const)]}
        />
        <Field label="Tag" name="tag" placeholder="name:value" defaultValue={initial('tag')} />
        <Field
          label="Correlation id"
          name="correlationId"
          defaultValue={initial('correlationId')}
        />
        {Object.entries({ since: 'Recorded from', until: 'Recorded before' }).map(
          ([name, label]) => (
            <Field
              key={name}
              label={label}
              name={name}
              type="datetime-local"
              step={1}
              defaultValue={toLocalInput(filters.get(name))}
            />
          ),
        )}
      </div>
    </Form>
  );
}
