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
        $("<b>").text(exact(series.values[index], chart.unit)),
      ),
    );
  return $('<div class="chart-tooltip">').append($("<b>").text(chart.periods[index]), rows)[0];
}

export const shortened = (name) => (name.length > 44 ? `${name.slice(0, 43)}…` : name);

const MOST_YEAR_LABELS = 6;

/** Monthly axes are labelled at the start of a year, or of each quarter when they are short. */
export function labelStep({ periods, periodsInYear = 1 }) {
  const years = periods.length / periodsInYear;
  if (periodsInYear === 1) return Math.ceil(years / (2 * MOST_YEAR_LABELS));
  return years > 2 ? periodsInYear * Math.ceil(years / MOST_YEAR_LABELS) : periodsInYear / 4;
}
