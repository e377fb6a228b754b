import { ApiProperty } from '@nestjs/swagger';
import type { JsonObject, Metadata } from '../../event-sourcing/index.js';
import { StudentView } from '../../students/index.js';
import { AccountView } from '../directory/account.view.js';

const OBJECT = { type: 'object', additionalProperties: true } as const;

export class HeldEventView {
  @ApiProperty({ type: 'integer' }) position!: number;
  @ApiProperty({ example: 'student.subscribed' }) type!: string;
  @ApiProperty() recordedAt!: Date;
  @ApiProperty({ type: Date, nullable: true }) occurredAt!: Date | null;
  @ApiProperty(OBJECT) data!: JsonObject;
  @ApiProperty(OBJECT) metadata!: Metadata;
}

export class PersonalDataView {
  @ApiProperty({ type: StudentView }) student!: StudentView;
  @ApiProperty({ type: 'array', items: OBJECT }) subscriptions!: object[];
  @ApiProperty({ type: 'array', items: OBJECT }) waitlist!: object[];
  @ApiProperty({ type: [AccountView] }) accounts!: AccountView[];
  @ApiProperty({
    type: [HeldEventView],
    description: 'Of the student and their accounts, oldest first.',
  })
  events!: HeldEventView[];
  @ApiProperty({
    type: String,
    nullable: true,
    description: 'The `after` for more events, if there are over 50,000.',
  })
  next!: string | null;
}
