// The lines of the grid, and what their cells read: projects, the heads of groups, added rows and a blank one.

import { exact, inFull } from "../format.js";
import { cellKey, draft } from "./draft.js";
import { columnOf, data, say } from "./page.js";

const SAVED = "p:";
const NEW = "n:";
const BLANK = [...data.columns.map(() => null), ""];

export const projects = (data.cells[0] ?? []).map((number, at) => ({ key: SAVED + number, saved: data.cells.map((column) => column[at]) }));
const groups = data.groups?.map(([label, places]) => ({ label, members: places.map((place) => projects[place]), isOpen: true }));

/** A page that filters in the browser narrows this. */
export const listing = { includes: () => true };
export const listed = () => projects.filter(listing.includes);

export const isNew = (key) => key.startsWith(NEW);
export const nameOf = (key) => key.slice(SAVED.length);
export const newLine = (count) => ({ key: NEW + count, saved: BLANK });

export function addedLines() {
  const last = draft.done.flat().reduce((most, [row]) => (isNew(row) ? Math.max(most, Number(nameOf(row))) : most), 0);
  return Array.from({ length: last }, (_, place) => newLine(place + 1));
}

export function allLines(withBlank) {
  const stored = groups?.flatMap((group) => (group.isOpen ? [group, ...group.members] : [group])) ?? listed();
  const added = addedLines();
  return [...stored, ...added, ...(data.canGrow && withBlank ? [{ ...newLine(added.length + 1), isBlank: true }] : [])];
}

/** As it would be saved. */
export const valuesOf = (line) => draft.answer.rows[line.key] ?? line.saved;
export const isLeftOut = (values) => values[columnOf.start?.place] === "";

/** What was typed, while the server has yet to read it or could not. */
export function unreadText(line, column) {
  if (!draft.rows.has(line.key)) return undefined;
  const key = cellKey(line.key, column.key);
  return draft.pending.get(key) ?? (draft.bad.has(key) || !(line.key in draft.answer.rows) ? draft.typed.get(key) : undefined);
}

const figure = (value, kind) => (kind === "money" ? value / 100 : kind === "value" ? value * data.value.factor : value);

/** In full, for the editor and the clipboard. */
export function plain(value, { kind, hidesZero }) {
  if (value === null || (value === 0 && hidesZero)) return "";
  return kind === "text" ? String(value) : inFull(figure(value, kind));
}

export const textOf = (line, column) => unreadText(line, column) ?? plain(valuesOf(line)[column.place], column);

export function formatted(value, column) {
  if (column.kind === "text" || column.kind === "count" || !plain(value, column)) return plain(value, column);
  return exact(figure(value, column.kind), data[column.kind]);
}

export function shownText(line, column) {
  if (line.members) return column.isSummed ? formatted(sum(line.members.map(valuesOf), column), column) : "";
  const value = valuesOf(line)[column.place];
  return unreadText(line, column) ?? (column.key === "start" && value === "" ? say("leftOut") : formatted(value, column));
}

export const sum = (rows, { place }) => rows.reduce((total, values) => total + values[place], 0);
