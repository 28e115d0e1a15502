// The optimization form: show the fields that the method uses, and keep the warnings up to date.

const form = $("#optimize");
const field = (name) => form.find(`[data-field=${name}]`);
let latest = 0;

function showFields() {
  const isBest = form.find("[name=method]").val() === "best";
  field("k").prop("hidden", isBest);
  field("time_limit").add(field("gap")).prop("hidden", !isBest);
  field("calm_percent").prop("hidden", !form.find("[name=calm]").prop("checked"));
}

async function check() {
  const asked = ++latest;
  const html = await $.post(form.data("checks-url"), form.serialize());
  if (html === undefined || asked !== latest) return;
  const fresh = $("<div>").html(html);
  // Left alone when the words are the same, so that focus and ticks stay where they are.
  if (fresh.text().trim() !== $("#checks").text().trim()) $("#checks").html(html);
}

form.on("change", showFields).on("change", check);
form.on("click", "[data-show-benefit-years]", () => {
  $("#more-options").prop("open", true);
  form.find("[name=benefit_years]").trigger("select");
});
showFields();
$(window).on("pageshow", () => setTimeout(() => form.trigger("change")));
