// Version 1 ships no types. The demo uses only what it shares with MapLibre.
declare module 'mapbox-gl' {
  const mapbox: typeof import('maplibre-gl');
  export default mapbox;
}
