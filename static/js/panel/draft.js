// Unsaved changes are kept in the browser, by user, portfolio and project number, and carried over to a newer version.

import { change } from "./actions.js";
import { onStep, steps } from "./history.js";
import { apply, byNumber, changed, data, plan, root, same } from "./plan.js";
import { refuse, say, stateInWords } from "./words.js";

const key = root.dataset.draft;
let isKept = true;
let isOverwritten = false; // by a tab on another version of the portfolio

export function keepDrafts() {
  const draft = read();
  if (draft?.revision === plan.revision) restore(draft);
  else if (draft) carryOver(draft);
  onStep.add(write);
  // Two tabs on one portfolio show the same draft, so that neither overwrites the other's.
  window.addEventListener("storage", (event) => {
    const other = event.key === key && (read() ?? { revision: plan.revision, edits: [], done: [], undone: [] });
    if (other?.revision === plan.revision) restore(other);
    else if (other) isOverwritten = true;
  });
  window.addEventListener("pagehide", () => isOverwritten && changed.size && write());
  window.addEventListener("beforeunload", (event) => changed.size && !isKept && event.preventDefault());
}

export function write() {
  const numbered = (step) => step.map(([project, ...states]) => [project.number, ...states]);
  const edits = numbered([...changed].map((project) => [project, project.saved, project.state]));
  const draft = { revision: plan.revision, edits, done: steps.done.map(numbered), undone: steps.undone.map(numbered) };
  try {
    if (edits.length) localStorage.setItem(key, JSON.stringify(draft));
    else localStorage.removeItem(key);
    isKept = true;
  } catch {
    if (isKept) refuse(say("notKept"));
    isKept = false;
  }
}

function read() {
  try {
    return JSON.parse(localStorage.getItem(key));
  } catch {
    return null;
  }
}

function restore({ edits, done, undone }) {
  const found = (step) => step.map(([number, ...states]) => [byNumber.get(number), ...states]);
  Object.assign(steps, { done: done.map(found), undone: undone.map(found) });
  apply([...[...changed].map((project) => [project, project.saved]), ...found(edits).map(([project, , state]) => [project, state])]);
}

/** The old draft stays until the next step, so a reload names the clashes again. */
function carryOver({ edits }) {
  const carried = [];
  const lines = [];
  for (const [number, base, mine] of edits) {
    const project = byNumber.get(number);
    if (project && same(project.saved, mine)) continue;
    const values = { number, yours: stateInWords(mine), theirs: project && stateInWords(project.saved) };
    const obstacle = obstacleTo(project, mine);
    if (!obstacle) carried.push([project, mine]);
    if (obstacle) lines.push($("<li>").text(say(obstacle, values)));
    else if (!same(project.saved, base)) lines.push($("<li>").text(`${say("clash", values)} `).append(offerTheirs(project)));
  }
  if (carried.length) change(carried);
  if (carried.length || lines.length) $("#carried").prop("hidden", false).find("ul").append(lines);
  if (!carried.length) write();
}

function obstacleTo(project, { start }) {
  if (!project) return "gone";
  if (start > data.months) return "pastHorizon";
  return !start && project.rules.mandatory && project.family.ways.length === 1 ? "nowMandatory" : "";
}

function offerTheirs(project) {
  return $('<button type="button" class="link">')
    .text(say("takeTheirs"))
    .on("click", (event) => {
      change([[project, project.saved]]);
      $(event.target).closest("li").remove();
    });
}
