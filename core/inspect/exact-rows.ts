// Most clients send a whole message as one line, so a finding's line says nothing. The same rules, run on the same
// message with one row to a line, give the same findings with lines that are exact.
import type { Finding, LogLine } from '../metadata/report.ts';
import { validate } from '../validate/validate.ts';
import { type Row, xmlRows } from './xml-rows.ts';

const LINE = /, line (\d+)$/;

const keyOf = ({ message, location }: Finding): string => `${message}\n${location.replace(LINE, '')}`;

/** For each line of the log, the row that it is about. Undefined where its rule needs a registry, or its codes. */
export async function exactRows(rows: Row[], log: LogLine[]): Promise<(number | undefined)[]> {
  if (!log.some((line) => 'code' in line && LINE.test(line.location))) return [];
  const relined = rows.map(({ text }) => text).join('\n');
  const rowOnLine = new Map(xmlRows(relined).map(({ line }, row) => [line, row]));
  const found = new Map<string, (number | undefined)[]>();
  for (const finding of (await validate(relined)).findings) {
    const row = rowOnLine.get(Number(LINE.exec(finding.location)?.[1]));
    found.set(keyOf(finding), [...(found.get(keyOf(finding)) ?? []), row]);
  }
  return log.map((line) => ('code' in line ? found.get(keyOf(line))?.shift() : undefined));
}
