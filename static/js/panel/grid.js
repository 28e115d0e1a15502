// The scrolling grid. Only the rows in view exist, and the selected one, which a screen reader is pointed at.

import { monthsOf, yearLabels } from "./calendar.js";
import { listing, onListing } from "./filters.js";
import { data, homeMonth, onChange, onSelect, plan } from "./plan.js";
import { drawRow, trimLegend } from "./row.js";
import { onVerdict } from "./verdict.js";
import { say, whole } from "./words.js";

const ROW_HEIGHT = 26;
const SPARE_ROWS = 6;
const LEAST_MONTH_WIDTHS = { "": matchMedia("(max-width: 700px)").matches ? 3.2 : 9, wide: 24, all: 0.5 };

export const grid = document.getElementById("grid");
const body = document.getElementById("rows");
const corner = document.getElementById("shown");
const drawn = new Map();
let monthWidth = 0;
let selectedPlace = -1;

export const rowsInView = () => Math.floor((grid.clientHeight - corner.offsetHeight) / ROW_HEIGHT);
export const projectAt = (element) => element.closest(".row")?.project;
const trackOf = (project) => drawn.get(project)?.lastChild;
export const timelineEdges = () => [corner.getBoundingClientRect().right, grid.getBoundingClientRect().left + grid.clientWidth];

/** In months from the beginning of the plan, with a fraction. */
export const timeAt = (clientX) => (clientX - body.getBoundingClientRect().left - corner.offsetWidth) / monthWidth;

export function showGrid() {
  grid.style.setProperty("--row", `${ROW_HEIGHT}px`);
  grid.style.setProperty("--months", data.months);
  grid.style.setProperty("--years", yearLabels.length);
  grid.style.setProperty("--frozen", data.freezeBefore - 1);
  drawCalendar();
  trimLegend();
  relist(true);
  grid.addEventListener("scroll", () => drawRows(false), { passive: true });
  new ResizeObserver(() => (fitMonths(), drawRows(false))).observe(grid);
  onListing.add(relist);
  onSelect.add(() => ((selectedPlace = listing.rows.indexOf(plan.selected)), drawRows(), reveal()));
  onChange.add(() => (drawRows(), reveal()));
  onVerdict.add(() => drawRows());
}

function drawCalendar() {
  const initials = (year) => monthsOf(year).map(({ name }) => $("<i>").text(name[0]));
  const years = yearLabels.map((label, year) => $('<div class="year" aria-hidden="true">').append($("<b>").text(label), $("<div>").append(initials(year))));
  $("#calendar").append(years);
}

function fitMonths() {
  const least = LEAST_MONTH_WIDTHS[$("[name=zoom]").val()];
  monthWidth = Math.max(least, (grid.clientWidth - corner.offsetWidth - 1) / data.months);
  grid.style.setProperty("--month", `${monthWidth}px`);
  grid.dataset.scale = monthWidth >= 9 ? "months" : monthWidth >= 3.2 ? "years" : "decades";
}

function relist(isFresh) {
  const { rows } = listing;
  const counts = { shown: whole(rows.length), all: whole(listing.all) };
  const [oldPlace, oldTop] = [selectedPlace, grid.scrollTop];
  corner.textContent = say(rows.length < listing.all ? "shown" : "all", counts);
  grid.ariaRowCount = rows.length + 1;
  body.style.height = `${rows.length * ROW_HEIGHT}px`;
  $("#no-rows").prop("hidden", rows.length > 0);
  selectedPlace = rows.indexOf(plan.selected);
  fitMonths();
  if (isFresh) grid.scrollTop = Math.max(0, selectedPlace - Math.floor(rowsInView() / 2)) * ROW_HEIGHT;
  else if (oldPlace >= 0) grid.scrollTop = oldTop + (selectedPlace - oldPlace) * ROW_HEIGHT;
  drawRows();
  if (isFresh) reveal();
}

function drawRows(haveChanged = true) {
  const first = Math.max(0, Math.floor(grid.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
  const wanted = listing.rows.slice(first, first + rowsInView() + 2 * SPARE_ROWS + 1).map((project, offset) => [project, first + offset]);
  if (selectedPlace >= first + wanted.length) wanted.push([plan.selected, selectedPlace]);
  else if (selectedPlace >= 0 && selectedPlace < first) wanted.unshift([plan.selected, selectedPlace]);

  const places = new Map(wanted);
  for (const [project, row] of drawn) if (!places.has(project)) drawn.delete(project), row.remove();
  let next = body.firstChild;
  for (const [project, place] of places) {
    const isNew = !drawn.has(project);
    if (isNew) drawn.set(project, Object.assign(document.createElement("div"), { className: "row", role: "row", project }));
    const row = drawn.get(project);
    if (isNew || haveChanged) {
      row.style.top = `${place * ROW_HEIGHT}px`;
      row.ariaRowIndex = place + 2;
      drawRow(row, project);
    }
    if (row === next) next = row.nextSibling;
    else body.insertBefore(row, next);
  }
  $(grid).attr("aria-activedescendant", trackOf(plan.selected)?.id ?? null);
}

/** Scroll the selected project's start into view, unless the pointer is on it already. */
function reveal() {
  if (selectedPlace < 0 || grid.classList.contains("pressed")) return;
  const within = (now, least, most) => Math.min(Math.max(now, least), most);
  const top = selectedPlace * ROW_HEIGHT;
  grid.scrollTop = within(grid.scrollTop, top + ROW_HEIGHT + corner.offsetHeight - grid.clientHeight, top);
  const left = ((plan.selected.state.start || homeMonth(plan.selected)) - 1) * monthWidth;
  const room = grid.clientWidth - corner.offsetWidth;
  grid.scrollLeft = within(grid.scrollLeft, left - room + Math.min(room / 2, 120), left - monthWidth);
}
