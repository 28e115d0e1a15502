// One row of the grid. Months are placed by CSS, from --at and --for.

import { monthLabel, monthsInYear, monthsOf } from "./calendar.js";
import { isLinked } from "./filters.js";
import { changed, data, figures, homeMonth, isKeptInPlace, isMandatory, plan, projects } from "./plan.js";
import { verdict } from "./verdict.js";
import { say, stateInWords } from "./words.js";

const MARKS = {
  breaking: (project) => verdict.breaking.has(project),
  mandatory: isMandatory,
  kept: isKeptInPlace,
  pinned: (project) => project.state.override === "pinned" && !isKeptInPlace(project),
  in: ({ state }) => state.override === "in",
  out: ({ state }) => state.override === "out",
  waits: ({ rules }) => rules.depends_on,
  needed: ({ dependents }) => dependents.length,
  ...Object.fromEntries(data.markedRules.map((name) => [name, ({ rules }) => name in rules])),
  alternative_to: ({ family }) => family.ways.length > 1,
  lead: ({ rules }) => rules.lead_time > 1,
  frozen: ({ saved }) => saved.start && saved.start < data.freezeBefore,
};
const legend = new Map($("#legend [data-mark]").get().map((entry) => [entry.dataset.mark, entry]));
const colours = new Map(figures.classes.map(({ name, colour }) => [name, colour]));

export function trimLegend() {
  const isShownAnyway = { breaking: true, frozen: data.freezeBefore > 1 };
  for (const [mark, entry] of legend) entry.hidden = !isShownAnyway[mark] && !projects.some(MARKS[mark]);
}

export function drawRow(row, project) {
  const marks = Object.keys(MARKS).filter((mark) => MARKS[mark](project));
  const isSelected = project === plan.selected;
  // A move changes one row or a few, and only those are built again.
  const looks = JSON.stringify([project.state, project.saved, marks, isSelected, isSelected && [verdict.fits, verdict.range]]);
  row.classList.toggle("linked", isLinked(project));
  if (row.looks === looks) return;
  row.looks = looks;
  for (const mark of marks) legend.get(mark).hidden = false;
  row.ariaSelected = isSelected;
  row.classList.toggle("left-out", !project.state.start);
  row.classList.toggle("changed", changed.has(project));
  row.style.setProperty("--colour", colours.get(project.classification));
  if (!row.firstChild) row.append(cell("label", "rowheader"), cell("track", "gridcell"));
  row.firstChild.title = [project.number, project.description, project.area, project.classification].filter(Boolean).join(" · ");
  row.firstChild.replaceChildren(part("b", "", project.number), part("span", "description", project.description), ...marks.flatMap(icon));
  row.lastChild.id = `cell-${project.index}`;
  row.lastChild.replaceChildren(...limits(project), ...(isSelected ? fits() : []), ...bars(project, isSelected), part("span", "hidden", spoken(project, marks)));
}

function part(tag, className, textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}

const cell = (className, role) => Object.assign(part("div", className), { role });

/** Cut off at the end of the horizon. */
export function span(className, first, length) {
  const element = part("i", className);
  element.style.setProperty("--at", first - 1);
  element.style.setProperty("--for", Math.min(length, data.months - first + 1));
  element.classList.toggle("runs-on", first + length - 1 > data.months);
  return element;
}

function icon(mark) {
  const picture = legend.get(mark).querySelector("svg");
  if (!picture) return [];
  const holder = Object.assign(part("span", "mark"), { title: legend.get(mark).textContent });
  holder.append(picture.cloneNode(true));
  return [holder];
}

function limits({ rules }) {
  const parts = [];
  if (rules.blocked_months) {
    const stops = monthsOf(0).map(({ number }, place) => `${rules.blocked_months.includes(number) ? "var(--blocked)" : "transparent"} 0 ${((place + 1) * 100) / monthsInYear}%`);
    parts.push(span("blocked_months", 1, data.months));
    parts[0].style.backgroundImage = `linear-gradient(to right, ${stops})`;
  }
  if (rules.lead_time > 1) parts.push(span("lead", 1, rules.lead_time - 1));
  if ("deadline" in rules) parts.push(span("deadline", Math.max(1, Math.min(data.months, rules.deadline)), 1));
  if (rules.requested <= data.months) parts.push(span("requested", rules.requested, 1));
  return parts;
}

function fits() {
  const months = verdict.fits.map((month) => span("fits", month, 1));
  const [first, last] = verdict.range ?? [];
  return first ? [span("range", first, last - first + 1), ...months] : months;
}

function bars(project, isSelected) {
  const { state, saved, duration } = project;
  const first = state.start || homeMonth(project);
  const bar = span(state.start ? "bar" : "bar out", first, duration);
  if (isSelected && state.start) dated(bar, first, duration);
  return saved.start && saved.start !== state.start ? [span("was", saved.start, duration), bar] : [bar];
}

/** Write the month beside a bar, on a side that has room. */
export function dated(bar, first, duration) {
  bar.ariaHidden = true;
  bar.dataset.month = monthLabel(first);
  const [before, after] = [first - 1, data.months - first - duration + 1].map((months) => months > data.months / 4);
  bar.dataset.side = duration > monthsInYear ? "inside" : after || !before ? "after" : "before";
  return bar;
}

function spoken(project, marks) {
  const { state, duration } = project;
  const months = state.start ? [say("span", { first: monthLabel(state.start), last: monthLabel(state.start + duration - 1) })] : [stateInWords(state)];
  const unsaved = changed.has(project) ? [say("unsaved")] : [];
  return [...months, project.classification, ...marks.map((mark) => legend.get(mark).textContent), ...unsaved].join(", ");
}
