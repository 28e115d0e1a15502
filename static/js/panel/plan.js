// The plan as it stands in this page, the selected project, and the signals that the other modules redraw on.
// A project's state is its start (0 is left out) and its override.

import { Figures } from "./figures.js";

export const root = document.getElementById("panel");
export const canEdit = root.classList.contains("editable");
export const data = JSON.parse(document.getElementById("plan").textContent);
export const figures = new Figures(data);

export const projects = data.projects.map(([number, description, classification, area, [risk, score], costs, start, date, rules], index) => {
  const saved = { start, override: rules.override ?? "" };
  return { index, number, description, classification, area, risk, score, costs, duration: costs.length || 1, date, rules, saved, state: saved, dependents: [] };
});
for (const project of projects) for (const [index] of project.rules.depends_on ?? []) projects[index].dependents.push(project);

export const byNumber = new Map(projects.map((project) => [project.number, project]));
export const changed = new Set();
export const plan = { revision: root.dataset.revision, selected: null, savedTotals: figures.totals() };

export const onChange = $.Callbacks();
export const onSelect = $.Callbacks();

export const same = (one, other) => one.start === other.start && one.override === other.override;

/** Pinned for being too long to count, and not by hand. */
export const isKeptInPlace = (project) => project.rules.kept_in_place && !changed.has(project);

/** Give each project of the pairs its state. Changes that can be undone go through history.js. */
export function apply(pairs) {
  for (const [project, state] of pairs) {
    figures.move(project.index, state.start);
    project.state = state;
    if (same(state, project.saved)) changed.delete(project);
    else changed.add(project);
  }
  onChange.fire();
}

export function select(project) {
  if (project === plan.selected) return;
  plan.selected = project;
  onSelect.fire();
}

export function markSaved(revision) {
  for (const project of changed) {
    project.saved = project.state;
    delete project.rules.kept_in_place;
    project.date = project.state.start || project.date;
  }
  changed.clear();
  Object.assign(plan, { revision, savedTotals: figures.totals() });
  onChange.fire();
}

/** Where a project that is left out would come back. */
export const homeMonth = (project) => Math.min(data.months, project.lastStart || project.date || Math.max(1, project.rules.lead_time ?? 1));

export const predecessors = (project) => (project.rules.depends_on ?? []).map(([index]) => projects[index]);
