import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { spawnCli } from '../support/cli.js';
import { createProject, createWorkshop, node, REPOSITORY } from './fixtures/scratch-project.js';

const { outer, folder } = createWorkshop();
afterAll(() => rmSync(outer, { recursive: true, force: true }));

let count = 0;
const scratch = (manifest: object = { type: 'module' }) =>
  createProject(join(folder, `project-${++count}`), manifest);

const HOW = 'how:union:card+last4=string+expires=nullable:date,bank-transfer+fee=Money,cash';
const EVERY_TYPE = `accountId:tag:AccountId payerIds:tag:list:string sum:Money at:date cents:bigint urgent:boolean map:number? notes:list:nullable:string status:enum:open,closed ${HOW}`;

const EVERY_KIND = [
  'context Bank',
  'value-object bank/AccountId',
  'value-object bank/Money amount:number currency:enum:EUR,USD',
  `value-object bank/Payment ${HOW} parts:Money[]`,
  'value-object bank/Ranks value:list:bigint',
  `event bank/PaymentMade ${EVERY_TYPE}`,
  `command bank/MakePayment ${EVERY_TYPE}`,
  'fold bank/last-payment on:PaymentMade',
  'aggregate bank/Account accountId:AccountId owner:string first:nullable:Payment',
  'projector bank/Payments on:PaymentMade sum:Money status:enum:open,closed',
  'query bank/GetPayment from:Payments accountId:AccountId',
  'handler bank/Receipts on:PaymentMade',
  'saga bank/Repeat on:PaymentMade sends:MakePayment',
];

const BARE = [
  'event Pinged',
  'fold Mood',
  'aggregate Cart',
  'value-object Email',
  'query ListOrders',
  'saga Refund',
];

describe('generated code', () => {
  const esm = createProject(join(folder, 'esm'), { type: 'module' });
  const commonJs = createProject(join(folder, 'commonjs'), { type: 'commonjs' });

  beforeAll(async () => {
    for (const line of EVERY_KIND) await esm.generate(line);
    for (const line of BARE) await commonJs.generate(line);
    const compilerOptions = { rootDir: '.', noUnusedLocals: true, noUnusedParameters: true };
    const tsconfig = {
      extends: join(REPOSITORY, 'tsconfig.json'),
      compilerOptions,
      include: ['esm', 'commonjs'],
    };
    writeFileSync(join(folder, 'tsconfig.build.json'), JSON.stringify(tsconfig));
    const lint = readFileSync(join(REPOSITORY, 'eslint.config.js'), 'utf8');
    writeFileSync(
      join(folder, 'eslint.config.mjs'),
      lint.replace("'src/**/*.ts'", "'*/src/**/*.ts'"),
    );
  });

  it('is registered in the nearest module', () => {
    expect(esm.read('src/app.module.ts')).toContain('imports: [BankModule]');
    expect(esm.read('src/bank/bank.module.ts').replaceAll(/\s/g, '')).toMatch(
      /providers:\[MakePaymentHandler,PaymentsProjector,GetPaymentHandler,ReceiptsHandler,RepeatSaga,?\]/,
    );
    expect(commonJs.read('src/app.module.ts')).toContain("from './refund/refund.saga';");
  });

  it('lints', async () => {
    expect(await node(folder, 'node_modules/eslint/bin/eslint.js', 'esm', 'commonjs')).toBe('');
  }, 180_000);

  it('compiles and passes its specs, as ESM and as CommonJS', async () => {
    expect(await node(folder, 'node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json')).toBe(
      '',
    );
    for (const [project, tests] of [
      [esm, 18],
      [commonJs, 14],
    ] as const) {
      const report = await node(folder, 'test/generators/fixtures/run-specs.js', project.root);
      expect(report).toMatch(new RegExp(`# pass ${tests}\n# fail 0\n# cancelled 0`));
    }
  }, 240_000);
});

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

  it('gives the same files from the command line, with no database, and from nest generate', async () => {
    const [one, other] = [scratch(), scratch()];
    const fields = ['accountId:id', 'status:enum:open,closed', 'how:union:card+last4=string,cash'];
    const run = (...flags: string[]) =>
      spawnCli(['generate', 'command', 'bank/OpenAccount', ...fields, ...flags], { cwd: one.root })
        .exited;

    expect(await run('--dry-run', '--no-spec', '--json')).toMatchObject({
      code: 0,
      stdout: expect.not.stringContaining('spec'),
    });
    expect(await run()).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('UPDATE src/app.module.ts'),
    });
    expect(JSON.parse((await run('--json')).stdout).error.code).toBe('cannot_generate');
    const nest = await node(
      other.root,
      'node_modules/@nestjs/cli/bin/nest.js',
      'g',
      '-c',
      'rollbook',
      'command',
      'bank/OpenAccount',
      fields.join('/'),
    );
    expect(nest).not.toContain('FAILED');
    expect(other.contents()).toEqual(one.contents());
    expect(() => one.read('data')).toThrow('ENOENT');
  });
});
