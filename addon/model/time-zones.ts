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

/** An instant as a zone's clocks show it: `2020-02-03T05:00:00.000+01:00`, or the day alone at midnight. */
export function timeText(time: number, zone: Zone): string {
  const offset = zone(time);
  const shown = new Date(time + offset).toISOString();
  if (shown.endsWith('T00:00:00.000Z')) return shown.slice(0, -14);
  if (offset === 0) return shown;
  const size = new Date(Math.abs(offset)).toISOString().slice(11, 16);
  return `${shown.slice(0, -1)}${offset < 0 ? '-' : '+'}${size}`;
}
