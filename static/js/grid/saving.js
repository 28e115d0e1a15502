// Saving the project grid, and adding a row to it.

import { draft, forget, onChange, send } from "./draft.js";
import { closeEditor } from "./editing.js";
import { columnOf, frame, refuse, root, say, whole } from "./page.js";
import { moveTo, view } from "./table.js";

const CURSOR = `${root.dataset.draft}-cursor`;

export function offerSaving() {
  $("#add-row").on("click", () => (moveTo({ row: view.lines.length - 1, column: columnOf.description.place }), root.focus()));
  $("#save").on("click", save);
  $(frame).on("input", "textarea", () => $("#save").prop("disabled", false));
  $(document).on("keydown", ({ key, ctrlKey, metaKey }) => !((ctrlKey || metaKey) && key === "s") || (save(), false));
  onChange.add(drawButton);
}

/** Where the cursor was before the save that loaded this page. */
export function cursorBeforeSaving() {
  const cursor = JSON.parse(sessionStorage.getItem(CURSOR));
  sessionStorage.removeItem(CURSOR);
  return cursor;
}

function drawButton() {
  $("#save").prop("disabled", !draft.typed.size);
  $("#save").text(say(draft.typed.size ? "saveCount" : "save", { count: whole(draft.typed.size) }));
}

/** Nothing can be edited meanwhile, so what was sent is what is on the screen. */
async function save() {
  closeEditor();
  if (!draft.done.length || root.inert) return;
  const locked = $(root).add("#editing, #remarks").prop("inert", true);
  const { refusal, isOutdated } = await send($("#save").attr("data-url"));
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
