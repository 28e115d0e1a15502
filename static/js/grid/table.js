// What the grid shows: its columns, the cursor and the selection. Cells are only ever filled with text.

import { cellKey, draft, onChange } from "./draft.js";
import { header, reveal, setColumns, setRows, start, widenToHeader } from "./layout.js";
import { addedLines, allLines, formatted, isLeftOut, isNew, listed, shownText, sum, valuesOf } from "./lines.js";
import { canEdit, columnOf, data, element, root, say, whole } from "./page.js";

const WIDTHS = { number: 88, description: 270, class: 84, area: 120, start: 88, months: 72, risk: 104, status: 114, finish: 82 };
const PHONE_WIDTHS = { start: 80, cost: 118 };
const TAGS = { mandatory: "tag", kept: "tag", news: "tag", breaking: "tag bad" };

export const phone = matchMedia("screen and (max-width: 700px)");
export const view = { lines: [], columns: [], cursor: { row: 0, column: 0 }, anchor: { row: 0, column: 0 }, ticked: new Set(data.ticked) };

/** A phone gets the project list's name, start and cost, only to read. */
const isBrief = () => phone.matches && "start" in columnOf;
const hasTicks = () => isEditable() && "ticked" in data;
export const isEditable = () => canEdit && !isBrief();
export const projectUrl = (line) => `${root.dataset.projectUrl}?${new URLSearchParams({ number: line.saved[0] })}`;

export function build() {
  root.ariaReadOnly = String(!canEdit);
  start(paintRow);
  chooseColumns();
  phone.addEventListener("change", chooseColumns);
  onChange.add(refresh);
}

function chooseColumns() {
  view.cursor = view.anchor = { row: 0, column: 0 };
  view.columns = isBrief() ? [columnOf.description, columnOf.start, columnOf.cost] : data.columns;
  const widths = isBrief() ? { ...PHONE_WIDTHS, description: root.clientWidth - PHONE_WIDTHS.start - PHONE_WIDTHS.cost } : WIDTHS;
  const slots = view.columns.map(({ key, kind, isEditable }) => ({
    width: widths[key] ?? 124,
    className: `${kind === "text" ? "words" : "numeric"} ${isEditable ? "" : "worked-out"}`,
    isFrozen: key === "number" || (key === "description" && !phone.matches),
  }));
  setColumns(hasTicks() ? [{ width: 32, className: "ticks", isFrozen: true }, ...slots] : slots);
  if (hasTicks()) header.cells[0].firstChild.append(Object.assign(element("input"), { type: "checkbox", id: "tick-all", ariaLabel: say("tickAll") }));
  refresh();
  if (!isBrief()) widenToHeader();
}

/** After the draft, a group or the listing has changed. */
export function refresh() {
  view.lines = allLines(isEditable());
  for (const end of ["cursor", "anchor"]) view[end] = { ...view[end], row: within(view[end].row, view.lines.length) };
  paintHeader();
  repaint();
}

export function repaint() {
  setRows(view.lines.length, { row: view.cursor.row, column: view.cursor.column + (hasTicks() ? 1 : 0) });
  $(root).attr("aria-activedescendant", cellAt(view.cursor)?.id ?? null);
}

export function selection() {
  const span = (axis) => [view.cursor[axis], view.anchor[axis]].sort((a, b) => a - b);
  const [[top, bottom], [left, right]] = [span("row"), span("column")];
  return { top, bottom, left, right };
}

