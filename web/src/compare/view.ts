import { parseView, type View } from "../picture";
import { asView } from "../share/address";

/** The palette has no more colours that can be told apart. */
const MOST_OVERLAID = 7;
export const LONGEST_VALUES = 2000;
const MOST_KEYS = 100;

/** The tab's entry in the session's view. */
export interface CompareView {
  /** What is varied. The default is the first that is offered. */
  key?: string;
  /** The values that the user has typed, by key. */
  values?: Record<string, string>;
  modes?: boolean;
  /** Plots the bound against what is varied, and not against time. */
  byValue?: boolean;
  /** The rows whose sets are drawn, once the user has chosen them. */
  overlaid?: number[];
  picture?: View;
}

/** Keeps what makes sense of a view that came from anywhere. */
export function parseCompareView(value: unknown): CompareView {
  const { key, values, modes, byValue, overlaid, picture } = asView(value);
  const typed = Object.entries(asView(values))
    .filter((entry): entry is [string, string] => typeof entry[1] === "string")
    .map(([name, text]) => [name, text.slice(0, LONGEST_VALUES)])
    .slice(0, MOST_KEYS);
  const camera = parseView(picture);
  const view: CompareView = {
    key: typeof key === "string" ? key : undefined,
    values: typed.length ? Object.fromEntries(typed) : undefined,
    modes: modes === true,
    byValue: byValue === true,
    overlaid: Array.isArray(overlaid) ? overlaid.filter(Number.isInteger).slice(-MOST_OVERLAID) : undefined,
    picture: Object.keys(camera).length ? camera : undefined,
  };
  return Object.fromEntries(Object.entries(view).filter(([, entry]) => entry));
}
