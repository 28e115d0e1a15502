// What the server put in the page: the rows, the columns and the words.

export { whole } from "../format.js";

export const root = document.getElementById("sheet");
export const frame = root.parentElement;
export const data = JSON.parse(document.getElementById("sheet-data").textContent);
export const canEdit = "draft" in root.dataset;

const words = document.getElementById("sheet-words").dataset;
export const say = (name, values = {}) => words[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);
export const hint = (text) => $("#hint").text(text);
export const refuse = (text) => $("#refusal").text(text).prop("hidden", !text);

data.columns.forEach((column, place) => (column.place = place));
export const columnOf = Object.fromEntries(data.columns.map((column) => [column.key, column]));

export function element(tag, className = "", textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}
