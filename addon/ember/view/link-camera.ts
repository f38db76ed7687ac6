import { NO_PADDING } from '../../data-view/map/padding';
import type { MapApi } from '../../data-view/map/types';
import type { Camera } from './state-text';

type Position = [
  lng: number,
  lat: number,
  zoom: number,
  bearing: number,
  pitch: number,
];
type Size = [width: number, height: number];

/** How much wider or taller than the sender's a map's ground must be to be worth a word. */
const NOTICEABLY_MORE = 1.02;
/** In degrees. Beyond it the horizon comes into view, which no zoom can fit. */
const STEEPEST = 60;

/** The camera of a saved state, on whichever map there is. It keeps all that the sender saw in view until the map is moved. */
export class LinkCamera {
  private map: MapApi | null = null;
  private first?: Camera;
  /** Where to put the next map. */
  private saved?: Camera;
  /** The camera that the map was given for `saved`, for as long as it stays there. */
  private placed?: string;

  /** `announce` is told whether the map is at a link's camera and shows more than its sender saw. */
  constructor(private readonly announce: (showsMore: boolean) => void) {}

  /** Fitting a link to the map does not change it. */
  get current(): Camera | undefined {
    return this.map && !this.placed ? cameraOf(this.map) : this.saved;
  }

  /** Whether the map has grown since its camera was saved, so that a link would leave something out. */
  get isOutgrown(): boolean {
    const [width = Infinity, height = Infinity] = this.saved?.slice(5) ?? [];
    if (!this.map || this.placed) return false;
    const [ownWidth, ownHeight] = sizeOf(this.map);
    return ownWidth > width || ownHeight > height;
  }

  follow(map: MapApi | null): void {
    if (map === this.map) return;
    this.listen('off');
    this.release();
    this.map = map;
    this.listen('on');
    if (!map) return;
    this.first = cameraOf(map);
    if (this.saved) this.place();
  }

  /** With no camera, it goes back to the map's first. */
  restore(camera: Camera | undefined): void {
    this.saved = camera;
    this.place();
  }

  /** The map's own camera and size, which take the place of any link's. */
  save(): Camera | undefined {
    const { map } = this;
    this.release();
    if (map) this.saved = [...cameraOf(map), ...sizeOf(map)];
    return this.saved;
  }

  private listen(method: 'on' | 'off'): void {
    this.map?.[method]('resize', this.refit);
    this.map?.[method]('moveend', this.noticeMove);
  }

  private place(): void {
    const { map, saved } = this;
    const camera = saved ?? this.first;
    this.release();
    if (!map || !camera) return;
    const [lng, lat, zoom, bearing, pitch, width = 0, height = 0] = camera;
    const scale = scaleToFit(map, [width, height], pitch);
    const step = Math.log2(scale);
    const hasSize = Number.isFinite(step);
    map.jumpTo({
      center: [lng, lat],
      zoom: hasSize ? zoom + step : zoom,
      bearing,
      pitch,
    });
    if (width > 0) this.placed = String(cameraOf(map));
    // The map may have refused that zoom.
    const least = NOTICEABLY_MORE * 2 ** (map.getZoom() - zoom);
    const [ownWidth, ownHeight] = sizeOf(map);
    this.announce(
      hasSize && Math.max(ownWidth / width, ownHeight / height) > least,
    );
  }

  // A page's layout moves while it loads.
  private refit = (): void => {
    if (this.placed && !this.map!.isMoving()) this.place();
  };

  private noticeMove = (): void => {
    if (this.placed !== String(cameraOf(this.map!))) this.release();
  };

  private release(): void {
    if (this.placed) this.announce(false);
    this.placed = undefined;
  }
}

function cameraOf(map: MapApi): Position {
  const { lng, lat } = map.getCenter();
  const numbers = [lng, lat, map.getZoom(), map.getBearing(), map.getPitch()];
  return numbers.map((value, i) =>
    Number(value.toFixed(i < 3 ? 6 : 3)),
  ) as Position;
}

function sizeOf(map: MapApi): Size {
  const { clientWidth, clientHeight } = map.getCanvas();
  return [clientWidth, clientHeight];
}

/** The greatest scale at which a map shows all that one of another size did. */
function scaleToFit(map: MapApi, [width, height]: Size, pitch: number): number {
  const [ownWidth, ownHeight] = sizeOf(map);
  const { top, right, bottom, left } = { ...NO_PADDING, ...map.getPadding() };
  // Padding takes a larger share of a smaller map.
  const ratio = (own: number, other: number, padding: number): number =>
    own < other && own > padding
      ? (own - padding) / (other - padding)
      : own / other;
  const across = ratio(ownWidth, width, left + right);
  const down = ratio(ownHeight, height, top + bottom);
  if (down <= across) return down;
  // A pitched map is this much wider at its far edge. A taller one is seen from further off, and widens less.
  const slope = Math.tan((Math.min(pitch, STEEPEST) * Math.PI) / 180);
  const widening = slope / (3 - slope);
  return across / (1 + widening * (1 - across / down));
}
