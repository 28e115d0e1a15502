import { exact } from "../format.js";

/** Built as elements, so that names from a spreadsheet stay text. */
export function tooltip(chart, index) {
  const rows = chart.series
    .filter((series) => series.values[index] != null)
    .map((series) =>
      $('<div class="spread">').append(
        $("<span>").append(
          $("<span>").text("● ").css("color", series.style === "table" ? "transparent" : series.colour),
          $("<span>").text(shortened(series.name)),
        ),
        $("<b>").text(exact(series.values[index])),
      ),
    );
  return $('<div class="chart-tooltip">').append($("<b>").text(chart.periods[index]), rows)[0];
}

export const shortened = (name) => (name.length > 44 ? `${name.slice(0, 43)}…` : name);

/** Monthly axes are labelled once a year, or each quarter when they are short. */
export const labelStep = ({ periods }) => (periods.length > 30 ? 12 * Math.ceil(periods.length / 72) : periods.length > 11 ? 3 : 1);
