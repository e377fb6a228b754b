import { randomUUID } from 'node:crypto';
import {
  execute,
  parse,
  specifiedRules,
  subscribe,
  validate,
  type ExecutionArgs,
  type GraphQLError,
  type GraphQLSchema,
} from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import { runInContext, type MessageContext } from '../../event-sourcing/index.js';
import type { Principal } from '../access/principal.js';
import type { BoundedSocket } from './bounded-socket.js';
import { checkCost, depthRule, PARSE_OPTIONS } from './limits.js';
import { operationContext } from './loaders.js';

/** Puts an operation that came over a WebSocket through the checks that Apollo makes over HTTP. */
export function prepareOperation(
  schema: GraphQLSchema,
  { query, variables, operationName }: SubscribePayload,
  principal: Principal,
  socket: BoundedSocket,
): ExecutionArgs | readonly GraphQLError[] {
  const document = parse(query, PARSE_OPTIONS);
  const errors = validate(schema, document, [...specifiedRules, depthRule]);
  if (errors.length > 0) return errors;
  checkCost(schema, document, variables, operationName);
  const caller: MessageContext = { actor: principal.id, principal, correlationId: randomUUID() };
  const contextValue = { ...operationContext(), caller, socket };
  return { schema, document, operationName, variableValues: variables, contextValue };
}

function asCaller<Result>(run: (args: ExecutionArgs) => Result): (args: ExecutionArgs) => Result {
  return (args) =>
    runInContext((args.contextValue as { caller: MessageContext }).caller, () => run(args));
}

export const executeAsCaller = asCaller(execute);
export const subscribeAsCaller = asCaller(subscribe);
