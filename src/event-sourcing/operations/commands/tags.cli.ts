import { type CliCall, CliCommand, type CliRunnable } from '../cli/cli-command.js';
import { LateTags, type LateTagStatus } from '../../store/late-tags/late-tags.js';

@CliCommand({
  name: 'tags index',
  description: 'Index older events under the tags that their types gained later',
  arguments: ['[tag]'],
})
export class IndexTagsCli implements CliRunnable {
  constructor(private readonly lateTags: LateTags) {}

  async run(call: CliCall): Promise<{ indexed: number }> {
    const progress = call.progress('Indexing');
    const indexed = await this.lateTags
      .index({ tag: call.args[0], signal: call.signal, onProgress: (n) => progress.update(n) })
      .finally(() => progress.stop());
    call.say(`Indexing is complete. Events that gained a tag: ${indexed}.`);
    return { indexed };
  }
}

@CliCommand({ name: 'tags status', description: 'Show how far each late tag is indexed' })
export class TagStatusCli implements CliRunnable {
  constructor(private readonly lateTags: LateTags) {}

  async run(call: CliCall): Promise<LateTagStatus[]> {
    const statuses = await this.lateTags.status();
    if (statuses.length === 0) call.say('No event declares a late tag.');
    for (const { tag, type, complete, position } of statuses) {
      const state = complete ? 'complete' : `indexed up to position ${position}; run "tags index"`;
      call.say(`${tag} on ${type}: ${state}`);
    }
    return statuses;
  }
}