function paintRow({ place, cells, classList }) {
  const line = view.lines[place];
  const { top, bottom, left, right } = selection();
  const isEdited = draft.rows.has(line.key);
  classList.toggle("group", Boolean(line.members));
  classList.toggle("left-out", !line.members && isLeftOut(valuesOf(line)));
  if (hasTicks()) fillTick(cells[0], line);
  cells.slice(-view.columns.length).forEach((cell, at) => {
    const column = view.columns[at];
    const key = isEdited ? cellKey(line.key, column.key) : null;
    cell.id ||= `cell-${place}-${at}`;
    cell.ariaSelected = String(place >= top && place <= bottom && at >= left && at <= right);
    cell.ariaInvalid = draft.bad.has(key) ? "true" : null;
    cell.classList.toggle("cursor", place === view.cursor.row && at === view.cursor.column);
    cell.classList.toggle("edited", draft.typed.has(key));
    fill(cell, line, column, draft.bad.get(key));
  });
}

/** What has not changed is left alone, so that a click that moves the cursor still lands on its link. */
function fill(cell, line, column, fault) {
  const isName = column.key === "description";
  let text = shownText(line, column);
  if (isName && line.members) text = `${line.isOpen ? "▾" : "▸"} ${say("group", { column: data.groupedBy, label: line.label || say("blank"), count: whole(line.members.length) })}`;
  else if (isName && isBrief()) text ||= line.saved[0] ?? "";
  const marks = isName && !line.members && !phone.matches ? valuesOf(line).at(-1) : "";
  const state = JSON.stringify([line.key, line.isBlank, text, marks, fault]);
  if (cell.filledWith === state) return;
  cell.filledWith = state;
  cell.title = fault ?? (column.kind === "text" ? text : "");
  const isLink = !line.members && !isNew(line.key) && (isBrief() ? isName : column.key === "number");
  if (isLink) cell.replaceChildren(Object.assign(element("a", "name", text), { href: projectUrl(line), tabIndex: -1 }));
  else if (isName && line.isBlank) cell.replaceChildren(element("span", "muted", say("addHere")));
  else if (marks) cell.replaceChildren(element("span", "", text), ...marks.split(" ").map((mark) => element("span", TAGS[mark] ?? "tag good", say(mark))));
  else cell.textContent = text;
  cell.classList.toggle("marked", Boolean(marks));
}

function fillTick(cell, line) {
  if (line.members || isNew(line.key)) return cell.replaceChildren();
  const box = cell.firstChild ?? cell.appendChild(Object.assign(element("input"), { type: "checkbox", tabIndex: -1 }));
  Object.assign(box, { ariaLabel: line.saved[0], value: line.saved[0], checked: view.ticked.has(line.saved[0]) });
}

function paintHeader() {
  const rows = [...listed(), ...addedLines()].map(valuesOf);
  const selected = rows.filter((values) => !isLeftOut(values));
  const sums = [["total", rows], ...(selected.length < rows.length ? [["selected", selected]] : [])];
  header.cells.slice(-view.columns.length).forEach((cell, at) => {
    const column = view.columns[at];
    const title = Object.assign(element(column.next ? "a" : "span", "", column.title), { title: column.title });
    if (column.next) title.href = `${root.dataset.listUrl}?${sortedBy(column.next)}`;
    const figure = ([name, some]) => (column.isSummed ? formatted(sum(some, column), column) : column.key === "description" ? say(name) : "");
    cell.ariaSort = column.order ?? "none";
    cell.firstChild.replaceChildren(title, ...sums.map((each) => element("span", "sum", figure(each) || "\u00a0")));
  });
}

function sortedBy(sort) {
  const query = new URLSearchParams(location.search);
  query.set("sort", sort);
  query.delete("page");
  return query;
}

export const cellAt = ({ row, column }) => document.getElementById(`cell-${row}-${column}`);

export function placeOf(target) {
  const [, row, column] = target.closest?.(".cell")?.id.split("-").map(Number) ?? [];
  return row === undefined ? null : { row, column };
}

const within = (value, count) => Math.max(0, Math.min(value, count - 1));

export function moveTo({ row, column }, { extend = false } = {}) {
  view.cursor = { row: within(row, view.lines.length), column: within(column, view.columns.length) };
  if (!extend) view.anchor = view.cursor;
  repaint();
  if (view.lines.length) reveal(cellAt(view.cursor));
}
