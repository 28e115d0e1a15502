import { move, nearestStart, overrule, redo, toggle, undo } from "./actions.js";
import { monthsInYear } from "./calendar.js";
import { listing } from "./filters.js";
import { grid, rowsInView } from "./grid.js";
import { canEdit, data, homeMonth, plan, root, select } from "./plan.js";

const CHOOSING = {
  ArrowUp: (place) => place - 1,
  ArrowDown: (place) => place + 1,
  PageUp: (place) => place - rowsInView(),
  PageDown: (place) => place + rowsInView(),
  Home: () => 0,
  End: () => Infinity,
};
const EDITING = {
  ArrowLeft: (project, months) => shift(project, -months),
  ArrowRight: shift,
  " ": toggle,
  Delete: (project) => move(project, 0),
  Backspace: (project) => move(project, 0),
  p: (project) => overrule(project, project.state.override === "pinned" ? "" : "pinned"),
};
EDITING.P = EDITING.p;

export function followKeys() {
  $(grid).on("keydown", inGrid);
  if (canEdit) $(document).on("keydown", anywhere);
}

function shift(project, months) {
  const { start } = project.state;
  move(project, start ? nearestStart(project, start + months) : homeMonth(project));
}

function inGrid(event) {
  const { rows } = listing;
  const place = rows.indexOf(plan.selected);
  if (event.ctrlKey || event.metaKey || event.altKey || !rows.length) return;
  if (CHOOSING[event.key]) select(rows[Math.max(0, Math.min(rows.length - 1, CHOOSING[event.key](place)))]);
  else if (canEdit && place >= 0 && EDITING[event.key]) EDITING[event.key](plan.selected, event.shiftKey ? monthsInYear : data.step);
  else return;
  event.preventDefault();
}

function anywhere(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || root.inert || $("dialog[open]").length) return;
  const key = event.key.toLowerCase();
  if (key === "s") ($("#save")[0] ?? $("#save-as")[0]).click();
  else if (event.target.matches("input")) return;
  else if (key === "y" || (key === "z" && event.shiftKey)) redo();
  else if (key === "z") undo();
  else return;
  event.preventDefault();
}
