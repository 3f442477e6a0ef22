// What an address says after its #: one source, then any options, as in #problem=TEXT&tab=sparsity.
// Corral itself writes #check=SUM&problem=TEXT, so that a text which was cut is not taken for a shorter one.
import type { View } from "../session/state";

/** The options of an address, which are also the attributes of corral-demo. */
export const OPTIONS = ["view", "tab", "axes", "edit"] as const;
export type Options = Partial<Record<(typeof OPTIONS)[number], string>>;

/** "problem" is a text, "s" the code of a short link, and "result" the path of a file. */
export type Source = "problem" | "s" | "result";

export interface Address {
  source: Source;
  value: string;
  options: Options;
}

const SOURCE = /^#(?:check=(\w*)&)?(problem|s|result)(?:=|%3D)/i;
const CUT_OFF =
  "This link was cut off or changed on its way here, so its problem is not opened. Ask its sender for it again.";
/** A text may hold a bare &, as LaTeX does, so only a known option ends it. */
const BEFORE_OPTION = new RegExp(`&(?=(?:${OPTIONS.join("|")})=)`);

/** A + stays a +, since x+ is a map. So does a % that begins no escape, since it begins a comment in MATLAB. */
function decode(encoded: string): string {
  try {
    return encoded.replace(/(%[0-9a-f]{2})+/gi, decodeURIComponent);
  } catch {
    throw new Error("This link was cut off, or its text is not percent-encoded UTF-8.");
  }
}

/** FNV-1a, over the text's UTF-8. */
function checksum(text: string): string {
  const sum = new TextEncoder()
    .encode(text)
    .reduce((sum, byte) => Math.imul(sum ^ byte, 16777619), 2166136261);
  return (sum >>> 0).toString(36);
}

/** Whether a fragment names something to open. */
export function isAddress(hash: string): boolean {
  return SOURCE.test(hash) || hash.startsWith("#check=");
}

/** Reads a fragment for which isAddress holds. */
export function parseAddress(hash: string): Address {
  const [, check, name] = SOURCE.exec(hash) ?? [];
  const source = name?.toLowerCase() as Source | undefined;
  const [value = "", ...rest] = hash.replace(SOURCE, "").split(BEFORE_OPTION);
  const options = rest.map((option) => [option.split("=", 1)[0], decode(option.replace(/^\w+=/, ""))]);
  if (!source || (check !== undefined && check !== checksum(decode(value)))) throw new Error(CUT_OFF);
  // The reader of short links does its own decoding, as it mends them.
  return { source, value: source === "s" ? value : decode(value), options: Object.fromEntries(options) };
}

export function formatAddress({ source, value, options }: Address): string {
  // Mail programs and HTML attributes end a link at characters that encodeURIComponent leaves bare.
  const encode = (text: string): string =>
    encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\ufffd")).replace(
      /['()*!]/g,
      (c) => `%${c.charCodeAt(0).toString(16)}`,
    );
  const rest = Object.entries(options).map(([name, text]) => `&${name}=${encode(text)}`);
  const guard = source === "problem" ? `check=${checksum(value)}&` : "";
  return `#${guard}${source}=${encode(value)}${rest.join("")}`;
}

/** The names in an option such as axes="x, z". */
export function namesIn(list: string): string[] {
  return list.split(/[\s,]+/).filter(Boolean);
}

/** A stranger's value as a view. Each tab checks its own entry. */
export function asView(value: unknown): View {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as View) : {};
}

/** The view that the options make of the one that came with the source. */
export function viewOf({ view, tab, axes }: Options, given: View = {}): View {
  let merged = given;
  try {
    merged = { ...merged, ...asView(JSON.parse(view ?? "{}")) };
  } catch {
    // A view that cannot be read costs only the view.
  }
  if (tab) merged = { ...merged, tab };
  if (axes) merged = { ...merged, set: { ...asView(merged.set), axes: namesIn(axes) } };
  return merged;
}

/** A view as others get it: the guided tour is the sender's own. */
export function sharedView({ tour, ...view }: View): View {
  return view;
}

/** The address of the full page, with no query and no fragment. */
export function pageUrl(): string {
  return location.href.replace(/[?#].*/s, "");
}
