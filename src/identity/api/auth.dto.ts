import { ApiProperty } from '@nestjs/swagger';
import { WriteResponse } from '../../platform/index.js';
import {
  IsNewPassword,
  IsPassword,
  IsUsername,
  NEW_PASSWORD,
  PASSWORD,
  USERNAME,
} from '../fields.js';

export class LogInBody {
  @ApiProperty(USERNAME) @IsUsername() username!: string;
  @ApiProperty(PASSWORD) @IsPassword() password!: string;
}

export class LogInResponse extends WriteResponse {
  @ApiProperty({ description: 'For the header "Authorization: Bearer TOKEN".' }) token!: string;
  @ApiProperty({ format: 'date-time' }) expiresAt!: string;
}

export class ChangePasswordBody {
  @ApiProperty(PASSWORD) @IsPassword() currentPassword!: string;
  @ApiProperty(NEW_PASSWORD) @IsNewPassword() newPassword!: string;
}

/** What a sign-in page may offer beside a password. */
export class SignInMethods {
  @ApiProperty({ type: String, nullable: true, description: "Where a provider's login starts." })
  providerUrl!: string | null;

  @ApiProperty({ description: 'Whether invitations and resets can be mailed.' })
  mailedLinks!: boolean;
}
