import { CannotGenerate } from '../fields/field.js';
import { scenarioSpec, type Subject } from './subject.js';

export function context(subject: Subject): void {
  const { draft, folder, kebab } = subject;
  if (subject.fields.length > 0) throw new CannotGenerate('A context has no fields.');
  const name = `${subject.name}Module`;
  const index = `${folder}/${kebab}/index.ts`;
  const module = subject.write(kebab, 'module', `@Module({})\nexport class ${name} {}`);
  draft.add(index, `export { ${name} } from '${draft.specifier(index, module)}';`);
  draft.register('imports', name, index, folder);
  subject.write(
    kebab,
    'module.spec',
    scenarioSpec(
      name,
      `imports: [${name}]`,
      'starts with all of its consumers ready',
      'expect(await scenario.get(Consumers).isReady()).toBe(true);',
    ),
  );
}
