import { changed, plan, root } from "./plan.js";
import { say } from "./words.js";

export const edits = () => JSON.stringify([...changed].map(({ number, state }) => [number, state.start, state.override]));

/** Send the unsaved changes. Whatever goes wrong comes back as the answer's `refusal`. */
export function send(url, fields = {}, timeout = 0) {
  const data = { csrfmiddlewaretoken: $(root).children("[name=csrfmiddlewaretoken]").val(), revision: plan.revision, edits: edits(), ...fields };
  return $.post({ url, data, timeout, dataType: "json" }).catch(() => ({ refusal: say("failed") }));
}
