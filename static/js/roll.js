// The grid of actuals. It works as a plain form; this adds a spreadsheet's keys and keeps unsaved figures from being lost.

const form = document.getElementById("roll");
let isUnsaved = form.hasAttribute("data-unsaved");

$(form).on("change", "#workbooks, [name=which]", () => form.requestSubmit());
$(form).on("submit", () => void (isUnsaved = false));
$(window).on("beforeunload", (event) => void (isUnsaved && event.preventDefault()));

$("#actuals").on("input", ({ target }) => {
  isUnsaved = true;
  $(target).closest("tr").addClass("news");
  $("#stale").prop("hidden", false);
});

// The prefilled spend is the plan's, which work that did not start has not had.
$("#actuals").on("change", "select", ({ target }) => {
  if (target.value === "not started") $(target).closest("tr").find(".spent").val("");
});

$("#actuals").on("keydown", "input", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1, Enter: event.shiftKey ? -1 : 1 }[event.key];
  if (!step) return;
  const cell = event.target.closest("td");
  const row = step > 0 ? cell.parentElement.nextElementSibling : cell.parentElement.previousElementSibling;
  if (!row) return;
  event.preventDefault();
  $(row.cells[cell.cellIndex]).find("input").trigger("focus").trigger("select");
});

$("#actuals [aria-invalid]").first().trigger("focus");
