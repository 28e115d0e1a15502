// Tab-separated text, as spreadsheets copy it. A cell with a tab, a line break or a quote stands in quotes.

const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))([\t\n]|$)/gy;

export function parse(text) {
  const rows = [[]];
  for (const [, quoted, bare, end] of text.replace(/\r\n?/g, "\n").replace(/\n$/, "").matchAll(CELL)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? bare);
    if (end === "\n") rows.push([]);
    if (!end) break;
  }
  return rows;
}

const quoted = (text) => (/[\t\r\n"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
export const serialize = (rows) => rows.map((row) => row.map(quoted).join("\t")).join("\r\n");

/** A spreadsheet would run text that begins like a formula. */
export const guarded = (text) => (/^[=+\-@]/.test(text) && Number.isNaN(Number(text.replace(",", "."))) ? `'${text}` : text);
export const unguarded = (text) => text.replace(/^'(?=[=+\-@])/, "");
