import { ApiProperty } from '@nestjs/swagger';
import { IsString } from 'class-validator';

export class MigrationResponse {
  @ApiProperty() name!: string;
  @ApiProperty() applied!: boolean;
  @ApiProperty() sql!: string;
}

export class PlanResponse {
  @ApiProperty({ type: [String] }) sql!: string[];
}

export class MigrationPlanResponse extends PlanResponse {
  @ApiProperty({ type: [String] }) migrations!: string[];
}

export class DropBody {
  @ApiProperty({ description: 'The name of the PostgreSQL schema that holds the store.' })
  @IsString()
  confirm!: string;
}
