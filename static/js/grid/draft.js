// The unsaved steps. They are kept in the browser, and the server says what they come to.
// A step is a list of cells, and a cell is [row, column, text, the stored value that it replaces].

import { refuse, root, say } from "./page.js";

export const draft = { done: [], undone: [], typed: new Map(), rows: new Set(), answer: { rows: {}, faults: [], clashes: [] }, bad: new Map(), pending: new Map() };
export const onChange = $.Callbacks();
export const onAnswer = $.Callbacks();
export const cellKey = (row, column) => JSON.stringify([row, column]);

const key = root.dataset.draft;
let isKept = true;
let latestCheck = 0;

export function add(step) {
  if (!step.length) return;
  for (const [row, column, text] of step) draft.pending.set(cellKey(row, column), text);
  change([...draft.done, step]);
}

/** The earlier states of `done`, so that discarding and dropping can be undone too. */
const before = [];
function change(done) {
  before.push(draft.done);
  draft.undone = [];
  show(done);
}

export function undo() {
  if (!draft.done.length && !before.length) return;
  draft.undone.push(draft.done);
  draft.pending.clear();
  show(before.pop() ?? draft.done.slice(0, -1));
}

export function redo() {
  if (!draft.undone.length) return;
  before.push(draft.done);
  show(draft.undone.pop());
}

export const canUndo = () => draft.done.length + before.length > 0;
export const discard = () => change([]);

export function drop(row, column) {
  change(draft.done.map((step) => step.filter((cell) => cell[0] !== row || cell[1] !== column)).filter((step) => step.length));
}

function show(done, { isMine = true } = {}) {
  draft.done = done;
  draft.typed = new Map(done.flat().map(([row, column, text]) => [cellKey(row, column), text]));
  draft.rows = new Set(done.flat().map(([row]) => row));
  refuse("");
  if (isMine) write();
  check();
  onChange.fire();
}

async function check() {
  const asked = ++latestCheck;
  root.ariaBusy = "true";
  const answer = draft.done.length ? await send(root.dataset.checkUrl) : { rows: {}, faults: [], clashes: [] };
  if (asked !== latestCheck) return;
  root.ariaBusy = "false";
  if (answer.refusal) return refuse(answer.refusal);
  draft.answer = answer;
  draft.bad = new Map(answer.faults.map(({ row, column, message }) => [cellKey(row, column), message]));
  draft.pending.clear();
  onAnswer.fire();
  onChange.fire();
}

/** Whatever goes wrong comes back as the answer's `refusal`. */
export function send(url, body = new FormData()) {
  body.set("csrfmiddlewaretoken", $("[name=csrfmiddlewaretoken]").val());
  body.set("revision", root.dataset.revision);
  body.set("steps", new Blob([JSON.stringify(draft.done)]));
  return fetch(url + location.search, { method: "POST", body })
    .then((response) => response.json())
    .catch(() => ({ refusal: say("failed") }));
}

export function forget() {
  draft.done = [];
  write();
}

function write() {
  try {
    if (draft.done.length) localStorage.setItem(key, JSON.stringify({ revision: root.dataset.revision, done: draft.done }));
    else localStorage.removeItem(key);
    isKept = true;
  } catch {
    refuse(say("notKept"));
    isKept = false;
  }
}

function read() {
  try {
    return JSON.parse(localStorage.getItem(key));
  } catch {
    return null;
  }
}

export function keepDraft() {
  const restore = () => {
    const kept = read();
    before.length = draft.undone.length = 0;
    $("#carried").prop("hidden", !kept || kept.revision === root.dataset.revision);
    show(kept?.done ?? [], { isMine: false });
  };
  restore();
  // Two tabs on one portfolio show the same draft, so that neither overwrites the other's.
  window.addEventListener("storage", (event) => event.key === key && restore());
  window.addEventListener("pageshow", (event) => event.persisted && restore());
  window.addEventListener("beforeunload", (event) => draft.done.length && !isKept && event.preventDefault());
}
