// Nest does not export the keys under which its decorators keep their arguments.
import type { ModuleMetadata } from '@nestjs/common';

type AnyClass = abstract new (...args: never[]) => object;

/** The properties of a class that carry `@Saga`. */
export function sagaPropertiesOf(sagaClass: object): readonly (string | symbol)[] {
  return (Reflect.getMetadata('__saga__', sagaClass) ?? []) as string[];
}

/** The classes given to `@EventsHandler`, if the class has it. */
export function eventsHandledBy(handlerClass: object): readonly AnyClass[] | undefined {
  return Reflect.getMetadata('__eventsHandler__', handlerClass) as AnyClass[] | undefined;
}

/** The class given to `@CommandHandler` or `@QueryHandler`, if the class has it. */
export function messageHandledBy(
  handlerClass: object,
  kind: 'command' | 'query',
): AnyClass | undefined {
  return Reflect.getMetadata(`__${kind}Handler__`, handlerClass) as AnyClass | undefined;
}

/** A handler in the shape of Nest's InstanceWrapper, as far as the buses look at one. */
export function wrapperOf<Wrapper>(instance: object): Wrapper {
  const wrapper = { metatype: instance.constructor, instance, isDependencyTreeStatic: () => true };
  return wrapper as Wrapper;
}

/** What `@Module` was given. */
export function moduleMetadataOf(moduleClass: object): ModuleMetadata {
  return {
    imports: Reflect.getMetadata('imports', moduleClass) as ModuleMetadata['imports'],
    providers: Reflect.getMetadata('providers', moduleClass) as ModuleMetadata['providers'],
  };
}

/** Nest's numbers for the parts of a request. */
const REQUEST_PARTS = { body: 3, query: 4 };

/** Whether a controller's method has a parameter for this part of the request. */
export function routeTakes(
  controllerClass: object,
  method: string,
  part: keyof typeof REQUEST_PARTS,
): boolean {
  const parameters = Reflect.getMetadata('__routeArguments__', controllerClass, method) as
    object | undefined;
  return Object.keys(parameters ?? {}).some((key) => key.startsWith(`${REQUEST_PARTS[part]}:`));
}
