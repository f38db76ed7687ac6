// Web Mercator, in units of one world from its north-west corner.
const RADIANS = Math.PI / 180;

export const mercatorX = (lng: number): number => lng / 360 + 0.5;

export const mercatorY = (lat: number): number =>
  0.5 - Math.asinh(Math.tan(lat * RADIANS)) / (2 * Math.PI);

export const longitudeAt = (x: number): number => (x - 0.5) * 360;

export const latitudeAt = (y: number): number =>
  Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) / RADIANS;
