import type { TagValue } from '../../events/tags.js';
import { familyOf } from './aggregate-families.js';
import {
  type Aggregate,
  aggregateExists,
  type AggregateClass,
  AggregateNotFound,
  blankAggregate,
} from './aggregate.js';
import { progressOf } from './model-progress.js';

/** How a command finds the aggregate whose method handles it. */
export interface AggregateCommandOptions<Command> {
  /** The field that holds the aggregate's id, or a function that gives it. */
  readonly id: (keyof Command & string) | ((command: Command) => TagValue);
  /** `true`: it must not exist yet. `if-missing`: it may. Default: it must exist. */
  readonly creates?: boolean | 'if-missing';
}

interface CommandMethod extends AggregateCommandOptions<Record<string, TagValue | undefined>> {
  readonly commandClass: abstract new (...args: never[]) => object;
  readonly method: string | symbol;
  readonly owner: AggregateClass;
}

const METHODS = Symbol('rollbook.aggregate-commands');

/** Those of a class and its ancestors, the nearest first. */
function methodsOn(type: object): readonly CommandMethod[] {
  return (Reflect.getMetadata(METHODS, type) ?? []) as CommandMethod[];
}

export function declareCommandMethod(declared: CommandMethod): void {
  const { owner, commandClass } = declared;
  const earlier = methodsOn(owner);
  if (earlier.some((one) => one.owner === owner && one.commandClass === commandClass)) {
    throw new Error(`${owner.name} has two methods for ${commandClass.name}. Keep one.`);
  }
  Reflect.defineMetadata(METHODS, [declared, ...earlier], owner);
}

/** The methods of an aggregate class, and then those of its subtypes. */
export function commandMethodsOf(type: AggregateClass): CommandMethod[] {
  const below = familyOf(type).subtypes.filter((one) => one.type.prototype instanceof type);
  return [type, ...below.map((one) => one.type)].flatMap(methodsOn);
}

/** One command on its way to a method of its aggregate, in an application or in a play. */
export class AggregateCommand {
  readonly id: TagValue;
  /** What to load it as: any member of the family may have taken the id. */
  readonly root: AggregateClass;
  private readonly declared: CommandMethod;

  constructor(
    private readonly type: AggregateClass,
    private readonly command: object,
  ) {
    const { name } = command.constructor;
    const declared = commandMethodsOf(type).find((one) => this.isItsMethod(one));
    if (!declared) {
      throw new TypeError(
        `${name} is not an event, and no method of ${type.name} handles it. Mark one with @HandlesCommand(${name}, { id }), or use a Scenario.`,
      );
    }
    const fields = command as Record<string, TagValue | undefined>;
    const id = typeof declared.id === 'function' ? declared.id(fields) : fields[declared.id];
    if (id === undefined || id === null) {
      throw new TypeError(`${name} has no id for ${type.name}. Check "id" in @HandlesCommand.`);
    }
    this.id = id;
    this.root = familyOf(type).root as AggregateClass;
    this.declared = declared;
  }

  /** The aggregate to call: the one that was found, or a new one. */
  target(found: Aggregate<TagValue> | undefined): Aggregate<TagValue> {
    const { creates, owner } = this.declared;
    if (found && creates === true) throw aggregateExists(this.type, this.id);
    if (!found && !creates) throw new AggregateNotFound(this.type, this.id);
    const newType = owner.prototype instanceof this.type ? owner : this.type;
    return found ?? (blankAggregate(newType, this.id) as Aggregate<TagValue>);
  }

  /** Gives what the method returns, which may be a promise. */
  call(aggregate: Aggregate<TagValue>): unknown {
    const own = methodsOn(aggregate.constructor).find((one) => this.isItsMethod(one));
    if (!own || !(aggregate instanceof this.type)) throw new AggregateNotFound(this.type, this.id);
    const now = progressOf(aggregate).clock?.now() ?? new Date();
    const method = Reflect.get(aggregate, own.method) as (...args: object[]) => unknown;
    return method.call(aggregate, this.command, { now });
  }

  /** A reply is merged into the result of the save, so only named fields survive. */
  replyOf(returned: unknown): object | undefined {
    if (returned === undefined) return undefined;
    if (Object.prototype.toString.call(returned) === '[object Object]') return returned as object;
    throw new TypeError(
      `${this.type.name}.${String(this.declared.method)} must return nothing, or an object with the fields of its reply.`,
    );
  }

  private isItsMethod({ commandClass }: CommandMethod): boolean {
    return commandClass === this.command.constructor;
  }
}
