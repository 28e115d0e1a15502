// The optimization form: show the fields that the question and the method use, and keep the checks up to date.

const form = $("#optimize");
const field = (name) => form.find(`[data-field=${name}]`);
const valueOf = (name) => new FormData(form[0]).get(name);
const yearly = form.find("[name=yearly]");
let latest = 0;
let pause;
let isCutProposed = form.is("[data-cut-is-proposed]");

function showFields() {
  const question = valueOf("question");
  form.find("[data-for]").prop("hidden", function () {
    return this.dataset.for !== question;
  });
  const isInOrder = question === "list" && valueOf("order") === "ranked";
  const method = isInOrder && valueOf("method") === "best" ? "ranked" : valueOf("method");
  field("method").prop("hidden", method !== valueOf("method"));
  field("k").prop("hidden", method !== "kcrgh");
  field("seed").prop("hidden", method === "ranked" || method === "ratio");
  field("time_limit").add(field("gap")).prop("hidden", method !== "best");
  field("calm").prop("hidden", question === "cut" || isInOrder);
  field("calm_percent").prop("hidden", isInOrder || !(question === "cut" || valueOf("calm")));
}

/** Where one amount will do, the grid waits behind it. */
function foldGrid() {
  $("[data-folded-for]").prop("open", function () {
    return this.dataset.foldedFor !== valueOf("question");
  });
}

async function check() {
  const asked = ++latest;
  const html = await $.post(form.data("checks-url"), form.serialize());
  if (asked !== latest) return;
  // The form has an error, so the sums that were shown no longer hold.
  if (html === undefined) return void $("#outlay").remove();
  const fresh = $("<div>").html(html);
  // Left alone when the words are the same, so that focus and ticks stay where they are.
  if (fresh.text().trim() !== $("#checks").text().trim()) $("#checks").html(html);
}

form.on("change", showFields).on("change", check);
form.on("input", "[name=cut], [name=yearly]", () => {
  clearTimeout(pause);
  pause = setTimeout(check, 400);
});
form.on("change", "[name=question]", foldGrid);
yearly.on("input", foldGrid);
$("#budget-grid").on("input paste filled", ({ target }) => {
  if (target.matches("#scale, select, #trend-rate input")) return;
  yearly.val("");
  // A percentage that was only proposed is not taken off budgets that have just been lowered.
  if (isCutProposed) form.find("[name=cut]").val("");
});
form.on("input", "[name=cut]", () => void (isCutProposed = false));
form.on("click", "[data-show-benefit-years]", () => {
  $("#more-options").prop("open", true);
  form.find("[name=benefit_years]").trigger("select");
});
showFields();
foldGrid();
$(window).on("pageshow", () => setTimeout(() => form.trigger("change")));
