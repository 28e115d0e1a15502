// The ticks, and the bar of bulk actions that is shown while there are any.

import { isNew, projects } from "./lines.js";
import { root, whole } from "./page.js";
import { isEditable, repaint, selection, view } from "./table.js";

const form = $("#bulk");
const isAll = () => projects.length > 0 && view.ticked.size === projects.length;

/** Ticks them all, or unticks them if they all are. */
function tick(lines) {
  const numbers = lines.filter((line) => !line.members && !isNew(line.key)).map((line) => line.saved[0]);
  const act = numbers.every((number) => view.ticked.has(number)) ? "delete" : "add";
  for (const number of numbers) view.ticked[act](number);
  form.find("[name=everything]").prop("checked", isAll());
  repaint();
  show();
}

function show() {
  const count = view.ticked.size;
  const everything = form.find("[name=everything]").prop("checked");
  form.find(".bulk-bar").prop("hidden", !count && !everything).find("[data-count]").text(whole(count));
  $("#tick-all").prop({ checked: isAll(), indeterminate: count > 0 && !isAll() });
  const hint = form.find("[name=action] :selected").attr("data-hint");
  form.find("[name=value]").prop("hidden", !hint).attr("placeholder", hint);
}

function tickBySpace(event) {
  if (event.key !== " " || event.target !== root || !isEditable() || view.lines[view.cursor.row].members) return;
  event.preventDefault();
  event.stopPropagation();
  tick(view.lines.slice(selection().top, selection().bottom + 1));
}

export function offerBulkActions() {
  root.addEventListener("keydown", tickBySpace);
  $(root).on("change", "[type=checkbox]", ({ target }) => tick(target.id ? projects : projects.filter((line) => line.saved[0] === target.value)));
  form.on("change", show);
  form[0].addEventListener("formdata", ({ formData }) => {
    if (!formData.has("everything")) for (const number of view.ticked) formData.append("project", encodeURIComponent(number));
  });
  show();
}
