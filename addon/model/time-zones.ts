/** How many milliseconds a zone's clocks are ahead of UTC at an instant. */
export type Zone = (time: number) => number;

const DAY = 86_400_000;
const OFFSET = /([+−-])(\d\d):?(\d\d)?(?::(\d\d))?$/;

function offsetIn(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(text) ?? [];
  const size = (+hours * 3600 + +minutes * 60 + +seconds) * 1000;
  return sign === '+' ? size : 0 - size;
}

export const UTC: Zone = () => 0;

/** The zone with a name such as `Europe/Berlin` or `+01:00`, if there is one. */
export function zoneNamed(timeZone: string): Zone | undefined {
  if (/^[+-]([01]\d|2[0-3]):?([0-5]\d)?$/.test(timeZone)) {
    const offset = offsetIn(timeZone);
    return () => offset;
  }
  let clock: Intl.DateTimeFormat;
  try {
    clock = new Intl.DateTimeFormat('en', {
      timeZone,
      timeZoneName: 'longOffset',
    });
  } catch {
    return undefined;
  }
  const offsetAt: Zone = (time) => offsetIn(clock.format(time));
  // Asking is slow, so it is done once a day, but for the days on which the clocks change.
  const days = new Map<number, number | undefined>();
  return (time) => {
    const start = Math.floor(time / DAY) * DAY;
    if (!days.has(start)) {
      const offset = offsetAt(start);
      days.set(
        start,
        offset === offsetAt(start + DAY - 1) ? offset : undefined,
      );
    }
    return days.get(start) ?? offsetAt(time);
  };
}

const padded = (number: number, length = 2): string =>
  String(Math.floor(number)).padStart(length, '0');

const hoursAndMinutes = (time: number): string =>
  `${padded(time / 3_600_000)}:${padded((time / 60_000) % 60)}`;

/** An instant as a zone's clocks show it: `2020-02-03T05:00:00.000+01:00`, or the day alone at midnight. */
export function timeText(time: number, zone: Zone): string {
  const offset = zone(time);
  // This is several times as fast as `toISOString`, and a column may have millions.
  const shown = new Date(time + offset);
  const year = shown.getUTCFullYear();
  if (year < 0 || year > 9999) return new Date(time).toISOString();
  const day = `${padded(year, 4)}-${padded(shown.getUTCMonth() + 1)}-${padded(shown.getUTCDate())}`;
  const clock = +shown - Math.floor(+shown / DAY) * DAY;
  if (clock === 0) return day;
  const suffix =
    offset === 0
      ? 'Z'
      : (offset < 0 ? '-' : '+') + hoursAndMinutes(Math.abs(offset));
  return `${day}T${hoursAndMinutes(clock)}:${padded((clock / 1000) % 60)}.${padded(clock % 1000, 3)}${suffix}`;
}
