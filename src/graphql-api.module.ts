import { Module } from '@nestjs/common';
import { CoursesResolver, TermsResolver } from './courses/graphql.js';
import { HistoryResolver } from './history/graphql.js';
import { CallerResolver, StudentLoginResolver } from './identity/graphql.js';
import { GraphqlEndpointModule } from './platform/graphql/index.js';
import { HoldsResolver, StudentsResolver } from './students/graphql.js';
import { SUBSCRIPTIONS_RESOLVERS } from './subscriptions/graphql.js';

/** Only `serve` loads this file, and with it Apollo and each context's `graphql.ts`. */
@Module({
  imports: [GraphqlEndpointModule],
  providers: [
    CallerResolver,
    CoursesResolver,
    HistoryResolver,
    HoldsResolver,
    StudentLoginResolver,
    StudentsResolver,
    TermsResolver,
    ...SUBSCRIPTIONS_RESOLVERS,
  ],
})
export class GraphqlApiModule {}
