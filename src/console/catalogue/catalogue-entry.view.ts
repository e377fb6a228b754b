import { ApiProperty } from '@nestjs/swagger';
import { CourseView } from '../../courses/index.js';
import { SeatsView } from '../../subscriptions/index.js';

export class CatalogueEntryView extends CourseView {
  @ApiProperty() seats!: SeatsView;
}
