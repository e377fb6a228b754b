// An entry of its own, so that only `serve` pays for loading GraphQL.
export { Id, Optional } from './arguments.js';
export { enumOf } from './enum-of.js';
export { GraphqlEndpointModule } from './graphql-endpoint.module.js';
export { Loaders, WithLoaders } from './loaders.js';
export { PageArgs, PageOf, SearchArgs } from './paging.js';
export { Position, WriteResult } from './write-result.js';
