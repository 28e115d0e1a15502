// The class-by-year budget grid. The server reads the amounts and adds them up.

const grid = $("#budget-grid");
const form = grid.closest("form");
const years = form.find("[name=years]");
const yearLabels = JSON.parse($("#year-labels").text());
const rows = () => grid.find("tbody tr");
const inputsOf = (row) => $(row).find("td input");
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
  const causes = answer.errors.map(([row, year, cause]) => {
    const input = inputsOf(rows()[row]).eq(year).attr("aria-invalid", "true");
    return `${input.attr("aria-label")}: ${cause}`;
  });
  grid.find("[data-errors]").text(causes.join(" "));
  rows().each((place, row) => {
    $(row).find("[data-total]").text(answer.rowTotals[place]);
    // 900M is written out, so that it can be seen in the same units as its neighbours.
    inputsOf(row).each((year, input) => {
      const isRewritten = fill || (/\d\s*[a-z]+$/i.test(input.value) && input !== document.activeElement);
      if (isRewritten && answer.rows[place][year]) input.value = answer.rows[place][year];
    });
  });
  grid.find("tfoot td").text((column) => answer.yearTotals[column]);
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

function addRow(name) {
  const isThere = (_, row) => $(row).find("[name=budget_row]").val() === name;
  if (!rows().is(isThere)) {
    const row = rows().last().clone();
    row.find("th span").text(name);
    row.find("[name=budget_row]").val(name);
    inputsOf(row).val("").attr("name", `budget_${rows().length}`);
    grid.find("tbody").append(row);
    showYears();
  }
  inputsOf(rows().filter(isThere)).first().trigger("focus");
}

function paste(event) {
  const text = event.originalEvent.clipboardData.getData("text").replace(/[\r\n]+$/, "");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  const row = $(event.target).closest("tr");
  const column = inputsOf(row).index(event.target);
  text.split(/\r?\n/).forEach((line, down) =>
    line.split("\t").forEach((cell, across) => inputsOf(rows()[row.index() + down]).eq(column + across).val(cell.trim())),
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
grid.on("change", "[data-add-row]", ({ target }) => {
  if (target.value) addRow(target.value);
  target.value = "";
});
// After Back, the browser restores what was typed once the page has loaded.
$(window).on("pageshow", () => setTimeout(() => (showRate(), showYears())));
