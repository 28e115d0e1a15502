// The page that rolls a plan forward: its grid of actuals, the returned workbooks, and the outcome that follows them.

import { folded } from "../format.js";
import { add, draft, onAnswer, send } from "./draft.js";
import { showGrid } from "./index.js";
import { listing, projects, valuesOf } from "./lines.js";
import { data, element, root } from "./page.js";
import { moveTo, refresh } from "./table.js";

const outcome = document.getElementById("outcome");
const shown = new Set();
let isPreviewing = false;

const tell = (selector, texts) => $(selector).empty().append(texts.map((text) => element("p", "", text))).prop("hidden", !texts.length);

/** It only adds, so that no row goes from under the cursor. A bad cell is listed whatever the filter. */
function list() {
  const [which, words] = [$("#which").val(), folded($("#query").val()).split(/\s+/).filter(Boolean)];
  const bad = new Set(draft.answer.faults.map(({ row }) => row));
  const matches = ({ saved }) => words.every((word) => folded(saved.slice(0, 3).join(" ")).includes(word));
  projects.forEach((line, place) => {
    const isAsked = which === "all" || valuesOf(line).at(-1) === "news" || (which === "due" && (place < data.due || words.length));
    if (bad.has(line.key) || (isAsked && matches(line))) shown.add(line);
  });
  $("#none-listed").prop("hidden", shown.size > 0);
}

function filter() {
  shown.clear();
  list();
  refresh();
  moveTo({ row: 0, column: 0 });
}

async function takeWorkbooks({ target }) {
  const body = new FormData();
  for (const file of target.files) body.append("workbooks", file);
  target.value = ""; // so that a corrected file can be chosen again
  outcome.ariaBusy = "true";
  const { refusal, step = [], notes = [], faults = [refusal] } = await send(target.dataset.url, body);
  tell("#taken", notes);
  tell("#not-taken", faults);
  if (step.length) add(step);
  else preview();
}

/** One request at a time, since a large plan takes a while to roll. */
async function preview() {
  outcome.ariaBusy = "true";
  if (isPreviewing) return;
  isPreviewing = true;
  const asked = draft.done;
  const { refusal, html } = await send(outcome.dataset.url);
  isPreviewing = false;
  if (asked !== draft.done) return preview();
  if (refusal) outcome.replaceChildren(element("p", "note error", refusal));
  else outcome.innerHTML = html;
  outcome.ariaBusy = "false";
}

async function make(event) {
  event.preventDefault();
  const button = $(event.target).find("button").prop("disabled", true);
  const { refusal, url } = await send(event.target.action, new FormData(event.target));
  button.prop("disabled", false);
  if (url) location.assign(url);
  else tell("#not-made", [refusal]);
}

listing.includes = (line) => shown.has(line);
list();
onAnswer.add(list, preview, () => tell("#not-made", []));
showGrid();
$("#which, #query").on("input", filter);
$("#workbooks").on("change", takeWorkbooks);
document.getElementById("roll").addEventListener("submit", make);
root.dataset.ready = "";
