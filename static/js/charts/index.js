// Draws the charts that pages describe as plain data (portfolios/reports/display/chart.py), with whichever library is loaded.

import { drawWithECharts } from "./echarts.js";
import { drawWithHighcharts } from "./highcharts.js";
import { saveImage } from "./image.js";
import { tooltip } from "./tooltip.js";

const adapters = new WeakMap();

/** Draw `chart` in the element `plot`, or redraw it there. */
export function draw(plot, chart) {
  if (!adapters.has(plot)) {
    const adapter = (window.Highcharts ? drawWithHighcharts : drawWithECharts)(plot);
    adapters.set(plot, adapter);
    const observer = new ResizeObserver(() => {
      if (!plot.isConnected) observer.disconnect();
      else if (!matchMedia("print").matches) adapter.resize();
      makeScalable(plot);
    });
    observer.observe(plot);
  }
  const drawn = { ...chart, series: chart.series.filter((series) => series.style !== "table") };
  adapters.get(plot).show(drawn, (index) => tooltip(chart, index));
  makeScalable(plot);
}

function makeScalable(plot) {
  const svg = plot.querySelector("svg");
  svg?.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
}

function drawAll(root) {
  $(root).find(".chart > script").each((_, data) => draw($(data).siblings(".plot")[0], JSON.parse(data.textContent)));
}

drawAll(document);
$(document).on("refreshed", (_, root) => drawAll(root));
$(document).on("click", "[data-save-image]", (event) => {
  const figure = $(event.target).closest(".chart");
  saveImage(figure.find(".plot svg")[0], figure.find("h2").text());
});
