import type { Camera, Extent } from "./scene";

export const LAYERS = ["field", "trajectories", "nullclines", "manifolds"] as const;
export type Layer = (typeof LAYERS)[number];

/** What the user has chosen of a picture: figure.View. It is {} at first, and small enough for a link. */
export interface View {
  /** The names of the two or three states on the axes. */
  axes?: string[];
  /** The values of the other states. */
  slice?: Record<string, number>;
  /** Shows {w ≥ 1} in place of {v ≥ 0}. */
  set?: "w";
  /** Shows a bound on an observable among the states, and not against time. */
  show?: "states";
  /** The starts of the user's own trajectories. */
  launched?: Record<string, number>[];
  /** The layers that the user has turned off, and on. */
  hide?: Layer[];
  add?: Layer[];
  camera?: Camera;
}

const MOST_LAUNCHED = 24;
const MOST_STATES = 1000;
const LONGEST_NAME = 200;
export const ZOOM_RANGE = [0.5, 8] as const;
/** How far the eye can go down and up from its home, in degrees. */
export const TILT_RANGE = [-111, 67] as const;

export const clamp = (x: number, [low, high]: readonly [number, number]): number =>
  Math.min(Math.max(x, low), high);

const isNumber = (x: unknown): x is number => typeof x === "number" && Math.abs(x) < 1e300;
const isName = (x: unknown): x is string => typeof x === "string" && x.length <= LONGEST_NAME;
const list = (x: unknown): unknown[] => (Array.isArray(x) ? x : []);
const record = (x: unknown): Record<string, unknown> =>
  typeof x === "object" && x !== null && !Array.isArray(x) ? (x as Record<string, unknown>) : {};

/** Drops the entries that say nothing. */
function tidy<T extends object>(value: T): T {
  const says = (x: unknown): boolean => !!x && (typeof x !== "object" || Object.keys(x).length > 0);
  return Object.fromEntries(Object.entries(value).filter(([, x]) => says(x))) as T;
}

function parsePoint(value: unknown): Record<string, number> {
  const entries = Object.entries(record(value)).slice(0, MOST_STATES);
  return Object.fromEntries(entries.filter((e): e is [string, number] => isName(e[0]) && isNumber(e[1])));
}

function parseWindow(value: unknown): Extent | undefined {
  const ends = list(value);
  if (ends.length !== 4 || !ends.every(isNumber)) return undefined;
  const [left, right, bottom, top] = ends as Extent;
  return left < right && bottom < top ? [left, right, bottom, top] : undefined;
}

function parseCamera(value: unknown): Camera {
  const { window, turn, tilt, zoom } = record(value);
  return tidy({
    window: parseWindow(window),
    turn: isNumber(turn) ? turn % 360 : undefined,
    tilt: isNumber(tilt) ? clamp(tilt, TILT_RANGE) : undefined,
    zoom: isNumber(zoom) && zoom !== 1 ? clamp(zoom, ZOOM_RANGE) : undefined,
  });
}

/** Keeps what makes sense of a view that came from anywhere. The engine passes over names that a problem lacks. */
export function parseView(value: unknown): View {
  const { axes, slice, set, show, launched, hide, add, camera } = record(value);
  return tidy<View>({
    axes: list(axes).slice(0, 3).filter(isName),
    slice: parsePoint(slice),
    set: set === "w" ? set : undefined,
    show: show === "states" ? show : undefined,
    launched: list(launched)
      .slice(-MOST_LAUNCHED)
      .map(parsePoint)
      .filter((point) => Object.keys(point).length > 0),
    hide: LAYERS.filter((layer) => list(hide).includes(layer)),
    add: LAYERS.filter((layer) => list(add).includes(layer)),
    camera: parseCamera(camera),
  });
}
