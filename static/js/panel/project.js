// The card of the selected project: its controls, its reason and its rules.

import { choose, move, overrule, toggle } from "./actions.js";
import { horizonLabels, monthLabel } from "./calendar.js";
import { sum } from "./figures.js";
import { awaited, figures, isMandatory, onChange, onSelect, plan, projects, root, select } from "./plan.js";
import { onVerdict, verdict } from "./verdict.js";
import { exactValue, markName, money, say, whole } from "./words.js";

const MOST_LINKS = 12;

export function showProject() {
  $("#start").append(horizonLabels.map((label, place) => new Option(label, place + 1)));
  $("#start").on("change", (event) => move(plan.selected, Number(event.target.value)).then(drawState));
  $("#override").on("change", (event) => overrule(plan.selected, event.target.value));
  $("#way").on("change", (event) => choose(projects[event.target.value]));
  $("#toggle").on("click", () => toggle(plan.selected));
  onSelect.add(draw);
  onChange.add(drawState);
  onVerdict.add(drawReason);
  draw();
}

function draw() {
  const project = plan.selected;
  $("#grid-help").prop("hidden", Boolean(project));
  $("#chosen").prop("hidden", !project);
  if (!project) return;
  const { number, description } = project;
  $("#project-link")
    .text(description ? `${number} · ${description}` : number)
    .attr("href", `${root.dataset.projectUrl}?${new URLSearchParams({ number })}`);
  // The DOM's own append takes a string as text, where jQuery's would read it as HTML.
  $("#project-rules").empty()[0].append(...rulesOf(project).flatMap((parts, place) => (place ? [" · ", ...parts] : parts)));
  const { ways } = project.family;
  const named = (way) => say("way", { ...way, cost: money(sum(way.costs.map(BigInt))) });
  $("#way").prop("hidden", ways.length < 2).empty().append(ways.map((way) => new Option(named(way), way.index))).val(project.index);
  $("#reason").text("\u00a0");
  drawState();
}

function drawState() {
  const project = plan.selected;
  if (!project) return;
  const { state, duration } = project;
  const isHeld = isMandatory(project);
  $("#start").val(state.start).children().first().prop("disabled", isHeld);
  $("#override").val(state.override).children().slice(1).prop("disabled", isHeld);
  $("#toggle").text(say(state.start ? "leaveOut" : "bringBack")).prop("disabled", isHeld && state.start > 0);
  const amounts = { cost: money(sum(project.costs.map(BigInt))), risk: project.score, value: exactValue(figures.valueOf(project.index)) };
  const facts = [
    project.classification,
    project.area,
    ...Object.entries(amounts).map(([name, amount]) => say(name, { amount })),
    state.start && say("ends", { month: monthLabel(state.start + duration - 1) }),
  ];
  $("#project-facts").text(facts.filter(Boolean).map((fact) => fact.replaceAll(" ", "\u00a0")).join(" · "));
}

function drawReason() {
  if (!verdict.advice) return void $("#reason").text("");
  const { reason, standing, range } = verdict.advice;
  const obstacle = reason ? say(plan.selected.state.start ? "why" : "whyOut", { reason }) : say("first");
  const [first, last] = (range ?? []).map(monthLabel);
  $("#reason").text([obstacle, standing, first !== last && say("range", { first, last })].filter(Boolean).join(" "));
}

/** Each rule as a list of texts and buttons. */
function rulesOf({ rules, dependents }) {
  const waits = (rules.depends_on ?? []).map(([index, months]) => [awaited(index), months]);
  return [
    rules.mandatory && [markName("mandatory")],
    rules.requested && [say("requested", { month: monthLabel(rules.requested) })],
    rules.lead_time > 1 && [say("lead", { month: monthLabel(rules.lead_time) })],
    waits.length && [say("waits"), ...links(waits)],
    dependents.length && [say("needed"), ...links(dependents.map((dependent) => [dependent, 0]))],
    ...(rules.phrases ?? []).map((phrase) => [phrase]),
  ].filter(Boolean);
}

function links(lagged) {
  const shown = lagged.slice(0, MOST_LINKS).flatMap(([project, months]) => [projectButton(project)[0], months ? ` ${say("lag", { months: whole(months) })}` : ""]);
  return lagged.length > MOST_LINKS ? [...shown, ` ${say("more", { count: whole(lagged.length - MOST_LINKS) })}`] : shown;
}

function projectButton(project) {
  return $('<button type="button" class="link">')
    .text(project.number)
    .attr("aria-label", say("show", project))
    .on("click", () => (select(project), $("#grid").trigger("focus")));
}
