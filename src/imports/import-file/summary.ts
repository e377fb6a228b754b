import type { ImportReport } from './importer.js';

/** The report, for people. */
export function summaryOf(report: ImportReport, refusedFile: string | null): string {
  if (report.alreadyImported) {
    return 'This file was already imported, so nothing changed. Add --again to apply its rows once more.';
  }
  const { rows, applied, refused, resumedAfter, ignoredColumns } = report;
  const lines = [];
  if (resumedAfter > 0) lines.push(`Resumed after row ${resumedAfter}.`);
  if (report.encoding !== 'utf-8') lines.push(`Read as ${report.encoding}.`);
  if (ignoredColumns.length > 0) lines.push(`Ignored columns: ${ignoredColumns.join(', ')}.`);
  lines.push(`${rows} ${rows === 1 ? 'row' : 'rows'}: ${applied} applied, ${refused} refused.`);
  for (const [code, { line, message }] of Object.entries(report.examples)) {
    lines.push(`  ${report.reasons[code]} ${code}, first on line ${line}: ${message}`);
  }
  if (refusedFile) lines.push(`Mend the refused rows in ${refusedFile}, then import that file.`);
  // Ids and column names come from the file, and must not steer the terminal.
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
}
