import { ApiProperty } from '@nestjs/swagger';

/** What every write answers, after its commit. */
export class WriteResponse {
  @ApiProperty({ type: 'integer', description: "The position of the write's last event." })
  position!: number;
}
