// The elements of the grid: a header that stays, columns that stay, and only the rows that are in view.

import { element, root } from "./page.js";

const ROW_HEIGHT = 28;
const SPARE_ROWS = 4;
const NARROWEST = 40;
const WIDEST_TO_FIT = 220;

const head = Object.assign(element("div", "head"), { role: "rowgroup" });
const body = Object.assign(element("div", "body"), { role: "rowgroup" });
const drawn = new Map(); // the rows that exist, by place
const seen = { top: 0, height: 0 }; // measured when they change, so that drawing forces no layout
let slots = []; // for each column: its width, its class, and whether it stays
let blankRow;
let count = 0;
let held = 0;
let paintRow;

export const header = { cells: [] };
export const rowsInView = () => Math.floor((root.clientHeight - head.offsetHeight) / ROW_HEIGHT);

/** `paint` fills a row, which knows its `place` and its `cells`. */
export function start(paint) {
  paintRow = paint;
  root.append(head, body);
  const follow = () => (measure(), draw());
  measure();
  root.addEventListener("scroll", follow, { passive: true });
  new ResizeObserver(follow).observe(root);
}

const measure = () => Object.assign(seen, { top: root.scrollTop, height: root.clientHeight });
const cellsOf = (row) => [...row.getElementsByClassName("cell")];

export function setColumns(wanted) {
  slots = wanted;
  const row = Object.assign(newRow("columnheader"), { ariaRowIndex: 1 });
  header.cells = cellsOf(row);
  header.cells.forEach((cell, at) => cell.append(element("div", "title"), ...(slots[at].width < NARROWEST ? [] : [handle(at)])));
  head.replaceChildren(row);
  blankRow = newRow("gridcell");
  drawn.clear();
  body.replaceChildren();
}

/** The cells that stay share one element, since the browser gives each sticky one a layer of its own. */
function newRow(role) {
  const cells = slots.map(({ width, className }) => Object.assign(element("div", `cell ${className}`), { role, style: `width: ${width}px` }));
  const [row, frozen] = [Object.assign(element("div", "line"), { role: "row" }), element("div", "frozen")];
  frozen.append(...cells.splice(0, slots.filter((slot) => slot.isFrozen).length));
  row.append(frozen, ...cells);
  return row;
}

function handle(at) {
  const grip = element("div", "grip");
  grip.addEventListener("pointerdown", (event) => (event.preventDefault(), grip.setPointerCapture(event.pointerId)));
  grip.addEventListener("pointermove", ({ pointerId, clientX }) => {
    if (grip.hasPointerCapture(pointerId)) resize(at, Math.max(NARROWEST, clientX - header.cells[at].getBoundingClientRect().left));
  });
  return grip;
}

function resize(at, width) {
  for (const row of [head, blankRow, ...drawn.values()]) row.getElementsByClassName("cell")[at].style.width = `${width}px`;
}

/** So that no title or total is cut short, in any language. */
export function widenToHeader() {
  const hidden = header.cells.map((cell) => Math.max(0, ...[...cell.firstChild.children].map((text) => text.scrollWidth - text.clientWidth)));
  hidden.forEach((more, at) => more && slots[at].width < WIDEST_TO_FIT && resize(at, Math.min(WIDEST_TO_FIT, slots[at].width + more + 1)));
}

/** Paints them all anew. The row at `cursor` exists even out of view, since a screen reader is pointed at it. */
export function setRows(length, cursor) {
  [count, held] = [length, cursor];
  body.style.height = `${count * ROW_HEIGHT}px`;
  root.ariaRowCount = count + 1;
  draw({ haveChanged: true });
}

function draw({ haveChanged = false } = {}) {
  const first = Math.max(0, Math.floor(seen.top / ROW_HEIGHT) - SPARE_ROWS);
  const end = Math.min(count, Math.ceil((seen.top + seen.height) / ROW_HEIGHT) + SPARE_ROWS);
  const wanted = new Set(held < count ? [held] : []);
  for (let place = first; place < end; place++) wanted.add(place);

  for (const [place, row] of drawn) if (!wanted.has(place)) drawn.delete(place), row.remove();
  let next = body.firstChild;
  for (const place of [...wanted].sort((a, b) => a - b)) {
    if (drawn.has(place)) {
      if (haveChanged) paintRow(next);
      next = next.nextSibling;
    } else paintRow(body.insertBefore(rowAt(place), next));
  }
}

function rowAt(place) {
  const row = blankRow.cloneNode(true);
  row.style.top = `${place * ROW_HEIGHT}px`;
  drawn.set(place, Object.assign(row, { place, cells: cellsOf(row), ariaRowIndex: place + 2 }));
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
