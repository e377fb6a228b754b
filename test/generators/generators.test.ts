import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { createProject, createWorkshop } from './fixtures/scratch-project.js';

const { outer, folder } = createWorkshop();
afterAll(() => rmSync(outer, { recursive: true, force: true }));

let count = 0;
const scratch = (manifest: object = { type: 'module' }) =>
  createProject(join(folder, `project-${++count}`), manifest);

describe('generating', () => {
  it('never overwrites without --force, and then registers nothing twice', async () => {
    const project = scratch();
    await project.generate('command OpenAccount accountId:id');
    project.write('src/open-account/open-account.spec.ts', '// mine');
    rmSync(join(project.root, 'src/open-account/open-account.command.ts'));
    const before = project.contents();

    await expect(project.generate('command OpenAccount accountId:id')).rejects.toThrow('--force');
    expect(project.contents()).toEqual(before);
    await project.generate('command OpenAccount accountId:id', { force: true });
    expect(project.read('src/open-account/open-account.spec.ts')).toContain('new AccountOpened(');
    expect(project.read('src/app.module.ts')).toBe(before['src/app.module.ts']);
  });

  it.each([
    ['widget A', 'There is no generator "widget"'],
    ['event ../Outside', 'folders under src'],
    ['event 1st', 'must start with a letter'],
    ['event Module', 'needs the name Module'],
    ['event AppModule', 'already has a class'],
    ['event A amount', '"amount" is not a field'],
    ['event A amount:int', '"int" is not a type'],
    ['event A class:string', 'is reserved'],
    ['event A a:string a:date', 'given twice'],
    ['event A a:tag:date', 'The tag "a" must be'],
    ["event A a:enum:it's", 'must be letters'],
    ['event A a:union:b+kind=string', 'names the variant'],
    ['event A a:Money', 'Generate it first'],
    ['fold A on:AppModule', 'is not a @DomainEvent'],
    ['context A a:string', 'has no fields'],
  ])('refuses "%s" and writes nothing', async (line, message) => {
    const project = scratch();
    const before = project.contents();
    await expect(project.generate(line)).rejects.toThrow(message);
    expect(project.contents()).toEqual(before);
  });

  it('refuses a command that lacks a field of its event, and a module that it cannot edit', async () => {
    const project = scratch();
    await project.generate('event AccountOpened owner:string');
    await expect(project.generate('command OpenAccount')).rejects.toThrow(
      'needs the field "owner: string"',
    );
    project.write('src/app.module.ts', '@Module({ providers: ALL })\nexport class AppModule {}');
    await expect(project.generate('handler Mail')).rejects.toThrow('--skip-import');
    await expect(project.generate('handler Mail', { skipImport: true })).resolves.toHaveLength(4);
  });

  it.each([
    ['dependencies', 'rollbook'],
    ['dependencies', 'rollbook-toolkit'],
    ['devDependencies', 'rollbook-toolkit'],
  ])('imports from the package that is installed: %s has %s', async (list, name) => {
    const project = scratch({ [list]: { [name]: '*' } });
    await project.generate('event shows/ShowMoved');
    const path = 'src/shows/events/show-moved.event';
    expect(project.read(`${path}.ts`)).toContain(`from '${name}'`);
    expect(project.read(`${path}.spec.ts`)).toContain(`from '${name}/testing'`);
  });

  it("imports from the toolkit's index inside this package", async () => {
    const project = scratch({ name: 'rollbook', type: 'module' });
    await project.generate('event courses/CourseMoved');
    expect(project.read('src/courses/events/course-moved.event.ts')).toContain(
      "from '../../event-sourcing/index.js'",
    );
    expect(project.read('src/courses/events/course-moved.event.spec.ts')).toContain(
      "from '../../event-sourcing/testing/index.js'",
    );
  });
});
