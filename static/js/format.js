// Numbers as the server writes them. A unit is what portfolios/reports/display/units.py makes of one for a script.

const CENTS_MATTER_BELOW = 10_000;
const { lang, dataset } = document.documentElement;
const LOCALE = `${lang}-u-nu-latn`;
const SIZES = dataset.sizes.split(" ").map((name, place) => [1000 ** (place + 1), `\u00a0${name}`]).reverse();

export const DECIMAL_MARK = (0.5).toLocaleString(LOCALE)[1];
export const whole = (number) => number.toLocaleString(LOCALE).replace("-", "−");

/** With every digit and no thousands mark, as it would be typed. */
export const inFull = (number) => String(number).replace(".", DECIMAL_MARK);

const formats = []; // by decimals: making one takes far longer than using it
const fixed = (value, decimals) => (formats[decimals] ??= new Intl.NumberFormat(LOCALE, { minimumFractionDigits: decimals, maximumFractionDigits: decimals })).format(value);

/** `−$5`, from a figure without its sign. */
export const labelled = (isNegative, figure, { prefix = "", suffix = "" } = {}) => `${isNegative ? "−" : ""}${prefix}${figure}${suffix}`;

export function exact(value, unit = {}) {
  const size = Math.abs(value);
  const isWhole = unit.isMoney && (size >= CENTS_MATTER_BELOW || Number.isInteger(size));
  const isTiny = size > 0 && size < unit.fineBelow;
  return labelled(value < 0, fixed(size, isWhole ? 0 : isTiny ? 4 : (unit.decimals ?? 2)), unit);
}

/** 1.24 M, with as many digits as it takes to tell the ticks of a narrow axis apart. */
export function compact(value, unit) {
  const [size, suffix] = SIZES.find(([size]) => Math.abs(value) >= size) ?? [1, ""];
  return labelled(value < 0, `${inFull(Number((Math.abs(value) / size).toPrecision(6)))}${suffix}`, unit);
}

/** For a search that ignores case and accents. */
export const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toUpperCase();
