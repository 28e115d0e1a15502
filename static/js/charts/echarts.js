// The adapter for Apache ECharts.

import { compact } from "../format.js";
import { labelStep, shortened } from "./tooltip.js";

const MUTED = "#556274";
const LOW_PLOT = 180; // pixels

export function drawWithECharts(plot) {
  const instance = echarts.init(plot, null, { renderer: "svg" });
  return {
    resize: () => instance.resize(),
    show: (chart, tooltip) => instance.setOption(options(chart, tooltip, plot), { replaceMerge: "series" }),
  };
}

function options(chart, tooltip, plot) {
  const { fontFamily } = getComputedStyle(plot);
  const axis = { axisLine: { lineStyle: { color: "#cfd7e0" } }, splitLine: { lineStyle: { color: "#edf0f4" } } };
  const xAxis = chart.xUnit
    ? { type: "value", min: "dataMin", max: "dataMax", axisLabel: { color: MUTED, hideOverlap: true, formatter: (x) => compact(x) + chart.xUnit } }
    : { type: "category", data: chart.periods, axisLabel: { color: MUTED, hideOverlap: true, interval: labelStep(chart) - 1 } };
  const series = chart.series.flatMap((one, place) => toSeries(chart, one, place, plot));
  return {
    animation: false,
    textStyle: { fontFamily },
    grid: { left: 4, right: 20, top: 16, bottom: chart.series.length > 3 ? 56 : 36, outerBoundsMode: "same" },
    legend: { bottom: 0, selectedMode: false, itemHeight: 10, textStyle: { color: MUTED }, formatter: shortened, data: chart.series.map(toLegend) },
    tooltip: { trigger: "axis", confine: true, transitionDuration: 0, formatter: ([point]) => tooltip(point.dataIndex) },
    xAxis: { ...axis, ...xAxis },
    yAxis: { ...axis, type: "value", splitNumber: plot.clientHeight < LOW_PLOT ? 2 : 5, scale: !chart.fromZero, axisLabel: { color: MUTED, hideOverlap: true, formatter: (y) => compact(y, chart.unit) } },
    series,
  };
}

const ICONS = { limit: "path://M0 4h24v2h-24z", thin: "path://M0 4h24v1h-24z", band: "rect" };
const toLegend = ({ name, style }) => ({ name, icon: ICONS[style] });

function toSeries(chart, { name, values, style, colour }, place, plot) {
  const positioned = (list) => (chart.xUnit ? list.map((value, index) => [chart.x[index], value]) : list);
  const common = { name, color: colour, data: positioned(values), emphasis: { disabled: true } };
  const line = { ...common, type: "line", symbol: chart.periods.length <= 15 ? "circle" : "none", symbolSize: 6, connectNulls: true };
  switch (style) {
    case "bar":
      return { ...common, type: "bar", stack: "total", barMaxWidth: 56 };
    case "limit": {
      const symbolSize = () => [Math.min(76, (0.9 * (plot.clientWidth - 70)) / values.length), 2.5];
      return { ...common, type: "scatter", symbol: "rect", symbolSize, itemStyle: { opacity: 1 }, z: 5 };
    }
    case "point":
      return { ...common, type: "scatter", symbol: "diamond", symbolSize: 14, itemStyle: { opacity: 1 }, z: 5 };
    case "dashed":
      return { ...line, symbol: "none", lineStyle: { type: [6, 4], width: 2 } };
    case "band": {
      const low = chart.series[place - 1].values;
      const hidden = { type: "line", stack: "band", symbol: "none", silent: true, lineStyle: { width: 0 } };
      const height = positioned(values.map((value, index) => value - low[index]));
      return [
        { ...hidden, data: positioned(low) },
        { ...hidden, data: height, areaStyle: { color: colour, opacity: 0.25 } },
        { ...line, lineStyle: { width: 1 } },
      ];
    }
    default:
      return { ...line, lineStyle: { width: style === "thin" ? 1 : 2.5 } };
  }
}
