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

// A family is the ways to do one project, the main one first. The grid has one row for it: that of the way that is `shown`.
for (const project of projects) project.family = { ways: [project], shown: project };
for (const members of data.families) {
  const ways = members.map((index) => projects[index]);
  const family = { ways, shown: ways.find((way) => way.state.start) ?? ways[0] };
  for (const way of ways) way.family = family;
}

/** Waiting for a main project is waiting for whichever of its ways is chosen. */
const waysAt = (index) => (projects[index].rules.alternative_to ? [projects[index]] : projects[index].family.ways);
for (const project of projects) for (const [index] of project.rules.depends_on ?? []) for (const way of waysAt(index)) way.dependents.push(project);

/** A second way that has a start breaks a rule, and so is not hidden. */
export const hasRow = (project) => project === project.family.shown || project.state.start > 0;
export const isMandatory = (project) => Boolean(project.rules.mandatory || project.family.ways[0].rules.mandatory);
export const awaited = (index) => (waysAt(index).length > 1 ? projects[index].family.shown : projects[index]);

export const byNumber = new Map(projects.map((project) => [project.number, project]));
export const changed = new Set();
export const plan = { revision: root.dataset.revision, selected: null, savedTotals: figures.totals() };

export const onChange = $.Callbacks();
export const onSelect = $.Callbacks();
/** Fires when a family's row may have passed to another way. */
export const onSwap = $.Callbacks();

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
  const families = pairs.map(([{ family }]) => family).filter(({ ways }) => ways.length > 1);
  if (families.length) showChosen(families);
  onChange.fire();
}

function showChosen(families) {
  for (const family of families) family.shown = family.ways.find((way) => way.state.start) ?? family.shown;
  const before = plan.selected;
  plan.selected = inGrid(before);
  onSwap.fire();
  if (plan.selected !== before) onSelect.fire();
}

const inGrid = (project) => (!project || hasRow(project) ? project : project.family.shown);

export function select(asked) {
  const project = inGrid(asked);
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

export const predecessors = (project) => (project.rules.depends_on ?? []).map(([index]) => awaited(index));
