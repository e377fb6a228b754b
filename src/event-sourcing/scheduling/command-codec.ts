import { commandTypeNamed, messageTypeOf } from '../bus/message-names.js';
import { checkFields } from '../events/upcasters.js';
import { TooLarge } from '../kernel/refusals.js';
import type { JsonObject, JsonValue } from '../events/event-record.js';
import type { EventData } from '../events/event-types.js';
import { fieldsToJson, fromJson, reviveInto, toJson } from '../events/json-codec.js';
import { LIMITS } from '../events/limits.js';
import { type PersonalField, personalFieldsOf } from '../events/personal-fields.js';

// Everything that a stored command holds of the application's data passes through this file.

export interface EncodedCommand {
  readonly name: string;
  readonly version: number;
  readonly payload: JsonObject;
  /** The fields of `payload` that are still in the clear, and must not be stored so. */
  readonly personal?: readonly PersonalField[];
}

/** Wrapped, so that a reply of `undefined` or `null` is still a JSON object. */
export type EncodedReply = { readonly value: JsonValue };

export function encodeCommand(command: object): EncodedCommand {
  const type = messageTypeOf(command.constructor);
  if (type?.kind !== 'command') {
    throw new TypeError(
      `${command.constructor.name} cannot be stored as a command, because it has no declared name. Mark it with @DomainCommand('some-name').`,
    );
  }
  const payload = fieldsToJson(command);
  const bytes = Buffer.byteLength(JSON.stringify(payload));
  if (bytes > LIMITS.eventBytes) {
    throw new TooLarge(
      `Command "${type.name}" has ${bytes} bytes; the limit is ${LIMITS.eventBytes}.`,
    );
  }
  return {
    name: type.name,
    version: type.version,
    payload,
    personal: personalFieldsOf(command, payload),
  };
}

/** Gives an instance of today's class, whatever name and version the command was stored with. */
export function decodeCommand({ name, version, payload }: EncodedCommand): object {
  const type = commandTypeNamed(name);
  if (!type || version > type.version) {
    throw new Error(`This release has no class for version ${version} of command "${name}".`);
  }
  const blank = Object.create(type.messageClass.prototype as object) as object;
  if (version === type.version) return reviveInto(blank, payload) as object;
  let data = fromJson(payload) as EventData;
  for (const upcast of type.upcasters.slice(version - 1)) {
    data = checkFields(upcast(data), 'An upcaster', name);
  }
  return Object.assign(blank, data);
}

export function encodeReply(reply: unknown): EncodedReply {
  return { value: toJson(reply, 'reply') };
}

export function decodeReply({ value }: EncodedReply): unknown {
  return fromJson(value);
}
