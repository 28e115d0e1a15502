// The project grid.

import { offerBulkActions } from "./bulk.js";
import { keepDraft, onChange } from "./draft.js";
import { listen } from "./input.js";
import { allLines, isNew, shownText } from "./lines.js";
import { canEdit, data, element, root, say, whole } from "./page.js";
import { cursorBeforeSaving, offerSaving } from "./saving.js";
import { build, moveTo, placeOf, refresh, view } from "./table.js";

const ROWS_IN_A_PAGE = 100; // bookmarks of the paged list name a page
const MOST_PRINTED = 3000;

await build();
onChange.add(refresh);
listen();
offerBulkActions();
if (canEdit) offerSaving();
keepDraft();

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
  const cell = target.closest(".tabulator-cell");
  setTimeout(async () => {
    if (!cell.matches(":hover:not(.edited)")) return;
    line.reason ??= $.getJSON(root.dataset.reasonUrl, { number: line.saved[0] }).catch(() => ({}));
    cell.title = (await line.reason).reason || cell.title;
  }, 200);
});

// The grid holds only the rows in view, so paper gets a plain table.
window.addEventListener("beforeprint", () => {
  const lines = allLines(false);
  const row = (tag, text) => $("<tr>").append(data.columns.map((column) => element(tag, column.kind === "text" ? "" : "numeric", text(column))));
  const body = lines.slice(0, MOST_PRINTED).map((line) => row(line.members ? "th" : "td", (column) => (line.members && column.key === "description" ? line.label : shownText(line, column))));
  const table = $('<table id="printed">').append($("<thead>").append(row("th", (column) => column.title)), $("<tbody>").append(body));
  if (lines.length > MOST_PRINTED) table.append($("<caption>").text(say("more", { count: whole(lines.length - MOST_PRINTED) })));
  $(root).after(table);
});
window.addEventListener("afterprint", () => $("#printed").remove());
