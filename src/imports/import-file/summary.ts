import Table from 'cli-table3';
import type { ImportReport, ImportWarning, PreviewRow } from './report.js';

const ADVICE: Partial<Record<ImportWarning['code'], string>> = {
  encoding_guessed:
    'If it is not, import with --update and --encoding NAME, such as windows-1250, windows-1254 or macintosh.',
  encoding_wrong: 'Check the file, and --encoding.',
  role_ignored: 'To skip such rows, add --column role=role.',
  changed_since:
    'To apply it again over those changes, add --again, and --update for students or courses.',
};

/** The report, for people. */
export function summaryOf(report: ImportReport, refusedFile: string | null): string {
  const warnings = report.warnings.map(({ code, message }) =>
    `Warning: ${message} ${ADVICE[code] ?? ''}`.trimEnd(),
  );
  if (report.alreadyImported) {
    const line =
      'This file was already imported, so nothing changed. Add --again to apply its rows once more.';
    return [line, ...warnings.map(printable)].join('\n');
  }
  const { rows, applied, refused, skipped, resumedAfter, ignoredColumns, dryRun, note } = report;
  const lines = [];
  if (resumedAfter > 0) lines.push(`Resumed after row ${resumedAfter}.`);
  if (report.encoding !== 'utf-8') lines.push(`Read as ${report.encoding}.`);
  if (report.format) lines.push(`Read by the column names of ${report.format}.`);
  if (ignoredColumns.length > 0) lines.push(`Ignored columns: ${ignoredColumns.join(', ')}.`);
  const counts = dryRun
    ? [`${rows - refused - skipped} with good fields`, `${refused} with bad ones`]
    : [`${applied} applied`, `${refused} refused`];
  if (skipped > 0) counts.push(`${skipped} skipped for their role`);
  lines.push(`${rows} ${rows === 1 ? 'row' : 'rows'}: ${counts.join(', ')}.`);
  for (const [code, { line, message }] of Object.entries(report.examples)) {
    lines.push(`  ${report.reasons[code]} ${code}, first on line ${line}: ${message}`);
  }
  for (const { line, message } of report.badRows?.slice(1) ?? []) {
    lines.push(`  Line ${line}: ${message}`);
  }
  lines.push(...warnings);
  if (refusedFile) lines.push(`Mend the refused rows in ${refusedFile}, then import that file.`);
  if (note) lines.push(note);
  return [...tableOf(report.preview), ...lines.map(printable)].join('\n');
}

function tableOf(preview: readonly PreviewRow[]): string[] {
  if (preview.length === 0) return [];
  const columns = [...new Set(preview.flatMap(({ values }) => Object.keys(values)))];
  const style = { head: [], border: [], compact: true };
  const table = new Table({ head: ['line', ...columns, 'outcome'], style });
  for (const { line, values, outcome } of preview) {
    table.push([line, ...columns.map((name) => printable(values[name] ?? '')), outcome]);
  }
  return [table.toString()];
}

/** Text from the file must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}
