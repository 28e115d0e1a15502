// The server judges every change: the broken rules, and its advice on the selected project.

import { byNumber, onChange, onSelect, plan, root } from "./plan.js";
import { edits, send } from "./server.js";

const PATIENCE = 20_000;

/** `advice` is null until it has come for the very schedule on the screen. `fits` and `range` last while the same project moves. */
export const verdict = { breaking: new Set(), advice: null, fits: [], range: null };
export const onAsk = $.Callbacks();
export const onVerdict = $.Callbacks();

const question = () => JSON.stringify([plan.revision, edits(), plan.selected?.number]);
let isWaiting = false;

/** One request at a time. An answer that was overtaken is dropped, and the question put again. */
export async function ask() {
  verdict.advice = null;
  onAsk.fire();
  if (isWaiting) return;
  isWaiting = true;
  let asked, answer;
  do {
    asked = question();
    answer = await send(root.dataset.checkUrl, { project: plan.selected?.number ?? "" }, PATIENCE);
  } while (asked !== question());
  isWaiting = false;
  verdict.breaking = new Set(answer.breaking?.map((number) => byNumber.get(number)));
  verdict.advice = answer.advice;
  verdict.fits = answer.advice?.fits ?? [];
  verdict.range = answer.advice?.range ?? null;
  onVerdict.fire(answer);
}

export function keepAsking() {
  onChange.add(ask);
  onSelect.add(() => Object.assign(verdict, { fits: [], range: null }), ask);
  ask();
}
