// Tabulator lays out the rows that are in view. Their cells are filled here, and only ever with text.

import { FrozenColumnsModule, ResizeColumnsModule, ResizeTableModule, Tabulator } from "../../vendor/tabulator/tabulator_esm.min.js";
import { cellKey, draft } from "./draft.js";
import { addedLines, allLines, formatted, isLeftOut, isNew, projects, shownText, sum, valuesOf } from "./lines.js";
import { canEdit, columnOf, data, element, root, say, whole } from "./page.js";

const ROW_HEIGHT = 28;
const WIDTHS = { number: 88, description: 270, class: 84, area: 120, start: 88, months: 72, risk: 104, value: 104 };
const PHONE_WIDTHS = { start: 80, cost: 118 };
const TAGS = { mandatory: "tag", kept: "tag", breaking: "tag bad" };
const phone = matchMedia("screen and (max-width: 700px)");

export const view = { lines: [], columns: [], cursor: { row: 0, column: 0 }, anchor: { row: 0, column: 0 }, ticked: new Set(data.ticked), holder: null };
export const isEditable = () => canEdit && !phone.matches;
export const projectUrl = (line) => `${root.dataset.projectUrl}?${new URLSearchParams({ number: line.saved[0] })}`;

const drawn = new WeakMap(); // by row element: its place, its cells, and the paint that it has
let paint = 0;
let headerShape; // Tabulator has to measure the header again when that changes
let table;

export function build() {
  Tabulator.registerModule([FrozenColumnsModule, ResizeColumnsModule, ResizeTableModule]);
  view.lines = allLines(isEditable());
  fitHeight();
  table = new Tabulator(root, { data: places(), columns: definitions(), height: root.style.height, rowHeight: ROW_HEIGHT, renderVerticalBuffer: 6 * ROW_HEIGHT, rowFormatter: adopt, layout: "fitData" });
  phone.addEventListener("change", () => {
    view.cursor = view.anchor = { row: 0, column: 0 };
    table.setColumns(definitions());
    refresh();
  });
  window.addEventListener("resize", fitHeight);
  const notes = new ResizeObserver(() => requestAnimationFrame(fitHeight));
  $("#carried, #refusal, #remarks").each((_, note) => notes.observe(note));
  return new Promise((done) => table.on("tableBuilt", () => done(finish())));
}

function finish() {
  view.holder = root.querySelector(".tabulator-tableholder");
  // A grid may hold only groups of rows, so the element that scrolls has to be the group.
  view.holder.role = "rowgroup";
  view.holder.firstElementChild.removeAttribute("role");
  root.removeAttribute("aria-owns");
  Object.assign(root, { tabIndex: 0, ariaMultiSelectable: "true", ariaReadOnly: String(!canEdit) });
  // A row that comes back into view is the element that left it.
  new MutationObserver(paintRows).observe(view.holder.firstElementChild, { childList: true });
  refresh();
}

function fitHeight() {
  const below = 48 + document.getElementById("remarks").offsetHeight;
  root.style.height = `${Math.max(phone.matches ? 0.75 * innerHeight : 260, innerHeight - root.getBoundingClientRect().top - scrollY - below)}px`;
}

const places = () => view.lines.map((_, id) => ({ id }));

function definitions() {
  view.columns = phone.matches ? [columnOf.description, columnOf.start, columnOf.cost] : data.columns;
  const widths = phone.matches ? { ...PHONE_WIDTHS, description: root.clientWidth - PHONE_WIDTHS.start - PHONE_WIDTHS.cost - 2 } : WIDTHS;
  const columns = view.columns.map(({ key, kind }) => ({
    width: widths[key] ?? 124,
    frozen: !phone.matches && (key === "number" || key === "description"),
    cssClass: kind === "text" ? "words" : "numeric",
    resizable: "header",
  }));
  return isEditable() ? [{ width: 32, minWidth: 32, frozen: true, resizable: false, cssClass: "ticks" }, ...columns] : columns;
}

/** After the draft or a group has changed. */
export function refresh() {
  const lines = allLines(isEditable());
  const isSameLength = lines.length === view.lines.length;
  view.lines = lines;
  for (const end of ["cursor", "anchor"]) view[end] = { ...view[end], row: Math.max(0, Math.min(view[end].row, lines.length - 1)) };
  if (!isSameLength) table.replaceData(places());
  root.ariaRowCount = lines.length + 1;
  paintHeader();
  repaint();
}

export function repaint() {
  paint += 1;
  paintRows();
}

function paintRows() {
  for (const row of view.holder.firstElementChild.children) if (drawn.has(row) && drawn.get(row).paint !== paint) paintRow(row);
}

function adopt(row) {
  drawn.set(row.getElement(), { place: row.getData().id, cells: row.getCells().map((cell) => cell.getElement()) });
  paintRow(row.getElement());
}

export function selection() {
  const span = (axis) => [view.cursor[axis], view.anchor[axis]].sort((a, b) => a - b);
  const [[top, bottom], [left, right]] = [span("row"), span("column")];
  return { top, bottom, left, right };
}

