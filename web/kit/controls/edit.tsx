import type { ReactElement, ReactNode } from 'react';
import { RequestFailed } from '../api/problem.js';
import { readVersion, request } from '../api/request.js';
import { Button, type ButtonProps } from './action.js';
import { ask } from './dialog.js';
import type { Values } from './form.js';

interface EditProps<Item, Answer> extends ButtonProps {
  title: string;
  /** Where the record is read and patched. */
  address: string;
  /** Where the change is posted, if it has a route of its own. */
  postTo?: string;
  fields: (record: Item) => ReactNode;
  /** All that the form says, under the API's names. */
  bodyOf: (values: Values, record: Item) => Record<string, unknown>;
  /** The record in words, by label, to tell what someone else has changed. */
  describe: (record: Item) => Record<string, string>;
  done: (answer: Answer, values: Values) => string;
}

/** Edits a record in a dialog. It sends only what was changed, and only to the version it read. */
export function Edit<Item, Answer = unknown>(props: EditProps<Item, Answer>): ReactElement {
  const { title, address, postTo, fields, bodyOf, describe, done, ...button } = props;

  const open = async (): Promise<void> => {
    let known = await readVersion<Item>(address);
    const opened = known.record;

    const save = async (body: object, mayRepeat: boolean): Promise<Answer> => {
      try {
        const method = postTo ? 'POST' : 'PATCH';
        return await request<Answer>(postTo ?? address, { method, body, ifMatch: known.tag });
      } catch (error) {
        if (!(error instanceof RequestFailed && error.status === 412)) throw error;
        const before = describe(known.record);
        known = await readVersion<Item>(address);
        const news = Object.entries(changed(before, describe(known.record)));
        // The version also moves with changes that this form does not show.
        if (news.length === 0 && mayRepeat) return save(body, false);
        if (news.length === 0) throw error;
        const list = news.map(([label, text]) => `${label} is now ${text || 'empty'}.`).join(' ');
        throw new Error(
          `Someone else changed this while you were editing, so nothing was saved. ${list} Save again to change only the fields that you edited.`,
          { cause: error },
        );
      }
    };
    const submit = async (values: Values, initial: Values): Promise<string> => {
      const body = changed(bodyOf(initial, opened), bodyOf(values, opened));
      if (Object.keys(body).length === 0) return 'Nothing was changed.';
      return done(await save(body, true), values);
    };
    ask({ title, confirm: 'Save', content: fields(opened), submit });
  };
  return <Button {...button} press={open} />;
}

function changed<T>(before: Record<string, T>, after: Record<string, T>): Record<string, T> {
  return Object.fromEntries(
    Object.entries(after).filter(
      ([name, value]) => JSON.stringify(value) !== JSON.stringify(before[name]),
    ),
  );
}
