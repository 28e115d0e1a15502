// The right-hand side: headline figures, the two charts with their tables, and what is left of each budget.

import { draw } from "../charts/index.js";
import { exact } from "../format.js";
import { drawBudgetUse, onChosenBudget, showBudgetUse } from "./budget-use.js";
import { horizonLabels, monthsInYear, yearLabels } from "./calendar.js";
import { data, figures, onChange, plan } from "./plan.js";
import { onVerdict } from "./verdict.js";
import { exactValue, headline, inUnit, money, say, shortMoney, units, whole } from "./words.js";

const YEARS = { periodName: say("year"), periods: yearLabels };
const MONTHS = { periodName: say("month"), periods: horizonLabels, periodsInYear: monthsInYear };

let chosenBudget = null;
let isDue = false;

export function showOutcome() {
  showBudgetUse(yearLabels);
  onChosenBudget.add((account) => ((chosenBudget = account), redraw()));
  onChange.add(redraw);
  if (figures.accounts.some((account) => account.isFund)) followDraws();
  $("[data-show-table]").on("click", ({ target }) => {
    const shows = target.ariaPressed !== "true";
    $(target).attr("aria-pressed", shows).closest(".chart").find(".drawing .scroll").prop("hidden", !shows);
    redraw();
  });
  drawAll();
}

/** The funds are dimmed from a change until the server has said who pays. */
function followDraws() {
  const dim = (isStale) => $("#budget-use .fund").toggleClass("stale", isStale);
  onChange.add(() => dim(true));
  onVerdict.add(({ drawn }) => {
    if (!drawn) return;
    figures.takeDraws(drawn);
    dim(false);
    redraw();
  });
}

/** At most once a frame, however fast the changes come. */
function redraw() {
  if (!isDue) requestAnimationFrame(drawAll);
  isDue = true;
}

function drawAll() {
  isDue = false;
  const [now, saved] = [figures.totals(), plan.savedTotals];
  figure("value", headline(now.value), exactValue(now.value), Math.round((now.value - saved.value) * 100) / 100, headline);
  figure("spend", shortMoney(now.spend, 5), money(now.spend), now.spend - saved.spend, (cents) => shortMoney(cents, 3));
  figure("selected", whole(now.selected), "", now.selected - saved.selected, whole);
  $("#value-change").toggleClass("bad", now.value < saved.value).toggleClass("better", now.value > saved.value);
  drawBudgetUse();
  chart("cost", YEARS, costSeries(), units.money, money);
  const curves = [
    { name: say("now"), values: now.curve, style: "line", colour: data.colours.accent },
    { name: say("lastSaved"), values: saved.curve, style: "dashed", colour: data.colours.muted },
  ];
  chart("cumulative", MONTHS, curves, units.curve);
  if (data.maxActive) drawPace();
}

function drawPace() {
  const counts = figures.underWay();
  const peak = Math.max(...counts);
  $("#peak").text(say("peak", { peak: whole(peak), limit: whole(data.maxActive) })).toggleClass("bad", peak > data.maxActive);
  const series = [
    { name: say("underWay"), values: counts, style: "line", colour: data.colours.accent },
    { name: say("limit"), values: counts.map(() => data.maxActive), style: "dashed", colour: data.colours.ink },
  ];
  chart("pace", MONTHS, series, units.count);
}

function figure(id, text, title, change, format) {
  $(`#${id}`).text(text).attr({ title });
  $(`#${id}-change`).text(change ? `${change > 0 ? "+" : ""}${format(change)}` : say("asSaved"));
}

function costSeries() {
  const bar = ({ name, spend, colour }) => ({ name, values: spend, style: "bar", colour });
  const limit = (values) => ({ name: say("budget"), values, style: "limit", colour: data.colours.ink });
  const budget = (account) => ({ name: say("budgetOf", account), values: figures.available(account), style: "table" });
  const series = chosenBudget
    ? [bar(chosenBudget), limit(figures.available(chosenBudget))]
    : [
        ...figures.classes.flatMap((account) => [bar(account), budget(account)]),
        { name: say("total"), values: figures.yearlySpend(), style: "table" },
        limit(figures.available({ budget: figures.overallBudget, spend: figures.yearlySpend() })),
      ];
  return series.filter(({ values }) => values.some((value) => value !== null));
}

function chart(id, { periodName, periods, periodsInYear }, series, unit, toText = (raw) => exact(inUnit(raw, unit), unit)) {
  const card = $(`#chart-${id}`);
  const plotted = series.map((one) => ({ ...one, values: one.values.map((value) => (value === null ? null : inUnit(value, unit))) }));
  draw(card.find(".plot")[0], { periods, periodsInYear, unit, series: plotted, fromZero: true });

  const table = card.find(".drawing .scroll:not([hidden]) table");
  if (!table.length) return;
  const head = [periodName, ...series.map(({ name }) => name)].map((name) => $('<th scope="col">').text(name));
  const cells = (place) => series.map(({ values }) => $("<td>").text(values[place] === null ? "" : toText(values[place])));
  const rows = periods.map((period, place) => $("<tr>").append($('<th scope="row">').text(period), cells(place)));
  table.empty().append($("<thead>").append($("<tr>").append(head)), $("<tbody>").append(rows));
}
