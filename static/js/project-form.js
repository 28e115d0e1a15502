// The cost editor and the predecessor picker.

import { parse } from "./grid/clipboard.js";

const form = $("#project");
const costs = $("#costs");
const cells = () => costs.find("input");

const start = form.find("[name=start]");
const cellsInRow = costs.data("row");
let labels = [];

function labelMonths() {
  costs.find("label span").text((place) => labels[place] ?? `${costs.data("month")} ${place + 1}`);
}

/** The server reads the start as the form will, and names the months from it on. */
async function followStart() {
  const typed = start.val();
  const answer = await $.getJSON(costs.data("labels-url"), { start: typed });
  if (typed !== start.val()) return;
  labels = answer.labels;
  labelMonths();
}

function growTo(count) {
  while (cells().length < count || cells().length % cellsInRow) {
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

/** A pasted row fills the boxes from this one on. Years that do not fit are not dropped: the text stays whole. */
form.on("paste", ".months input", (event) => {
  const pasted = parse(event.originalEvent.clipboardData.getData("text")).flat();
  const boxes = () => $(event.target).closest(".months").find("input");
  const first = boxes().index(event.target);
  if (pasted.length < 2) return;
  if (costs.length) growTo(first + pasted.length);
  if (first + pasted.length > boxes().length) return;
  event.preventDefault();
  boxes().slice(first, first + pasted.length).val((place) => pasted[place].trim()).first().trigger("change");
});
costs.on("change", sum);
form.on("click", "[data-add-months]", () => growTo(cells().length + cellsInRow));
if (costs.length) {
  start.on("input", followStart);
  $(window).on("pageshow", () => setTimeout(() => (followStart(), sum())));
}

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
