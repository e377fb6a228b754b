import { CliCommand, type CliCall } from '../../event-sourcing/index.js';
import { Settings } from '../settings/settings.js';
import { AdminToken } from './admin-token.js';

@CliCommand({ name: 'token', description: 'Make a new admin token; the old one stops working' })
export class TokenCli {
  constructor(
    private readonly adminToken: AdminToken,
    private readonly settings: Settings,
  ) {}

  async run(call: CliCall): Promise<{ token: string }> {
    const token = await this.adminToken.replace();
    if (!call.json) call.say(token);
    if (this.settings.adminToken) {
      call.stderr.write('ADMIN_TOKEN is set: the new token works only on instances without it.\n');
    }
    return { token };
  }
}
