// The adapter for Highcharts, used when PPS_HIGHCHARTS names a licensed copy.

import { compact } from "../format.js";
import { labelStep, shortened } from "./tooltip.js";

const labelStyle = { color: "#556274", fontSize: "12px", fontWeight: "normal" };

export function drawWithHighcharts(plot) {
  let instance;
  return {
    resize: () => instance?.reflow(),
    show(chart, tooltip) {
      const wanted = options(chart, tooltip, getComputedStyle(plot).fontFamily);
      if (instance) instance.update(wanted, true, true, false);
      else instance = Highcharts.chart(plot, wanted);
    },
  };
}

// Highcharts reads every label as HTML.
const escaped = (text) => $("<span>").text(text).html();

function options(chart, tooltip, fontFamily) {
  const xAxis = chart.xUnit
    ? { labels: { style: labelStyle, formatter: ({ value }) => compact(value) + chart.xUnit } }
    : { categories: chart.periods.map(escaped), tickInterval: labelStep(chart), labels: { style: labelStyle, autoRotation: false } };
  return {
    accessibility: { enabled: false }, // every chart has its table
    chart: { animation: false, backgroundColor: "#fff", style: { fontFamily } },
    title: { text: "" },
    legend: { itemStyle: labelStyle },
    tooltip: { shared: true, useHTML: true, formatter() { return tooltip(this.index).outerHTML; } },
    plotOptions: { series: { animation: false, connectNulls: true, states: { inactive: { enabled: false } } } },
    xAxis: { ...xAxis, lineColor: "#cfd7e0", tickColor: "#cfd7e0" },
    yAxis: {
      title: { text: "" },
      softMin: chart.fromZero ? 0 : undefined,
      reversedStacks: false,
      gridLineColor: "#edf0f4",
      labels: { style: labelStyle, formatter: ({ value }) => escaped(compact(value, chart.unit)) },
    },
    series: chart.series.flatMap((one, place) => toSeries(chart, one, place)),
  };
}

function toSeries(chart, { name, values, style, colour }, place) {
  const positioned = (list) => (chart.xUnit ? list.map((value, index) => [chart.x[index], value]) : [...list]);
  const common = { name: escaped(shortened(name)), color: colour, data: positioned(values) };
  const line = { ...common, type: "line", marker: { enabled: chart.periods.length <= 15, symbol: "circle", radius: 3 } };
  switch (style) {
    case "bar":
      return { ...common, type: "column", stacking: "normal", maxPointWidth: 56, borderWidth: 0, borderRadius: 0 };
    case "limit":
      return { ...line, step: "center", connectNulls: false, marker: { enabled: false } };
    case "point":
      return { ...line, lineWidth: 0, marker: { enabled: true, symbol: "diamond", radius: 7 } };
    case "dashed":
      return { ...line, dashStyle: "Dash", marker: { enabled: false } };
    case "band": {
      const low = chart.series[place - 1].values;
      const hidden = { type: "area", stacking: "normal", color: colour, lineWidth: 0, showInLegend: false, enableMouseTracking: false, marker: { enabled: false } };
      return [
        { ...hidden, data: positioned(low), fillOpacity: 0 },
        { ...hidden, data: positioned(values.map((value, index) => value - low[index])), fillOpacity: 0.25 },
        { ...line, lineWidth: 1 },
      ];
    }
    default:
      return { ...line, lineWidth: style === "thin" ? 1 : 2.5 };
  }
}
