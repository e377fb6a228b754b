import { Query } from '@nestjs/cqrs';
import { DomainQuery } from '../../event-sourcing/index.js';
import type { CallerView } from './account.view.js';

@DomainQuery('get-caller')
export class GetCaller extends Query<CallerView> {}
