import type { ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { ApolloDriver, type ApolloDriverConfig } from '@nestjs/apollo';
import { Module, type NestModule } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { GraphQLModule } from '@nestjs/graphql';
import type { Express } from 'express';
import { OperationTypeNode } from 'graphql';
import { Authenticator } from '../access/authenticator.js';
import { invalid } from '../http/refuse.js';
import { formatError, refusalOf } from './errors.js';
import { explorer } from './explorer.js';
import { checkKeyedMutation } from './keyed-mutation.js';
import { checkCost, depthRule, PARSE_OPTIONS } from './limits.js';
import { operationContext } from './loaders.js';
import { answerRefusal, runAsCaller } from './run-as-caller.js';
import { SocketEndpoint } from './socket-endpoint.js';

const checkOperation: ApolloServerPlugin = {
  requestDidStart: () =>
    Promise.resolve({
      didResolveOperation: ({ schema, document, operation, request }) => {
        if (operation?.operation === OperationTypeNode.SUBSCRIPTION) {
          throw refusalOf(invalid('query', 'is a subscription: send it over a WebSocket'));
        }
        checkKeyedMutation(document, operation);
        // A validation rule cannot do this: it never sees the variables, and its verdict is cached.
        checkCost(schema, document, request.variables, request.operationName);
        return Promise.resolve();
      },
    }),
};

/** Serves the application's resolvers at /graphql, over HTTP and WebSocket. */
@Module({
  imports: [
    GraphQLModule.forRootAsync<ApolloDriverConfig>({
      driver: ApolloDriver,
      useFactory: () => ({
        autoSchemaFile: true,
        sortSchema: true,
        introspection: true,
        graphiql: false,
        persistedQueries: false,
        includeStacktraceInErrorResponses: false,
        autoTransformHttpErrors: false,
        parseOptions: PARSE_OPTIONS,
        validationRules: [depthRule],
        context: operationContext,
        formatError: (_formatted, error) => formatError(error),
        plugins: [
          checkOperation,
          ApolloServerPluginCacheControlDisabled(),
          // Otherwise an APOLLO_KEY in the environment would send operations to a third party.
          ApolloServerPluginUsageReportingDisabled(),
          ApolloServerPluginSchemaReportingDisabled(),
        ],
      }),
    }),
  ],
  providers: [SocketEndpoint],
})
export class GraphqlEndpointModule implements NestModule {
  constructor(
    private readonly adapterHost: HttpAdapterHost,
    private readonly authenticator: Authenticator,
  ) {}

  // Nest's own middleware would answer errors through the filter, as problems.
  configure(): void {
    const express = this.adapterHost.httpAdapter.getInstance<Express>();
    express.use('/graphql', explorer, runAsCaller(this.authenticator), answerRefusal);
  }
}
