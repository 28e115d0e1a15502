// The cost editor and the predecessor picker.

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const form = $("#project");
const costs = $("#costs");
const cells = () => costs.find("input");

/** Name the cells by month where the start is written plainly; the server reads the other spellings. */
function labelMonths() {
  const start = form.find("[name=start]").val().trim();
  const [, name, year] = start.match(/^(\w{3}) (\d{4})$/) ?? [];
  const [, isoYear, isoMonth] = start.match(/^(\d{4})-(\d\d)$/) ?? [];
  const first = MONTHS.includes(name) ? 12 * year + MONTHS.indexOf(name) : 12 * isoYear + (isoMonth - 1);
  costs.find("label span").text((place) => {
    const month = first + place;
    return Number.isNaN(month) ? `${costs.data("month")} ${place + 1}` : `${MONTHS[month % 12]} ${Math.floor(month / 12)}`;
  });
}

function growTo(count) {
  while (cells().length < count || cells().length % 12) {
    costs.find("label").last().clone().appendTo(costs).find("input").val("").removeAttr("aria-invalid");
  }
  labelMonths();
}

let latestSum = 0;
async function sum() {
  const asked = ++latestSum;
  const { total, bad } = await $.post(costs.data("url"), form.serialize());
  if (asked !== latestSum) return;
  $("#cost-total").text(total);
  $("#cost-error").text(Object.values(bad)[0] ?? "");
  cells().attr("aria-invalid", (place) => (place in bad ? "true" : null));
}

costs.on("paste", "input", (event) => {
  const pasted = event.originalEvent.clipboardData.getData("text").replace(/[\r\n]+$/, "").split(/\t|\r?\n/);
  if (pasted.length < 2) return;
  event.preventDefault();
  const first = cells().index(event.target);
  growTo(first + pasted.length);
  cells().slice(first, first + pasted.length).val((place) => pasted[place].trim());
  sum();
});
costs.on("change", sum);
form.on("click", "[data-add-months]", () => growTo(cells().length + 12));
form.on("input", "[name=start]", labelMonths);
labelMonths();
$(window).on("pageshow", () => setTimeout(() => (labelMonths(), sum())));

const find = $("#find");
const found = $("#found");

function addLink({ number, key, description }) {
  const row = $($("#link-row")[0].content.cloneNode(true)).children().appendTo("#links");
  row.find("[data-number]").text(number);
  row.find("[data-description]").text(description);
  row.find("[name=predecessor]").val(key);
  row.find("[name=lag]").trigger("select");
  find.val("");
  found.empty();
}

find.on("input", async () => {
  const q = find.val();
  const { projects } = q.trim() ? await $.getJSON(find.data("url"), { q }) : {};
  if (q !== find.val()) return;
  const choices = projects?.map((project) =>
    $('<button type="button" class="quiet">').text(`${project.number} · ${project.description}`).on("click", () => addLink(project)),
  );
  found.text(choices?.length === 0 ? found.data("none") : "").append(choices);
});
// Enter takes the first match, and does not submit the form.
find.on("keydown", ({ key }) => key !== "Enter" || (found.children().first().trigger("click"), false));
form.on("click", "[data-remove]", ({ target }) => $(target).closest("li").remove());
