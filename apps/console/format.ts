// Numbers and times as the pages write them.

export const grouped = (count: number): string => count.toLocaleString('en-US');

export const sizeOf = (bytes: number): string =>
  bytes < 1000
    ? `${bytes} bytes`
    : bytes < 1e6
      ? `${Math.round(bytes / 1000)} kB`
      : `${Math.round(bytes / 1e5) / 10} MB`;

const padded = (part: number, digits = 2): string => String(part).padStart(digits, '0');

/** The server's local time as `hh:mm:ss.mmm`. */
export function clockOf(time: number): string {
  const date = new Date(time);
  const parts = [date.getHours(), date.getMinutes(), date.getSeconds()].map((part) => padded(part));
  return `${parts.join(':')}.${padded(date.getMilliseconds(), 3)}`;
}

export function momentOf(time: number): string {
  const date = new Date(time);
  return `${date.getFullYear()}-${padded(date.getMonth() + 1)}-${padded(date.getDate())} ${clockOf(time).slice(0, 8)}`;
}
