import type { ReactElement, ReactNode } from 'react';
import type { Page, Read } from '../api/reads.js';
import { Pager } from '../controls/pager.js';
import { Loaded } from './states.js';

export interface Column<Row> {
  readonly title: string;
  readonly cell: (row: Row) => ReactNode;
  /** `main` names the row. On a phone, where a row is a card, all but it and `actions` get labels. */
  readonly kind?: 'main' | 'number' | 'actions';
}

interface TableProps<Row> {
  label: string;
  columns: readonly Column<Row>[];
  keyOf: (row: Row) => string | number;
  empty: ReactNode;
}

export function Table<Row>(props: TableProps<Row> & { rows: readonly Row[] }): ReactNode {
  const { label, columns, rows, keyOf, empty } = props;
  if (rows.length === 0) return empty;
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {columns.map(({ title, kind }) => (
            <th key={title} scope="col" className={kind && `${kind}-cell`}>
              <span className={kind === 'actions' ? 'unseen' : undefined}>{title}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)}>
            {columns.map(({ title, kind, cell }) => (
              <td key={title} className={kind && `${kind}-cell`} data-label={title}>
                <div>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function PagedTable<Row>(props: TableProps<Row> & { read: Read<Page<Row>> }): ReactElement {
  const { read, ...table } = props;
  return (
    <Loaded read={read}>
      {({ items, next }) => (
        <div aria-busy={read.isPlaceholderData}>
          <Table {...table} rows={items} />
          <Pager
            next={next}
            isEmpty={items.length === 0 && next === null && !read.isPlaceholderData}
          />
        </div>
      )}
    </Loaded>
  );
}
