const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
const moment = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export const count = value => whole.format(value);
export const brief = value => compact.format(value);
export const plural = (value, noun) => `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
export const date = text => moment.format(new Date(text));

/** Drops the noise of binary fractions. */
export const tidy = value => String(Number(value.toPrecision(6)));

export function duration(seconds) {
  const s = Math.ceil(seconds);
  const minutes = Math.floor(s / 60);
  const hours = Math.floor(minutes / 60);
  if (hours >= 48) return `${count(hours / 24)} days`;
  if (hours > 0) return `${hours} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min ${s % 60} s` : `${s} s`;
}
