import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsOptional } from 'class-validator';
import { ID, IsId, Omittable } from '../../fields/index.js';
import { PageParams, type Role, ROLES, WriteResponse } from '../../platform/index.js';
import {
  IsNewPassword,
  IsRoles,
  IsSubject,
  IsUsername,
  NeededWithoutSubject,
  NEW_PASSWORD,
  SUBJECT,
  USERNAME,
} from '../fields.js';

export class RolesBody {
  @ApiProperty({ enum: ROLES, isArray: true, minItems: 1, uniqueItems: true })
  @IsRoles()
  roles!: Role[];
}

export class CreateAccountBody extends RolesBody {
  @ApiProperty({ ...USERNAME, example: 'ada', description: 'Unique in any letter case.' })
  @IsUsername()
  username!: string;

  @ApiPropertyOptional({ ...NEW_PASSWORD, description: 'Needed unless there is a subject.' })
  @NeededWithoutSubject()
  @IsNewPassword()
  password?: string;

  @ApiPropertyOptional(SUBJECT) @Omittable() @IsSubject() subject?: string;

  @ApiPropertyOptional({
    ...ID,
    nullable: true,
    description: 'Whose record the student role reaches.',
  })
  @IsOptional()
  @IsId()
  studentId?: string | null;
}

export class CreateAccountResponse extends WriteResponse {
  @ApiProperty(ID) accountId!: string;
}

export class ResetPasswordBody {
  @ApiProperty(NEW_PASSWORD) @IsNewPassword() password!: string;
}

/** Whom to link an account to. */
export class AccountLinkBody {
  @ApiProperty(SUBJECT) @IsSubject() subject!: string;
}

/** Whether an account is linked. */
export class AccountLinkView {
  @ApiProperty({ type: String, nullable: true, description: 'Null if it is not linked.' })
  issuer!: string | null;
}

export class ListAccountsParams extends PageParams {
  @ApiPropertyOptional({ ...USERNAME, description: 'The whole name, in any letter case.' })
  @Omittable()
  @IsUsername()
  username?: string;

  @ApiPropertyOptional(ID) @Omittable() @IsId() studentId?: string;
}
