// The import wizard: send a file once it is chosen, follow a long reading, and show each correction at once.

const choose = $("#choose");
choose.on("change", "[type=file]", ({ target }) => {
  const [file] = target.files;
  const tooLarge = file?.size > Number(target.dataset.most);
  choose.find("p[role=alert]").text(tooLarge ? target.dataset.tooLarge : "");
  if (!file || tooLarge) return;
  choose.find("progress").prop("hidden", false);
  target.form.requestSubmit();
});
// A file may have been chosen before this script arrived. One that Back restored has been sent already.
if (performance.getEntriesByType("navigation")[0]?.type !== "back_forward") choose.find("[type=file]").trigger("change");
choose.on("dragenter dragleave drop", ".drop", ({ type, currentTarget }) => {
  currentTarget.classList.toggle("over", type === "dragenter");
});
// After the Back button, choosing the same file again must count as a change.
$(window).on("pageshow", ({ originalEvent }) => {
  if (originalEvent.persisted) choose.trigger("reset").find("progress").prop("hidden", true);
});

const busy = $("#busy");
async function follow() {
  const status = await $.getJSON(busy.data("progress-url")).catch((failure) => failure.status === 404 && { busy: false });
  if (status && !status.busy) return location.replace(location.href);
  if (status?.fraction) busy.find("progress").val(status.fraction);
  setTimeout(follow, status ? 300 : 2000);
}
if (busy.length) follow();

const wizard = $("#wizard[data-live]");
const controls = () => wizard.find(":is(#score, #mapping) :is(input, select)[id], #id_name").get();
const stateOf = ({ type }) => (type === "checkbox" ? "checked" : "value");
const values = () => new Map(controls().map((control) => [control.id, control[stateOf(control)]]));
let isReading = false;

function setReading(state) {
  isReading = state;
  wizard.toggleClass("reading", state).find("#verdict button").prop("disabled", state);
}

// Show a fresh page in place, keeping the focus, the open sections and whatever was typed since `sent`.
function show(fresh, sent) {
  const focused = document.activeElement.id;
  const typed = [...values()].filter(([id, value]) => value !== sent.get(id));
  const open = wizard.find("details[id][open]").get();
  wizard.children(".note").remove();
  wizard.prepend(fresh.children(".note"));
  for (const part of ["[name=attempt]", "button[hidden]", ".wizard"]) wizard.children(part).replaceWith(fresh.children(part));
  $("#verdict").empty().append(fresh.children("#verdict").contents());
  for (const { id } of open) $(`#${id}`).prop("open", true);
  for (const [id, value] of typed) $(`#${id}`).each((_, control) => void (control[stateOf(control)] = value));
  document.getElementById(focused)?.focus({ preventScroll: true });
  return typed.some(([id]) => id !== "id_name");
}

async function readAgain() {
  if (isReading || !wizard[0].reportValidity()) return;
  setReading(true);
  const sent = values();
  const page = await $.post(wizard.attr("action"), `${wizard.serialize()}&action=read`).catch(() => "");
  const fresh = $(new DOMParser().parseFromString(page, "text/html").getElementById("wizard"));
  setReading(false);
  if (!fresh.length) $("#read").trigger("click"); // as a whole page, which can say what went wrong
  else if (show(fresh, sent)) readAgain();
}

wizard.on("change", "#score, #mapping", readAgain);
wizard.on("submit", (event) => {
  if (isReading) event.preventDefault();
});
