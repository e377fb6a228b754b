import { isUtf8 } from 'node:buffer';
import { randomBytes } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { CommandBus } from '@nestjs/cqrs';
import { type CliCall, CliCommand } from '../../event-sourcing/index.js';
import { type Role, ROLES } from '../../platform/index.js';
import { CreateAccount } from './create-account.command.js';

const MAX_FILE_BYTES = 8192;

interface Options {
  role?: Role[];
  student?: string;
  passwordFile?: string;
}

// A password is never an argument, which other users of the machine and the shell's history see.
@CliCommand({
  name: 'accounts create',
  description: 'Make an account, and print its generated password',
  arguments: ['<username>'],
  options: [
    {
      flags: '--role <role>',
      description: `${ROLES.join(', ')}; repeat it for several`,
      repeatable: true,
    },
    { flags: '--student <id>', description: 'the student whose record the account reaches' },
    {
      flags: '--password-file <file>',
      description: "take the password from the file's first line",
    },
  ],
})
export class CreateAccountCli {
  constructor(private readonly commands: CommandBus) {}

  async run(call: CliCall): Promise<{ accountId: string; password?: string }> {
    const { role = [], student, passwordFile } = call.options as Options;
    const given =
      passwordFile === undefined ? undefined : await firstLineOf(resolve(call.cwd, passwordFile));
    const password = given ?? randomBytes(18).toString('base64url');
    const command = new CreateAccount(call.args[0] ?? '', password, role, student);
    const { accountId } = await this.commands.execute(command);

    call.say(`Created account ${accountId}.`);
    if (given !== undefined) return { accountId };
    if (!call.json) call.say(`Password, shown only this once: ${password}`);
    return { accountId, password };
  }
}

async function firstLineOf(path: string): Promise<string> {
  const file = await stat(path);
  if (!file.isFile() || file.size > MAX_FILE_BYTES) {
    throw new Error(`${path} must be a plain file of up to ${MAX_FILE_BYTES} bytes.`);
  }
  const bytes = await readFile(path);
  if (!isUtf8(bytes)) throw new Error(`${path} is not UTF-8 text. Save it again as UTF-8.`);
  return new TextDecoder().decode(bytes).split(/\r\n?|\n/)[0] ?? '';
}
