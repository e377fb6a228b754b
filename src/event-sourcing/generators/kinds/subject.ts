import { camelCase, kebabCase, noCase, pascalCase } from 'change-case';
import { membersOf, objectOf, sampleOf, shapeOf, typeOf } from '../fields/field-code.js';
import { CannotGenerate, type Field, type FieldType } from '../fields/field.js';
import type { Draft } from '../project/draft.js';
import { valueContent } from '../project/read-class.js';

/** The words that name other classes, as in `on:AccountOpened`. */
export type Links = Readonly<Partial<Record<'on' | 'emits' | 'sends' | 'from', string>>>;

/** A class that generated code constructs. */
export interface Message {
  readonly name: string;
  readonly fields: readonly Field[];
}

const MOST_VALUES_IN_A_FIELD = 200;

/** The thing to generate: its names, its place and its fields. */
export class Subject implements Message {
  readonly name: string;
  readonly camel: string;
  readonly kebab: string;
  readonly words: string;

  constructor(
    readonly draft: Draft,
    readonly folder: string,
    name: string,
    readonly fields: readonly Field[],
    readonly links: Links = {},
  ) {
    this.name = /^[A-Z][A-Za-z\d]*$/.test(name)
      ? name
      : pascalCase(name, { mergeAmbiguousCharacters: true });
    this.camel = camelCase(name, { mergeAmbiguousCharacters: true });
    this.kebab = kebabCase(name);
    this.words = noCase(name);
    // This finds the value objects among the fields, so that they are imported.
    for (const field of fields) this.sample(field);
  }

  /** Something else that this needs, in the same context. */
  beside(name: string, fields: readonly Field[], links?: Links): Subject {
    return new Subject(this.draft, this.folder, name, fields, links);
  }

  /** Adds `<folder>/<kebab>.<role>.ts` to the context, and gives its path. */
  write(folder: string, role: string, body: string): string {
    const path = `${this.folder}/${folder}/${this.kebab}.${role}.ts`;
    this.draft.add(path, body);
    return path;
  }

  provide(name: string, path: string): void {
    this.draft.register('providers', name, path, this.folder);
  }

  sample(field: Field): string {
    let lookUps = 0;
    return sampleOf(field, (name): FieldType => {
      const found = this.draft.findClass(name, this.folder);
      const content = found && valueContent(found);
      if (!content) {
        throw new CannotGenerate(
          `The type ${name} of "${field.name}" is not a value object of this project. Generate it first: rollbook generate value-object ${name} ...`,
        );
      }
      if (++lookUps > MOST_VALUES_IN_A_FIELD)
        throw new CannotGenerate(`The value object ${name} holds itself.`);
      return content;
    });
  }

  /** `new Message(...)`, with samples. */
  sampleOf({ name, fields }: Message): string {
    return `new ${name}(${fields.map((field) => this.sample(field)).join(', ')})`;
  }

  /** `{ name: sample, ... }`. */
  sampleFields(fields: readonly Field[]): string {
    return objectOf(fields.map((field) => `${field.name}: ${this.sample(field)}`));
  }
}

/** Throws unless `source` has each of `needed`, by name and type. */
export function assertHas(source: Message, needed: Message): void {
  for (const { name, type } of needed.fields) {
    if (source.fields.some((one) => one.name === name && typeOf(one.type) === typeOf(type)))
      continue;
    throw new CannotGenerate(
      `${needed.name} needs the field "${name}: ${typeOf(type)}", which ${source.name} does not have.`,
    );
  }
}

/** `new Target(variable.a, variable.b)`. */
export function constructFrom(source: Message, variable: string, target: Message): string {
  assertHas(source, target);
  return `new ${target.name}(${target.fields.map(({ name }) => `${variable}.${name}`).join(', ')})`;
}

export function copyOf(variable: string, fields: readonly Field[]): string {
  return objectOf(fields.map(({ name }) => `${name}: ${variable}.${name}`));
}

export function interfaceOf(name: string, fields: readonly Field[]): string {
  return `export interface ${name} {\n${membersOf(fields)
    .map((member) => `  ${member};\n`)
    .join('')}}`;
}

/** The body of a command's or a query's class. */
export function validatedBody(fields: readonly Field[]): string {
  if (fields.length === 0) return '{}';
  const properties = fields.map(
    ({ name, type }) => `  @IsValue(${shapeOf(type)})\n  readonly ${name}: ${typeOf(type)};\n`,
  );
  return `{
${properties.join('\n')}
  constructor(${fields.map(({ name, type }) => `${name}: ${typeOf(type)}`).join(', ')}) {
    super();
${fields.map(({ name }) => `    this.${name} = ${name};\n`).join('')}  }
}`;
}

/** A spec with one test, on a started application. */
export function scenarioSpec(
  title: string,
  options: string,
  behaviour: string,
  test: string,
): string {
  return `
describe('${title}', () => {
  let scenario: Scenario;

  beforeAll(async () => {
    scenario = await Scenario.start({ ${options}, eventSourcing: { strict: true } });
  }, 60_000);
  afterAll(() => scenario.close());

  it('${behaviour}', async () => {
    ${test}
  });
});`;
}
