// What can be done to the schedule, whether by pointer, key or button.

import { monthLabel } from "./calendar.js";
import * as history from "./history.js";
import { changed, data, figures, homeMonth, isMandatory, plan, select } from "./plan.js";
import { announce, headline, refuse, say, stateInWords, whole } from "./words.js";

/** A pin follows its project. An override that a move contradicts is dropped. */
export function stateAt({ state: { override } }, start) {
  return { start, override: Boolean(start) === (override === "out") ? "" : override };
}

/** The start nearest to `month` that lies inside the horizon, and whole steps from the requested one. */
export function nearestStart(project, month) {
  const { step, months } = data;
  const first = (((project.rules.requested ?? 1) - 1) % step) + 1;
  const steps = Math.min(Math.round((month - first) / step), Math.floor((months - first) / step));
  return first + step * Math.max(0, steps);
}

export async function move(project, start) {
  if (start === project.state.start) return;
  if (isMandatory(project) && !start) return void refuse(say("keptIn", project));
  if (isMandatory(project) && project.state.start === project.saved.start && !(await confirmed(project, start))) return;
  change([[project, stateAt(project, start)]]);
}

export const toggle = (project) => move(project, project.state.start ? 0 : homeMonth(project));

/** Do a project in another of its ways, in one step. That starts when the old one did, or as mandatory work on its own date. */
export function choose(way) {
  const { ways, shown } = way.family;
  const month = shown.state.start ? nearestStart(way, shown.state.start) : homeMonth(way);
  const start = isMandatory(way) ? Math.min(data.months, way.date ?? ways[0].date ?? 1) : month;
  const others = ways.filter((other) => other !== way && other.state.start);
  change([[way, stateAt(way, start)], ...others.map((other) => [other, stateAt(other, 0)])]);
}

export function overrule(project, override) {
  if (isMandatory(project) && override) return;
  const { start } = project.state;
  change([[project, { start: override === "out" ? 0 : start || (override ? homeMonth(project) : 0), override }]]);
}

export function change(pairs) {
  history.commit(pairs);
  report(pairs.map(([project]) => project));
}

export function discard() {
  history.commit([...changed].map((project) => [project, project.saved]));
  announce(say("discarded"));
}

export const undo = () => retrace(history.undo(), "undone");
export const redo = () => retrace(history.redo(), "redone");

function retrace(moved, word) {
  if (moved.length === 1 && moved[0] !== plan.selected) select(moved[0]);
  if (moved.length) report(moved, say(word));
}

function report(moved, ...opening) {
  const [{ number, state }] = moved;
  const what = moved.length === 1 ? say("state", { number, state: stateInWords(state) }) : say("several", { count: whole(moved.length) });
  announce(...opening, what, say("effect", { value: headline(figures.totals().value) }));
}

function confirmed(project, start) {
  const dialog = document.getElementById("confirm");
  $("#confirm-text").text(say("confirm", { number: project.number, from: monthLabel(project.date ?? 1), to: monthLabel(start) }));
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => $(dialog).one("close", () => resolve(dialog.returnValue === "move")));
}
