// The grid holds only the rows in view, so paper gets a plain table.

import { allLines, shownText } from "./lines.js";
import { data, element, frame, say, whole } from "./page.js";

const MOST_PRINTED = 3000;

export function offerPrinting() {
  window.addEventListener("beforeprint", () => $(frame).after(plainTable()));
  window.addEventListener("afterprint", () => $("#printed").remove());
}

function plainTable() {
  const lines = allLines(false);
  const row = (tag, text) => $("<tr>").append(data.columns.map((column) => element(tag, column.kind === "text" ? "" : "numeric", text(column))));
  const body = lines.slice(0, MOST_PRINTED).map((line) => row(line.members ? "th" : "td", (column) => (line.members && column.key === "description" ? line.label : shownText(line, column))));
  const table = $('<table id="printed">').append($("<thead>").append(row("th", (column) => column.title)), $("<tbody>").append(body));
  if (lines.length > MOST_PRINTED) table.append($("<caption>").text(say("more", { count: whole(lines.length - MOST_PRINTED) })));
  return table;
}
