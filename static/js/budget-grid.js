// The class-by-year budget grid. The server reads the amounts and adds them up.

const grid = $("#budget-grid");
const form = grid.closest("form");
const years = form.find("[name=years]");
const yearLabels = JSON.parse($("#year-labels").text());
const rows = () => grid.find("tbody tr");
const inputsOf = (row) => $(row).find("[data-year] input");
const allYearsOf = (row) => $(row).find("[data-all-years] input");
const menus = JSON.parse($("#further-rows").text());
const whichRow = $("#further-row");
let latest = 0;

/** `change` asks for the rows to be filled or scaled first. */
async function sum(change) {
  const asked = ++latest;
  const fill = change ? `&${$.param(change)}` : "";
  const answer = await $.post(grid.data("url"), form.serialize() + fill);
  if (asked !== latest) return;
  grid.find("[data-errors]").text(answer.error ?? "");
  if (answer.error) return;

  grid.find("tbody input").removeAttr("aria-invalid");
  const mark = (cellsOf) => ([row, year, cause]) => `${cellsOf(rows()[row]).eq(year).attr("aria-invalid", "true").attr("aria-label")}: ${cause}`;
  const causes = [...answer.errors.map(mark(inputsOf)), ...answer.allYearsErrors.map(mark(allYearsOf))];
  grid.find("[data-errors]").text(causes.join(" "));
  rows().each((place, row) => {
    $(row).find("[data-total]").text(answer.rowTotals[place]);
    // 900M is written out, so that it can be seen in the same units as its neighbours.
    const rewrite = (input, text) => {
      const isRewritten = fill || (/\d\s*\p{L}+$/u.test(input.value) && input !== document.activeElement);
      if (isRewritten && text) input.value = text;
    };
    inputsOf(row).each((year, input) => rewrite(input, answer.rows[place][year]));
    rewrite(allYearsOf(row)[0], answer.allYears[place]);
  });
  grid.find("tfoot td:not([data-all-years], [hidden])").text((column) => answer.yearTotals[column]);
  if (fill) grid.trigger("filled").trigger("change");
}

function fill() {
  const rate = $("#trend-rate input").val().replace(/^\s*[-+−]/, "") || 0;
  const changes = { flat: { growth: 0 }, rising: { growth: rate }, falling: { growth: `-${rate}` }, reduction: { reduction: rate } };
  sum(changes[$("#trend").val()]);
}

const showRate = () => void $("#trend-rate").prop("hidden", $("#trend").val() === "flat");

/** Add columns as needed. Those past the horizon are only hidden, so that what was typed is not lost. */
function showYears() {
  if (!years[0].checkValidity()) return;
  grid.find("tr").each((_, row) => {
    while ($(row).find("[data-year]").length < years.val()) {
      const last = $(row).find("[data-year]").last();
      last.clone().insertAfter(last).find("input").val("");
    }
    $(row).find("[data-year]").each((year, cell) => {
      const name = yearLabels[year];
      cell.hidden = year >= years.val();
      if (cell.tagName === "TH") cell.textContent = name;
      $(cell).find("input").attr("aria-label", `${$(row).find("th span").text()} ${name}`);
    });
  });
  sum();
}

function addRow(name, isFloor = false) {
  const isThere = (_, row) => $(row).find("[name=budget_row]").val() === name;
  if (!rows().is(isThere)) {
    const row = rows().last().clone();
    row.find("th span").text(name);
    row.find("[name=budget_row]").val(name);
    inputsOf(row).val("").attr({ name: `budget_${rows().length}`, placeholder: grid.data(isFloor ? "no-floor" : "no-limit") });
    allYearsOf(row).val("").attr({ name: `all_years_${rows().length}`, "aria-label": `${name} ${grid.data("all-years-label")}` });
    if (isFloor) $("#floor-help").prop("hidden", false);
    grid.find("tbody").append(row);
    showYears();
  }
  inputsOf(rows().filter(isThere)).first().trigger("focus");
}

function showAllYears() {
  grid.find("[data-all-years]").prop("hidden", false);
}

/** An entry is a row, the column for all years, or a menu of rows, which then opens beside it. */
function offer({ target }) {
  const { menu, showsAllYears } = target.selectedOptions[0].dataset;
  whichRow.prop("hidden", !menu).children().slice(1).remove();
  if (menu) {
    const [, names, isFloor] = menus[menu];
    return void whichRow.data({ isFloor }).append(names.map((name) => new Option(name, name)));
  }
  if (showsAllYears !== undefined) showAllYears(), allYearsOf(rows()[0]).trigger("focus");
  else if (target.value) addRow(target.value);
  target.value = "";
}

function paste(event) {
  const text = event.originalEvent.clipboardData.getData("text").replace(/[\r\n]+$/, "");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  const row = $(event.target).closest("tr");
  const cellsOf = (one) => $(one).find("td:not([hidden]) input");
  const column = cellsOf(row).index(event.target);
  text.split(/\r?\n/).forEach((line, down) =>
    line.split("\t").forEach((cell, across) => cellsOf(rows()[row.index() + down]).eq(column + across).val(cell.trim())),
  );
  $(event.target).trigger("change");
}

years.on("input", showYears);
grid.on("change", "tbody input", () => sum());
grid.on("paste", "tbody input", paste);
grid.on("click", "[data-fill]", fill);
grid.on("click", "[data-scale]", () => sum({ scale: $("#scale").val() }));
// Enter in one of these presses its own button, and does not send the form.
grid.on("keydown", "#scale, #trend-rate input", ({ key, target }) => {
  if (key !== "Enter") return true;
  $(target).closest("div").find("button").trigger("click");
  return false;
});
$("#trend").on("change", showRate);
grid.on("change", "[data-add-row]", offer);
whichRow.on("change", () => {
  if (!whichRow.val()) return;
  addRow(whichRow.val(), whichRow.data("isFloor"));
  whichRow.prop("hidden", true);
  grid.find("[data-add-row]").val("");
});
// After Back, the browser restores what was typed once the page has loaded.
$(window).on("pageshow", () => setTimeout(restored));

function restored() {
  showRate();
  showYears();
  if (allYearsOf(rows()).is((_, input) => input.value !== "")) showAllYears();
}
