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
