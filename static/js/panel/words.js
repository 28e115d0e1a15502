// Sentences from templates/panel/words.html, and amounts as the server writes them.

import { DECIMAL_MARK, compact, exact, labelled, whole } from "../format.js";
import { monthLabel } from "./calendar.js";
import { data } from "./plan.js";

const phrases = new Map([...document.getElementById("words").content.children].map((phrase) => [phrase.dataset.word, phrase.textContent]));

export const say = (key, values = {}) => phrases.get(key).replace(/\{(\w+)\}/g, (_, name) => values[name]);

export const markName = (mark) => $(`#legend [data-mark="${mark}"] span`).text();

export function stateInWords({ start, override }) {
  const place = start ? say("starts", { month: monthLabel(start) }) : say("leftOut");
  return override ? `${place} (${markName(override)})` : place;
}

export { whole };
export const { units } = data;

/** What the sums work with, as the figure that is shown in `unit`. */
export const inUnit = (raw, unit) => Number(raw) * unit.factor;

export const exactValue = (value) => exact(inUnit(value, units.value), units.value);

export const headline = (value) => (Math.abs(inUnit(value, units.value)) >= 10_000 ? whole(Math.round(value)) : exactValue(value));

/** To the cent, however large. */
export function money(cents) {
  const size = (cents < 0n ? -cents : cents) * BigInt(units.money.units);
  const rest = size % 100n ? DECIMAL_MARK + String(size % 100n).padStart(2, "0") : "";
  return labelled(cents < 0n, whole(size / 100n) + rest, units.money);
}

/** `$1.24 M`, to `digits` significant digits. */
export const shortMoney = (cents, digits) => compact(Number(inUnit(cents, units.money).toPrecision(digits)), units.money);

/** For screen readers. */
export const announce = (...sentences) => $("#announcement").text(sentences.join(" "));

export const refuse = (text) => $("#refusal").prop("hidden", false).children("span").text(text);
