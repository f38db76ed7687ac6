import { readNextFrame, whileDrawn } from './drawing';

/** The pixels of the very next frame. */
export const nextFrame = (map) => readNextFrame(map, pixelsOf);

function pixelsOf(gl) {
  const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
  const pixels = new Uint32Array(width * height);
  gl.readPixels(
    0,
    0,
    width,
    height,
    gl.RGBA,
    gl.UNSIGNED_BYTE,
    new Uint8Array(pixels.buffer),
  );
  return pixels;
}

export const countDifferences = (a, b) =>
  a.reduce((count, pixel, i) => count + Number(pixel !== b[i]), 0);

/** Every colour that any frame shows while `work` runs, as `#rrggbb`. */
export async function colorsShownDuring(map, work) {
  const seen = new Set();
  await whileDrawn(map, async (gl) => {
    const note = () => pixelsOf(gl).forEach((pixel) => seen.add(pixel));
    map.on('render', note);
    await work();
    map.off('render', note);
  });
  const hex = (pixel, shift) =>
    ((pixel >> shift) & 255).toString(16).padStart(2, '0');
  return new Set(
    [...seen].map(
      (pixel) => `#${hex(pixel, 0)}${hex(pixel, 8)}${hex(pixel, 16)}`,
    ),
  );
}
