// Which projects are listed, and in what order. The choices and the selected project live in the address.

import { folded } from "../format.js";
import { onStep } from "./history.js";
import { byNumber, changed, data, figures, hasRow, isKeptInPlace, isMandatory, onSelect, onSwap, plan, predecessors, projects, select } from "./plan.js";
import { onVerdict, verdict } from "./verdict.js";

const form = document.getElementById("filters");
const fields = [...form.elements];
const natural = new Intl.Collator(document.documentElement.lang, { numeric: true }).compare;
const cost = (project) => project.costs.reduce((total, cents) => total + cents, 0);

const VIEWS = {
  selected: (project) => project.state.start,
  out: (project) => !project.family.shown.state.start,
  changed: (project) => changed.has(project),
  breaking: (project) => verdict.breaking.has(project),
  mandatory: isMandatory,
  overridden: (project) => project.state.override && !isKeptInPlace(project),
  dependent: (project) => project.rules.depends_on,
  linked: (project) => project === plan.selected || isLinked(project),
};
const ORDERS = {
  start: (one, other) => (one.state.start || 1e6) - (other.state.start || 1e6) || one.duration - other.duration,
  risk: (one, other) => other.risk - one.risk,
  cost: (one, other) => cost(other) - cost(one),
  area: (one, other) => natural(one.area, other.area),
};

// What is filtered and sorted is families, most of which have one way only.
const inNumberOrder = [...new Set(projects.map(({ family }) => family))].sort((one, other) => natural(one.ways[0].number, other.ways[0].number));
let candidates = [];
let listed = [];

function show(families) {
  listed = families;
  listing.rows = families.flatMap(({ ways }) => ways.filter(hasRow));
}

export const listing = { rows: [], all: inNumberOrder.length };
/** Fires with true when the choices changed, and with false when rows were only added. */
export const onListing = $.Callbacks();

/** Whether a project depends on the selected one, is needed by it, or shares a group or a resource with it. */
export function isLinked(project) {
  const { selected } = plan;
  if (!selected || project === selected) return false;
  const namesIn = ({ rules }, rule) => [rules[rule] ?? []].flat();
  const shares = (rule) => rule in selected.rules && namesIn(project, rule).some((name) => namesIn(selected, rule).includes(name));
  return predecessors(project).includes(selected) || project.dependents.includes(selected) || data.sharedRules.some(shares);
}

export function followFilters() {
  const options = (names) => names.map((name) => new Option(name, name));
  $(form.elements.area).append(options([...new Set(projects.map((project) => project.area))].filter(Boolean).sort(natural)));
  $(form.elements.class).append(options(figures.classes.map((account) => account.name)));

  const query = new URLSearchParams(location.search);
  for (const field of fields) {
    field.value = query.get(field.name) ?? "";
    if (field.selectedIndex < 0) field.value = "";
  }
  select(byNumber.get(query.get("project")) ?? null);
  list();
  includeSelected();

  $(fields).on("input", list);
  $(form).on("submit", () => ($("#grid").trigger("focus"), false));
  $("[data-clear-filters]").on("click", clear);
  onSelect.add(includeSelected, writeAddress);
  onSwap.add(() => (show(listed), onListing.fire(false)));
  onStep.add(addMatches);
  onVerdict.add(addMatches);
}

function list() {
  const { q, area, class: kind, show: view, sort } = form.elements;
  const wanted = folded(q.value).split(/\s+/).filter(Boolean);
  const matches = (project) => {
    project.text ??= folded(`${project.number} ${project.description} ${project.area} ${project.classification}`);
    return wanted.every((word) => project.text.includes(word));
  };
  const [inArea, inClass] = [area.value, kind.value];
  const passes = (p) => (!inArea || p.area === inArea) && (!inClass || p.classification === inClass) && (!wanted.length || matches(p));
  candidates = inNumberOrder.filter(({ ways }) => ways.some(passes));
  if (sort.value) candidates.sort((one, other) => ORDERS[sort.value](one.shown, other.shown));
  show(view.value ? candidates.filter(({ ways }) => ways.some(VIEWS[view.value])) : candidates);
  writeAddress();
  onListing.fire(true);
}

/** Editing adds rows but never takes one away or reorders them, so nothing slips from under the pointer. */
function addMatches() {
  const view = VIEWS[form.elements.show.value];
  if (!view) return;
  const before = new Set(listed);
  show(candidates.filter((family) => before.has(family) || family.ways.some(view)));
  if (listed.length > before.size) onListing.fire(false);
}

/** A project that is selected from outside the grid is listed whatever the filters say. */
function includeSelected() {
  const { selected } = plan;
  if (!selected || listing.rows.includes(selected)) return;
  if (!candidates.includes(selected.family)) candidates = [selected.family, ...candidates];
  const wanted = new Set([...listed, selected.family]);
  show(candidates.filter((family) => wanted.has(family)));
  onListing.fire(false);
}

function clear() {
  for (const name of ["q", "area", "class", "show"]) form.elements[name].value = "";
  list();
}

// Browsers limit how often the address may change, and a held key selects faster than that.
function writeAddress() {
  clearTimeout(writeAddress.timer);
  writeAddress.timer = setTimeout(() => {
    const pairs = [...fields.map((field) => [field.name, field.value]), ["project", plan.selected?.number]];
    const query = String(new URLSearchParams(pairs.filter(([, value]) => value)));
    history.replaceState(null, "", query ? `?${query}` : location.pathname);
  }, 100);
}
