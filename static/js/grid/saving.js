// The buttons above the grid, and the bad cells and clashes that are listed under it.

import { canUndo, cellKey, discard, draft, drop, forget, onChange, redo, send, undo } from "./draft.js";
import { closeEditor, fillDown } from "./editing.js";
import { isNew, nameOf, plain } from "./lines.js";
import { columnOf, frame, refuse, root, say, whole } from "./page.js";
import { moveTo, view } from "./table.js";

const MOST_LISTED = 200;
const CURSOR = `${root.dataset.draft}-cursor`;

export function offerSaving() {
  const addRow = () => moveTo({ row: view.lines.length - 1, column: columnOf.description.place });
  for (const [id, action] of Object.entries({ undo, redo, discard, "fill-down": fillDown, "add-row": addRow })) {
    $(`#${id}`).on("click", () => (action(), root.focus()));
  }
  $("#save").on("click", save);
  $(frame).on("input", "textarea", () => $("#save").prop("disabled", false));
  $(document).on("keydown", ({ key, ctrlKey, metaKey }) => !((ctrlKey || metaKey) && key === "s") || (save(), false));
  onChange.add(drawButtons, drawRemarks);
}

/** Where the cursor was before the save that loaded this page. */
export function cursorBeforeSaving() {
  const cursor = JSON.parse(sessionStorage.getItem(CURSOR));
  sessionStorage.removeItem(CURSOR);
  return cursor;
}

function drawButtons() {
  $("#undo").prop("disabled", !canUndo());
  $("#redo").prop("disabled", !draft.undone.length);
  $("#discard, #save").prop("disabled", !draft.typed.size);
  $("#save").text(say(draft.typed.size ? "saveCount" : "save", { count: whole(draft.typed.size) }));
}

/** Nothing can be edited meanwhile, so what was sent is what is on the screen. */
async function save() {
  closeEditor();
  if (!draft.done.length || root.inert) return;
  const locked = $(root).add("#editing, #remarks").prop("inert", true);
  const { refusal, isOutdated } = await send(root.dataset.saveUrl);
  if (refusal && !isOutdated) {
    locked.prop("inert", false);
    root.focus();
    return refuse(refusal);
  }
  // After a conflict the page that loads next finds the draft, and says who saved first.
  if (!refusal) forget();
  sessionStorage.setItem(CURSOR, JSON.stringify(view.cursor));
  location.replace(root.dataset.listUrl + location.search);
}

let listed;
function drawRemarks() {
  if (listed === draft.answer) return;
  const { faults, clashes } = (listed = draft.answer);
  const clashText = ({ row, column, theirs }) => {
    const shown = columnOf[column] ?? { key: column, kind: /^[ym]:/.test(column) ? "money" : "text" };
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
