// Each behaviour is tested on one engine, way of painting and store by default.
// The other combinations are the matrix, which `?matrix=1` runs instead.

const MARK = '[matrix]';

export const PRIMARY_ENGINE = 'maplibre';

/** The name of a test or module, marked for the matrix unless it `runsByDefault`. */
export const matrixUnless = (runsByDefault, name) =>
  runsByDefault ? name : `${name} ${MARK}`;

export const isInMatrix = ({ module, testName }) =>
  module.includes(MARK) || testName.includes(MARK);
