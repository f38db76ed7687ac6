// Without a GPU, drawing is much of what a map costs. A canvas is cleared for
// each frame, so a frame whose pixels nobody reads need not be drawn on it.

/** For each WebGL context, how many readers are waiting for its pixels. */
const readers = new WeakMap();
const addReaders = (gl, count) =>
  readers.set(gl, (readers.get(gl) ?? 0) + count);

/** From now on, a canvas is drawn on only within `whileDrawn`. */
export function drawOnlyWhatIsRead() {
  for (const { prototype } of [WebGLRenderingContext, WebGL2RenderingContext])
    for (const name of ['clear', 'drawElements']) {
      const draw = prototype[name];
      prototype[name] = function (...args) {
        // A texture outlasts its frame, and a map reads its terrain back from one.
        if (readers.get(this) || this.getParameter(this.FRAMEBUFFER_BINDING))
          draw.apply(this, args);
      };
    }
}

/** Draws each frame of the map until `read` has resolved, and gives its result. */
export async function whileDrawn(map, read) {
  const { gl } = map.painter.context;
  addReaders(gl, 1);
  try {
    return await read(gl);
  } finally {
    addReaders(gl, -1);
  }
}

/** What `read(gl)` finds in the very next frame. */
export const readNextFrame = (map, read) =>
  whileDrawn(
    map,
    (gl) =>
      new Promise((resolve) => {
        map.once('render', () => resolve(read(gl)));
        map.triggerRepaint();
      }),
  );
