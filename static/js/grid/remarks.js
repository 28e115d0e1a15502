// The bad cells and the clashes that are listed under the grid.

import { cellKey, draft, drop, onChange } from "./draft.js";
import { isNew, nameOf, plain } from "./lines.js";
import { columnOf, root, say, whole } from "./page.js";
import { moveTo, view } from "./table.js";

const MOST_LISTED = 200;

export const listRemarks = () => onChange.add(drawRemarks);

let listed;
function drawRemarks() {
  if (listed === draft.answer) return;
  const { faults, clashes = [] } = (listed = draft.answer);
  const clashText = ({ row, column, theirs }) => {
    const shown = columnOf[column] ?? { kind: /^[ym]:/.test(column) ? "money" : "text" };
    return say("clash", { yours: draft.typed.get(cellKey(row, column)), theirs: plain(theirs, shown) });
  };
  $("#remarks").empty().append(
    note("error", faults, ({ message }) => message, "drop")?.prepend($("<strong>").text(say("badCells", { count: whole(faults.length) }))),
    note("warning", clashes, clashText, "takeTheirs"),
  );
}

function note(level, remarks, textOf, wayOut) {
  if (!remarks.length) return undefined;
  const button = (text, action) => $('<button type="button" class="quiet">').text(text).on("click", () => (action(), root.focus()));
  const items = remarks.slice(0, MOST_LISTED).map((remark) => {
    const { row, column, title } = remark;
    const item = $("<li>").append($("<span>").text(textOf(remark)));
    if (!row) return item;
    const place = say(isNew(row) ? "newPlace" : "place", { number: nameOf(row), column: title });
    return item.prepend(button(place, () => goTo(row, column))).append(button(say(wayOut), () => drop(row, column)));
  });
  if (remarks.length > MOST_LISTED) items.push($("<li>").text(say("more", { count: whole(remarks.length - MOST_LISTED) })));
  return $(`<div class="note ${level}">`).append($("<ul>").append(items));
}

function goTo(key, column) {
  const row = view.lines.findIndex((line) => line.key === key);
  if (row >= 0) moveTo({ row, column: columnOf[column]?.place ?? 0 });
}
