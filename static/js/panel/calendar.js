// The plan's months and years, as the server's calendar names them. Months count from 1, and years from 0.

import { data } from "./plan.js";

const { monthNames, monthLabels, yearOf, monthOfYear } = data.calendar;

export const { yearLabels } = data.calendar;
export const horizonLabels = monthLabels.slice(0, data.months);
export const monthLabel = (month) => monthLabels[month - 1];

/** Those of one budget year in its order, each with its number in the civil year (1 is January) and its name. */
export const monthsOf = (year) => monthOfYear.filter((_, place) => yearOf[place] === year).map((number) => ({ number, name: monthNames[number - 1] }));

export const monthsInYear = monthsOf(0).length;
