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
