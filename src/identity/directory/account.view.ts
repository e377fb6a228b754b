import { ApiProperty } from '@nestjs/swagger';
import { ID } from '../../fields/index.js';
import { type Role, ROLES } from '../../platform/index.js';
import { USERNAME } from '../fields.js';
import type { AccountRow } from './account-row.entity.js';

export class AccountView {
  @ApiProperty(ID) accountId!: string;
  @ApiProperty(USERNAME) username!: string;
  @ApiProperty({ enum: ROLES, isArray: true }) roles!: readonly Role[];
  @ApiProperty({ ...ID, nullable: true }) studentId!: string | null;
  @ApiProperty() disabled!: boolean;
}

export class CallerView {
  @ApiProperty({ description: "The `actor` in the metadata of the caller's events." })
  actor!: string;

  @ApiProperty({ ...ID, nullable: true, description: 'Null for the admin token.' })
  accountId!: string | null;

  @ApiProperty({ ...USERNAME, nullable: true }) username!: string | null;
  @ApiProperty({ enum: ROLES, isArray: true }) roles!: readonly Role[];
  @ApiProperty({ ...ID, nullable: true }) studentId!: string | null;
}

export function viewOf(row: AccountRow): AccountView {
  const { accountId, username, roles, studentId, disabled } = row;
  return { accountId, username, roles, studentId, disabled };
}
