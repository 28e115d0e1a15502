// Undo and redo. A step is a list of [project, state before, state after].

import { apply, same } from "./plan.js";

const MOST_STEPS = 200;

export const steps = { done: [], undone: [] };

/** Fires after a step, but not while a bar is still being dragged. */
export const onStep = $.Callbacks();

export function commit(pairs) {
  const step = pairs.filter(([project, state]) => !same(project.state, state)).map(([project, state]) => [project, project.state, state]);
  if (!step.length) return;
  steps.done = [...steps.done.slice(1 - MOST_STEPS), step];
  steps.undone = [];
  play(step, 2);
}

export const undo = () => transfer(steps.done, steps.undone, 1);
export const redo = () => transfer(steps.undone, steps.done, 2);

/** Returns the projects that changed. */
function transfer(from, to, side) {
  if (!from.length) return [];
  to.push(from.pop());
  return play(to.at(-1), side);
}

function play(step, side) {
  for (const [project] of step) project.lastStart = project.state.start || project.lastStart;
  apply(step.map((change) => [change[0], change[side]]));
  onStep.fire();
  return step.map(([project]) => project);
}
