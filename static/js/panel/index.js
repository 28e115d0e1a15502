// The schedule panel. plan.js holds the state; every other module draws a part of it, or changes it through actions.js.

import { keepDrafts } from "./draft.js";
import { followFilters } from "./filters.js";
import { showGrid } from "./grid.js";
import { followKeys } from "./keys.js";
import { showOutcome } from "./outcome.js";
import { canEdit } from "./plan.js";
import { followPointer } from "./pointer.js";
import { showProject } from "./project.js";
import { showRules } from "./rules.js";
import { offerSaving } from "./saving.js";
import { keepAsking } from "./verdict.js";

if (canEdit) {
  offerSaving();
  keepDrafts();
}
followFilters();
showRules();
keepAsking();
showGrid();
showProject();
showOutcome();
followPointer();
followKeys();

$("[data-reload]").on("click", () => location.reload());
$("[data-dismiss]").on("click", ({ target }) => $(target).closest(".note").prop("hidden", true));
