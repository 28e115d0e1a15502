// A grid that works like a spreadsheet. `projects.js` and `actuals.js` are the pages that have one.

import { keepDraft } from "./draft.js";
import { listen } from "./input.js";
import { canEdit } from "./page.js";
import { offerPrinting } from "./printing.js";
import { listRemarks } from "./remarks.js";
import { build } from "./table.js";

export function showGrid() {
  build();
  listen();
  offerPrinting();
  if (!canEdit) return;
  listRemarks();
  keepDraft();
}
