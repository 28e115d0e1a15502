// What changes cells: the editor, pasting, filling down and clearing. Each is one step of the draft.

import { guarded, parse, serialize, unguarded } from "./clipboard.js";
import { add, draft } from "./draft.js";
import { addedLines, newLine, shownText, textOf } from "./lines.js";
import { data, element, frame, hint, refuse, root, say, whole } from "./page.js";
import { cellAt, isEditable, moveTo, repaint, selection, view } from "./table.js";

export let editor = null;

const explain = ({ kind, title }) => hint(say(kind === "score" ? "scored" : "workedOut", { column: title }));

/** While the server is checking, a row that was edited may be about to read otherwise. */
function isChange([line, column, text]) {
  if (draft.rows.has(line.key) && root.ariaBusy === "true") return true;
  return text !== textOf(line, column) && ![textOf(line, column), shownText(line, column)].includes(text.trim());
}

/** From [line, column, text]. A cell that already reads so is left out, unless its amount could shift with the others. */
function enter(entries) {
  const workedOut = entries.find((entry) => entry[2] && !entry[1].isEditable && isChange(entry));
  if (workedOut) explain(workedOut[1]);
  const editable = entries.filter(([line, column]) => !line.members && column.isEditable);
  const changes = new Set(editable.filter(isChange));
  const recosted = new Set([...changes].filter(([, column]) => column.shiftsAmounts).map(([line]) => line));
  const kept = editable.filter((entry) => changes.has(entry) || (recosted.has(entry[0]) && entry[1].mayShift));
  add(kept.map(([line, column, text]) => [line.key, column.key, text, line.saved[column.place]]));
}

/** With `keep`, the cell's text is there to be changed; otherwise typing replaces it. */
export function openEditor({ keep }) {
  const [line, column] = [view.lines[view.cursor.row], view.columns[view.cursor.column]];
  if (!isEditable() || !line || line.members) return;
  if (!column.isEditable) return void explain(column);
  moveTo(view.cursor);
  const input = Object.assign(element("textarea"), { value: keep ? textOf(line, column) : "", rows: 1, ariaLabel: column.title, spellcheck: false });
  editor = { input, line, column, keep, shown: keep ? input.value : null };
  frame.append(input);
  follow(input, view.cursor);
  input.focus({ preventScroll: true });
  input.addEventListener("blur", () => queueMicrotask(() => editor?.input === input && document.hasFocus() && closeEditor()));
}

/** The editor lies over its cell and not in it, since the cell may be painted again while somebody types. */
function follow(input, place) {
  if (!input.isConnected) return;
  const [box, origin] = [cellAt(place)?.getBoundingClientRect(), frame.getBoundingClientRect()];
  if (box) $(input).css({ top: box.top - origin.top, left: box.left - origin.left, width: box.width, height: box.height });
  requestAnimationFrame(() => follow(input, place));
}

export function closeEditor({ cancel = false } = {}) {
  if (!editor) return;
  const { input, line, column, shown } = editor;
  editor = null;
  if (document.activeElement === input) root.focus({ preventScroll: true });
  input.remove();
  if (!cancel && input.value !== shown) enter([[line, column, input.value]]);
  repaint();
}

function selected() {
  const { top, bottom, left, right } = selection();
  return { lines: view.lines.slice(top, bottom + 1).filter((line) => !line.members), columns: view.columns.slice(left, right + 1) };
}

function fillSelection(textFor) {
  const { lines, columns } = selected();
  const filled = lines.filter((line) => !line.isBlank || lines.length === 1);
  enter(filled.flatMap((line) => columns.map((column) => [line, column, textFor(column)])));
}

export const clear = () => fillSelection(() => "");

/** From the selection's first row, or from the row above a selection of one row. */
export function fillDown() {
  const { lines } = selected();
  const source = lines.length > 1 ? lines[0] : view.lines.slice(0, selection().top).findLast((line) => !line.members);
  if (source) fillSelection((column) => textOf(source, column));
}

export function copied() {
  const { lines, columns } = selected();
  return serialize(lines.filter((line) => !line.isBlank).map((line) => columns.map((column) => guarded(textOf(line, column)))));
}

export function paste(text) {
  const block = parse(text).map((row) => row.map(unguarded));
  const { top, left } = selection();
  const width = block.reduce((most, row) => Math.max(most, row.findLastIndex(Boolean) + 1), 1);
  if (block.length === 1 && block[0].length === 1) return fillSelection(() => block[0][0]);
  if (left + width > view.columns.length) return refuse(say("tooWide", { count: whole(width), room: whole(view.columns.length - left) }));
  const lines = view.lines.slice(top, top + block.length).filter((line) => !line.isBlank);
  if (lines.some((line) => line.members)) return refuse(say("intoGroups"));
  const beyond = block.slice(lines.length).filter((row) => row.some((cell) => cell.trim()));
  if (beyond.length && !data.canGrow) return refuse(say("tooLong", { count: whole(lines.length + beyond.length), room: whole(lines.length) }));
  const rows = [...block.slice(0, lines.length), ...beyond];
  const added = addedLines().length;
  if (beyond.length && lines.length && $("#view a.quiet").length) hint(say("intoFilter"));
  const targets = [...lines, ...beyond.map((_, place) => newLine(added + place + 1))];
  enter(rows.flatMap((row, place) => row.slice(0, view.columns.length - left).map((cell, at) => [targets[place], view.columns[left + at], cell])));
  view.cursor = { row: top, column: left };
  view.anchor = { row: top + Math.max(rows.length, 1) - 1, column: left + width - 1 };
  repaint();
}
