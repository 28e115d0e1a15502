// The project grid.

import { offerBulkActions } from "./bulk.js";
import { showGrid } from "./index.js";
import { isNew } from "./lines.js";
import { canEdit, root } from "./page.js";
import { cursorBeforeSaving, offerSaving } from "./saving.js";
import { moveTo, phone, placeOf, view } from "./table.js";

const ROWS_IN_A_PAGE = 100; // bookmarks of the paged list name a page

function fillWindow() {
  const below = 48 + document.getElementById("remarks").offsetHeight;
  root.style.height = `${Math.max(phone.matches ? 0.75 * innerHeight : 260, innerHeight - root.getBoundingClientRect().top - scrollY - below)}px`;
}

fillWindow();
window.addEventListener("resize", fillWindow);
const notes = new ResizeObserver(() => requestAnimationFrame(fillWindow));
$("#carried, #refusal, #remarks").each((_, note) => notes.observe(note));

if (canEdit) offerSaving();
showGrid();
offerBulkActions();

const cursor = canEdit && cursorBeforeSaving();
const page = Number(new URLSearchParams(location.search).get("page"));
if (cursor) moveTo(cursor), root.focus({ preventScroll: true });
else if (page > 1) moveTo({ row: Math.floor(page - 1) * ROWS_IN_A_PAGE, column: 0 });
root.dataset.ready = "";

// A start's tooltip says what keeps the project from starting earlier.
root.addEventListener("mouseover", ({ target }) => {
  const place = placeOf(target);
  const line = place && view.lines[place.row];
  if (!line?.key || isNew(line.key) || view.columns[place.column].key !== "start") return;
  const cell = target.closest(".cell");
  setTimeout(async () => {
    if (!cell.matches(":hover:not(.edited)")) return;
    line.reason ??= $.getJSON(root.dataset.reasonUrl, { number: line.saved[0] }).catch(() => ({}));
    cell.title = (await line.reason).reason || cell.title;
  }, 200);
});