function paintRow(row) {
  const { place, cells } = Object.assign(drawn.get(row), { paint });
  const line = view.lines[place];
  if (!line) return;
  const { top, bottom, left, right } = selection();
  row.ariaRowIndex = place + 2;
  row.classList.toggle("group", Boolean(line.members));
  row.classList.toggle("left-out", !line.members && isLeftOut(line));
  if (cells.length > view.columns.length) fillTick(cells[0], line);
  cells.slice(-view.columns.length).forEach((cell, at) => {
    const column = view.columns[at];
    const key = draft.typed.size ? cellKey(line.key, column.key) : "";
    const isCursor = place === view.cursor.row && at === view.cursor.column;
    Object.assign(cell, { id: `cell-${place}-${at}`, ariaSelected: String(place >= top && place <= bottom && at >= left && at <= right), ariaInvalid: draft.bad.has(key) ? "true" : null });
    cell.classList.toggle("cursor", isCursor);
    cell.classList.toggle("edited", draft.typed.has(key));
    cell.classList.toggle("worked-out", !column.isEditable);
    if (isCursor) root.setAttribute("aria-activedescendant", cell.id);
    fill(cell, line, column, draft.bad.get(key));
  });
}

/** What has not changed is left alone, so that a click that moves the cursor still lands on its link. */
function fill(cell, line, column, fault) {
  const isName = column.key === "description";
  let text = shownText(line, column);
  if (isName && line.members) text = `${line.isOpen ? "▾" : "▸"} ${say("group", { column: data.groupedBy, label: line.label || say("blank"), count: whole(line.members.length) })}`;
  else if (isName && phone.matches) text ||= line.saved[0] ?? "";
  const marks = isName && !line.members && !phone.matches ? valuesOf(line).at(-1) : "";
  const state = JSON.stringify([line.key, line.isBlank, text, marks, fault]);
  if (cell.filledWith === state) return;
  cell.filledWith = state;
  cell.title = fault ?? (column.kind === "text" ? text : "");
  const isLink = !line.members && !isNew(line.key) && (phone.matches ? isName : column.key === "number");
  if (isLink) cell.replaceChildren(Object.assign(element("a", "name", text), { href: projectUrl(line), tabIndex: -1 }));
  else if (isName && line.isBlank) cell.replaceChildren(element("span", "muted", say("addHere")));
  else cell.replaceChildren(element("span", "", text), ...(marks ? marks.split(" ") : []).map((mark) => element("span", TAGS[mark] ?? "tag good", say(mark))));
}

function fillTick(cell, line) {
  if (line.members || isNew(line.key)) return cell.replaceChildren();
  const box = cell.querySelector("input") ?? Object.assign(element("input"), { type: "checkbox", tabIndex: -1 });
  if (!box.isConnected) cell.replaceChildren(box);
  Object.assign(box, { ariaLabel: line.saved[0], value: line.saved[0], checked: view.ticked.has(line.saved[0]) });
}

function paintHeader() {
  const headers = table.getColumns().map((column) => column.getElement());
  const lines = [...projects, ...addedLines()];
  const selected = lines.filter((line) => !isLeftOut(line));
  const sums = [["total", lines], ...(selected.length < lines.length ? [["selected", selected]] : [])];
  headers.slice(-view.columns.length).forEach((header, at) => {
    const column = view.columns[at];
    const title = Object.assign(element(column.next ? "a" : "span", "", column.title), { title: column.title });
    if (column.next) title.href = `${root.dataset.listUrl}?${sortedBy(column.next)}`;
    const figure = ([name, some]) => (column.isSummed ? formatted(sum(some, column), column) : column.key === "description" ? say(name) : "");
    header.ariaSort = column.order ?? "none";
    header.querySelector(".tabulator-col-title").replaceChildren(title, ...sums.map((each) => element("span", "sum", figure(each) || "\u00a0")));
  });
  if (headers.length > view.columns.length && !headers[0].querySelector("input")) {
    headers[0].querySelector(".tabulator-col-title").replaceChildren(Object.assign(element("input"), { type: "checkbox", id: "tick-all", ariaLabel: say("tickAll") }));
  }
  const shape = `${sums.length} ${headers.length}`;
  if (headerShape !== shape) table.redraw();
  headerShape = shape;
}

function sortedBy(sort) {
  const query = new URLSearchParams(location.search);
  query.set("sort", sort);
  query.delete("page");
  return query;
}

export const cellAt = ({ row, column }) => document.getElementById(`cell-${row}-${column}`);

export function placeOf(target) {
  const [, row, column] = target.closest?.(".tabulator-cell")?.id.split("-").map(Number) ?? [];
  return row === undefined ? null : { row, column };
}

export function moveTo({ row, column }, { extend = false } = {}) {
  const within = (value, count) => Math.max(0, Math.min(value, count - 1));
  view.cursor = { row: within(row, view.lines.length), column: within(column, view.columns.length) };
  if (!extend) view.anchor = view.cursor;
  if (!view.lines.length) return;
  if (!cellAt(view.cursor)) table.scrollToRow(view.cursor.row, "top", true);
  repaint();
  reveal(cellAt(view.cursor));
}

function reveal(cell) {
  if (!cell) return;
  const { holder } = view;
  const [box, frame] = [cell.getBoundingClientRect(), holder.getBoundingClientRect()];
  holder.scrollTop += Math.min(0, box.top - frame.top) + Math.max(0, box.bottom - frame.top - holder.clientHeight);
  if (cell.matches(".tabulator-frozen")) return;
  const left = [...cell.parentElement.querySelectorAll(".tabulator-frozen")].at(-1)?.getBoundingClientRect().right ?? frame.left;
  holder.scrollLeft += Math.min(0, box.left - left) + Math.max(0, box.right - frame.left - holder.clientWidth);
}

export const rowsInView = () => Math.floor(view.holder.clientHeight / ROW_HEIGHT);
