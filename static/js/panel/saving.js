// The buttons that undo, discard, save and go on to the optimizer.

import { discard, redo, undo } from "./actions.js";
import { write } from "./draft.js";
import { onStep, steps } from "./history.js";
import { changed, markSaved, onChange, root } from "./plan.js";
import { edits, send } from "./server.js";
import { announce, refuse, say, whole } from "./words.js";

const naming = document.getElementById("naming");
const tokens = new Map();

export function offerSaving() {
  $("#undo").on("click", undo);
  $("#redo").on("click", redo);
  $("#discard").on("click", discard);
  $("#save").on("click", save);
  $("#save-as").on("click", askName);
  $("[data-reoptimize]").on("click", ({ target }) => reoptimize(target.dataset.reoptimize));
  $(naming).on("submit", () => (saveAsNew(), false)).on("click", "[data-close]", () => naming.close());
  onChange.add(drawButtons);
  onStep.add(() => $("#refusal").prop("hidden", true));
  drawButtons();
}

function drawButtons() {
  const focused = document.activeElement;
  $("#undo").prop("disabled", !steps.done.length);
  $("#redo").prop("disabled", !steps.undone.length);
  $("#discard, #save").prop("disabled", !changed.size);
  $("#save").text(say(changed.size ? "saveCount" : "save", { count: whole(changed.size) }));
  if (focused.disabled) $("#grid").trigger("focus");
}

/** Nothing can be edited meanwhile, so what was sent is what is on the screen. */
async function store(url, fields) {
  const focused = document.activeElement;
  root.inert = naming.inert = true;
  const answer = await send(url, fields);
  root.inert = naming.inert = false;
  focused.focus();
  // The page that loads next finds the draft, carries it over, and says who saved first.
  if (answer.isOutdated) location.reload();
  return answer;
}

async function save() {
  const { refusal, isOutdated, revision } = await store(root.dataset.saveUrl);
  if (refusal && !isOutdated) refuse(`${say("notSaved")} ${refusal}`);
  if (refusal) return;
  markSaved(revision);
  write();
  $("#carried, #refusal").prop("hidden", true);
  announce(say("saved"));
}

function askName() {
  $(naming).find(".errorlist").text("");
  naming.showModal();
  $("#new-name").trigger("select");
}

async function saveAsNew() {
  const [name, sent] = [$("#new-name").val(), edits()];
  const answer = await store(root.dataset.saveAsUrl, { name, token: tokenFor(name + sent) });
  if (answer.refusal) return void $(naming).find(".errorlist").text(answer.refusal);
  // The dialog stays until the page goes, so that a late second click repeats the request and does not land on the grid.
  $(window).one("pagehide", () => {
    naming.close();
    if (edits() === sent) discard();
  });
  location.assign(answer.panel + location.search);
}

/** The same request sent twice has the same token, and so makes one portfolio. */
function tokenFor(request) {
  const random = () => Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
  if (!tokens.has(request)) tokens.set(request, random());
  return tokens.get(request);
}

/** The saved plan is left alone, and the draft stays in this browser to come back to. */
async function reoptimize(query) {
  const address = new URL(root.dataset.optimizeUrl + query, location.href);
  if (changed.size) {
    const { refusal, isOutdated, draft } = await store($("#drafting").attr("action"));
    if (refusal) return void (isOutdated || refuse(refusal));
    address.searchParams.set("draft", draft);
  }
  location.assign(address);
}
