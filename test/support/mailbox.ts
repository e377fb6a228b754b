import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type AddressObject, simpleParser } from 'mailparser';

/** Gives a function that reads the mail which a service has written to its folder since the last call. */
export function mailboxIn(dataDir: string) {
  const folder = join(dataDir, 'mail');
  const seen = new Set<string>();
  return async () => {
    const files = (await readdir(folder).catch(() => [])).sort();
    const fresh = files.filter(
      (file) => file.endsWith('.eml') && !seen.has(file) && seen.add(file),
    );
    return Promise.all(
      fresh.map(async (file) => {
        const { to, subject, text } = await simpleParser(await readFile(join(folder, file)));
        const [link, secret] = /http\S+#(\S+)/.exec(text!) ?? [];
        return { to: (to as AddressObject).value[0]!.address, subject, text: text!, link, secret };
      }),
    );
  };
}
