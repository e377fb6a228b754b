import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import { TENANT_KEY } from '../kernel/tenancy.js';

/** At start-up, refuses a store whose events do not fit the option `tenancy`. */
@Injectable()
export class TenancyCheck {
  constructor(private readonly database: Database) {}

  async check(): Promise<void> {
    const { schema, options } = this.database;
    const hasTenant = (order: string): string =>
      `(SELECT metadata ? '${TENANT_KEY}' FROM ${schema}.events ORDER BY position ${order} LIMIT 1)`;
    const [{ adopted, first, last }] = (await this.database.query(
      `SELECT (SELECT name FROM ${schema}.tenants WHERE adopted) AS adopted,
              ${hasTenant('ASC')} AS first, ${hasTenant('DESC')} AS last`,
    )) as [{ adopted: string | null; first: boolean | null; last: boolean | null }];
    const store = `The store in schema "${options.schema}"`;
    if (!options.tenancy.isOn && (adopted !== null || first || last)) {
      throw new Error(`${store} has tenants, whose events this would mix. Set tenancy: true.`);
    }
    if (options.tenancy.isOn && adopted === null && first === false) {
      throw new Error(
        `${store} has events of no tenant. Stop its instances and run "tenants adopt NAME", or leave tenancy off.`,
      );
    }
    options.tenancy.adopted = adopted ?? undefined;
  }
}
