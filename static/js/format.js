// Numbers as the server writes them.

const exactly = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

export const exact = (value) => exactly.format(value).replace("-", "−");

/** 1.24 M, with as many digits as it takes to tell the ticks of a narrow axis apart. */
export function compact(value) {
  const [size, suffix] = [[1e9, " B"], [1e6, " M"], [1e3, " k"]].find(([size]) => Math.abs(value) >= size) ?? [1, ""];
  return `${Number((value / size).toPrecision(6))}${suffix}`.replace("-", "−");
}
