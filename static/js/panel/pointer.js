// Clicking a month and dragging a bar. The figures follow a drag, but only the drop is a step.

import { move, nearestStart, stateAt } from "./actions.js";
import { grid, projectAt, timeAt, timelineEdges } from "./grid.js";
import { apply, canEdit, data, homeMonth, plan, select } from "./plan.js";
import { dated, span } from "./row.js";

const SLACK = 4; // pixels that a click may wander
const EDGE = 24;
let press = null;
let aim = null;

/** The start of the step that the pointer is in. */
const startAt = (project, clientX) => nearestStart(project, Math.floor(timeAt(clientX)) + 1 - (data.step - 1) / 2);

export function followPointer() {
  grid.addEventListener("pointerdown", begin);
  grid.addEventListener("pointermove", (event) => (press ? drag(event) : showAim(event)));
  grid.addEventListener("pointerleave", () => aim?.remove());
  grid.addEventListener("pointerup", (event) => end(event));
  grid.addEventListener("pointercancel", () => end());
  // While a bar is held, keys wait, and Escape puts it back.
  window.addEventListener("keydown", (event) => press && (event.stopPropagation(), event.key === "Escape" && end()), true);
}

function begin(event) {
  const project = projectAt(event.target);
  if (!project || event.button || press) return;
  const isTouch = event.pointerType === "touch";
  // A finger has to select a row first, so that scrolling and looking move nothing.
  const mayMove = canEdit && Boolean(event.target.closest(".track")) && (!isTouch || project === plan.selected);
  const isOnBar = Boolean(event.target.closest(".bar"));
  const from = isOnBar ? project.state.start || homeMonth(project) : startAt(project, event.clientX);
  press = { project, before: project.state, mayMove, isOnBar, from, time: timeAt(event.clientX), firstX: event.clientX, x: event.clientX };
  aim?.remove();
  grid.setPointerCapture(event.pointerId);
  grid.classList.toggle("pressed", mayMove);
  if (!isTouch) select(project);
}

function drag({ clientX }) {
  press.x = clientX;
  if (!press.mayMove || press.isDragging || Math.abs(clientX - press.firstX) < SLACK) return;
  press.isDragging = true;
  follow(press);
}

const target = ({ project, from, time, x }) => nearestStart(project, from + Math.round(timeAt(x) - time));

function follow(held) {
  if (held !== press) return;
  const [left, right] = timelineEdges();
  grid.scrollLeft += (Math.max(0, held.x - right + EDGE) - Math.max(0, left + EDGE - held.x)) / 3;
  const start = target(held);
  if (start !== held.project.state.start) apply([[held.project, stateAt({ state: held.before }, start)]]);
  requestAnimationFrame(() => follow(held));
}

/** Without a `release`, the press is called off. */
function end(release) {
  if (!press) return;
  const held = press;
  press = null;
  if (held.project.state !== held.before) apply([[held.project, held.before]]);
  if (release) {
    select(held.project);
    if (held.isDragging) move(held.project, target({ ...held, x: release.clientX }));
    else if (held.mayMove && !held.isOnBar) move(held.project, held.from);
  }
  grid.classList.remove("pressed");
}

/** Outline where a click would put the project. */
function showAim({ target: element, clientX, pointerType }) {
  aim?.remove();
  if (!canEdit || pointerType === "touch" || !element.classList.contains("track")) return;
  const project = projectAt(element);
  const [month, { duration }] = [startAt(project, clientX), project];
  aim = element.appendChild(dated(span("aim", month, duration), month, duration));
}
