// The elements of the grid: a header that stays, columns that stay, and only the cells that are in view or near it.

import { element, root } from "./page.js";

const ROW_HEIGHT = 28;
const SPARE_ROWS = 4;
const SPARE_WIDTH = 600;
const NARROWEST = 40;
const WIDEST_TO_FIT = 220;

const head = Object.assign(element("div", "head"), { role: "rowgroup" });
const body = Object.assign(element("div", "body"), { role: "rowgroup" });
const drawn = new Map(); // the rows that exist, by place
const seen = {}; // measured when it changes, so that drawing forces no layout
let slots = []; // for each column: its width, its class, and whether it stays
let blank = null; // the row that the others copy, and the columns that it has
let count = 0;
let held = {};
let paintRow;

export const header = { cells: [] };
export const rowsInView = () => Math.floor((root.clientHeight - head.offsetHeight) / ROW_HEIGHT);

/** `paint` fills a row, which knows its `place`. Its `cells` have holes for the columns that are out of view. */
export function start(paint) {
  paintRow = paint;
  root.append(head, body);
  const follow = () => (measure(), draw());
  measure();
  root.addEventListener("scroll", follow, { passive: true });
  new ResizeObserver(follow).observe(root);
}

const measure = () => Object.assign(seen, { top: root.scrollTop, left: root.scrollLeft, height: root.clientHeight, width: root.clientWidth });
const cellsOf = (row) => [...row.getElementsByClassName("cell")];
const widthOf = (some) => some.reduce((total, { width }) => total + width, 0);

export function setColumns(wanted) {
  [slots, blank] = [wanted, null];
  const row = Object.assign(newRow("columnheader", [...slots.keys()]), { ariaRowIndex: 1 });
  header.cells = cellsOf(row);
  header.cells.forEach((cell, at) => cell.append(element("div", "title"), ...(slots[at].width < NARROWEST ? [] : [handle(at)])));
  head.replaceChildren(row);
  root.ariaColCount = slots.length;
}

/** The cells that stay share one element, since the browser gives each sticky one a layer of its own. */
function newRow(role, columns) {
  const [row, frozen] = [Object.assign(element("div", "line"), { role: "row" }), element("div", "frozen")];
  row.append(frozen);
  columns.forEach((at, place) => {
    const skipped = widthOf(slots.slice(place ? columns[place - 1] + 1 : 0, at));
    const cell = Object.assign(element("div", `cell ${slots[at].className}`), { role, ariaColIndex: at + 1 });
    Object.assign(cell.style, { width: `${slots[at].width}px`, marginLeft: `${skipped}px` });
    (slots[at].isFrozen ? frozen : row).append(cell);
  });
  return row;
}

function handle(at) {
  const grip = element("div", "grip");
  grip.addEventListener("pointerdown", (event) => (event.preventDefault(), grip.setPointerCapture(event.pointerId)));
  grip.addEventListener("pointermove", ({ pointerId, clientX }) => {
    if (!grip.hasPointerCapture(pointerId)) return;
    resize(at, Math.max(NARROWEST, clientX - header.cells[at].getBoundingClientRect().left));
    draw();
  });
  return grip;
}

function resize(at, width) {
  slots[at].width = width;
  header.cells[at].style.width = `${width}px`;
  blank = null;
}

/** So that no title or total is cut short, in any language. */
export function widenToHeader() {
  const hidden = header.cells.map((cell) => Math.max(0, ...[...cell.firstChild.children].map((text) => text.scrollWidth - text.clientWidth)));
  hidden.forEach((more, at) => more && slots[at].width < WIDEST_TO_FIT && resize(at, Math.min(WIDEST_TO_FIT, slots[at].width + more + 1)));
  draw();
}

/** Paints them all anew. The `cursor`'s cell exists even out of view, since a screen reader is pointed at it. */
export function setRows(length, cursor) {
  [count, held] = [length, cursor];
  body.style.height = `${count * ROW_HEIGHT}px`;
  root.ariaRowCount = count + 1;
  draw({ haveChanged: true });
}

/** They change in steps, since every row is then made again. */
function wantedColumns() {
  const from = (Math.round(seen.left / SPARE_WIDTH) - 1.5) * SPARE_WIDTH;
  const to = from + seen.width + 3 * SPARE_WIDTH;
  let right = 0;
  return [...slots.keys()].filter((at) => {
    right += slots[at].width;
    return slots[at].isFrozen || at === held.column || (right > from && right - slots[at].width < to);
  });
}

function wantedRows() {
  const first = Math.max(0, Math.floor(seen.top / ROW_HEIGHT) - SPARE_ROWS);
  const end = Math.min(count, Math.ceil((seen.top + seen.height) / ROW_HEIGHT) + SPARE_ROWS);
  const wanted = new Set(held.row < count ? [held.row] : []);
  for (let place = first; place < end; place++) wanted.add(place);
  return wanted;
}

function draw({ haveChanged = false } = {}) {
  const [rows, columns] = [wantedRows(), wantedColumns()];
  const isReshaped = !blank || columns.some((at) => !blank.columns.includes(at));
  if (isReshaped) {
    blank = { row: newRow("gridcell", columns), columns };
    body.style.width = `${widthOf(slots)}px`;
  }
  for (const [place, row] of drawn) if (isReshaped || !rows.has(place)) drawn.delete(place), row.remove();
  let next = body.firstChild;
  for (const place of [...rows].sort((a, b) => a - b)) {
    if (drawn.has(place)) {
      if (haveChanged) paintRow(next);
      next = next.nextSibling;
    } else paintRow(body.insertBefore(rowAt(place), next));
  }
}

function rowAt(place) {
  const [row, cells] = [blank.row.cloneNode(true), Array(slots.length)];
  cellsOf(row).forEach((cell, at) => (cells[blank.columns[at]] = cell));
  row.style.top = `${place * ROW_HEIGHT}px`;
  drawn.set(place, Object.assign(row, { place, cells, ariaRowIndex: place + 2 }));
  return row;
}

export function reveal(cell) {
  const [box, frame] = [cell.getBoundingClientRect(), root.getBoundingClientRect()];
  const [bottom, right] = [frame.top + root.clientTop + root.clientHeight, frame.left + root.clientLeft + root.clientWidth];
  const frozen = cell.closest(".line").firstChild;
  root.scrollTop += Math.min(0, box.top - head.getBoundingClientRect().bottom) + Math.max(0, box.bottom - bottom);
  if (!frozen.contains(cell)) root.scrollLeft += Math.min(0, box.left - frozen.getBoundingClientRect().right) + Math.max(0, box.right - right);
  if (document.activeElement === root) cell.scrollIntoView({ block: "nearest" }); // the page may have to follow
}
