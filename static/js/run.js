// Follow a run until it ends, then go to its result.

import { draw } from "./charts/index.js";

const box = $("#run");
const plot = $("#chart-convergence .plot")[0];

async function poll() {
  const status = await $.getJSON(box.data("status-url")).catch(() => null);
  if (status && !status.active) return location.replace(status.result ?? location.href);
  if (status) {
    box.find("[role=status]").text(status.message);
    if (status.fraction) box.find("progress").val(status.fraction);
    if (plot) draw(plot, status.chart);
  }
  setTimeout(poll, status ? 200 : 2000);
}

if (box.data("status-url")) poll();
