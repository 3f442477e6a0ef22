// embed.js, which defines <corral-demo>. Each demo is a frame on Corral's own origin: that needs no header
// from any host, and keeps the styles of the notes and of the demo apart.
import { h } from "../parts/dom";
import { formatAddress, OPTIONS, type Options } from "../share/address";
import type { HeightMessage } from "./messages";

const SCRIPT = (document.currentScript as HTMLScriptElement).src;
/** A copy of this script that stands inside the notes cannot tell where its site is. */
const PAGE = /^https?:/.test(SCRIPT) ? new URL("index.html?embed", SCRIPT) : undefined;

/** About the height of a demo with one slider, so that the notes hardly move when it loads. */
const FIRST_HEIGHT = 600;

// The frame is a child of the element, since frames in shadow trees cannot find each other to share workers.
// An !important in here beats any rule of the notes.
const STYLE = `
  :host { display: block; height: var(--corral-height, ${FIRST_HEIGHT}px); margin: 1em 0; break-inside: avoid; }
  :host([hidden]) { display: none; }
  ::slotted(iframe) { all: initial !important; display: block !important; width: 100% !important;
    height: 100% !important; color-scheme: var(--corral-scheme) !important; }
  pre { box-sizing: border-box; height: 100%; margin: 0; padding: 1em; overflow: hidden; text-align: left;
    font: 14px / 1.5 monospace; white-space: pre-wrap; border: 1px solid #8886; border-radius: 7px; }
  @media print { :host(:not([data-loaded])) { height: auto; } }`;

const MISREAD =
  "This demo's text holds HTML tags, so it may have been changed. " +
  'Write &lt; for <, or put the text in <script type="text/plain">.';

const INLINED =
  "This demo cannot find Corral, because embed.js was copied into these notes. " +
  'Give its script element the attribute data-external="1", and build the notes again.';

function withoutIndent(text: string): string {
  const lines = text.replace(/^\s*\n|\s+$/g, "").split("\n");
  const indent = lines.reduce(
    (least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least),
    Infinity,
  );
  return lines.map((line) => line.slice(indent)).join("\n");
}

/** Light text means dark notes, whatever the reader's system prefers. */
function schemeAround(element: Element): string {
  const paint = new OffscreenCanvas(1, 1).getContext("2d");
  if (!paint) return "light";
  paint.fillStyle = getComputedStyle(element).color;
  paint.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0] = paint.getImageData(0, 0, 1, 1).data;
  return red + green + blue > 3 * 128 ? "dark" : "light";
}

const demos = new Set<CorralDemo>();

const nearScreen = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) if (isIntersecting) (target as CorralDemo).load();
  },
  { rootMargin: "300px" },
);

class CorralDemo extends HTMLElement {
  readonly #root = this.attachShadow({ mode: "open" });
  /** What was measured. Sheets, unlike style elements, pass the notes' Content Security Policy. */
  readonly #measured = new CSSStyleSheet();
  #frame: HTMLIFrameElement | null = null;

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    this.#measured.replaceSync(":host {}");
    this.#root.adoptedStyleSheets = [sheet, this.#measured];
  }

  connectedCallback(): void {
    demos.add(this);
    if (!this.#frame) this.#root.replaceChildren(h("pre", {}, this.#text() ?? MISREAD));
    nearScreen.observe(this);
  }

  disconnectedCallback(): void {
    demos.delete(this);
    nearScreen.unobserve(this);
  }

  load(): void {
    if (this.#frame) return;
    const text = this.#text();
    if (text === null || !PAGE) {
      // A stray < can swallow the closing tag, and the rest of the notes with it: show all that it took.
      this.#root.replaceChildren(
        h("p", { role: "alert" }, h("strong", {}, PAGE ? MISREAD : INLINED)),
        h("slot"),
      );
      this.#set("height", "auto");
      return;
    }
    this.matchScheme();
    const title = this.title || "Corral demo";
    this.#frame = h("iframe", { slot: "frame", title, src: PAGE.href + this.#address(text) });
    this.#root.replaceChildren(h("slot", { name: "frame" }));
    this.append(this.#frame);
    this.toggleAttribute("data-loaded", true);
  }

  matchScheme(): void {
    this.#set("--corral-scheme", schemeAround(this));
  }

  receive({ source, origin, data }: MessageEvent<Partial<HeightMessage> | null>): void {
    if (source !== this.#frame?.contentWindow || origin !== PAGE?.origin) return;
    if (Number.isFinite(data?.corralHeight)) this.#set("--corral-height", `${data?.corralHeight}px`);
  }

  #set(property: string, value: string): void {
    (this.#measured.cssRules[0] as CSSStyleRule).style.setProperty(property, value);
  }

  /** The problem, or null where HTML or Markdown has taken a part of it for a tag. */
  #text(): string | null {
    // A copy of a loaded demo, such as a slide show makes, brings its frame along.
    this.querySelector(":scope > iframe[slot=frame]")?.remove();
    const script = this.querySelector(':scope > script[type="text/plain"]');
    if (!script && this.querySelector(":not(pre, code)")) return null;
    return withoutIndent((script ?? this).textContent ?? "");
  }

  #address(text: string): string {
    const options: Options = {};
    for (const name of OPTIONS) if (this.hasAttribute(name)) options[name] = this.getAttribute(name) ?? "";
    const path = this.getAttribute("result");
    return formatAddress({ source: path === null ? "problem" : "result", value: path ?? text, options });
  }
}

function define(): void {
  if (customElements.get("corral-demo")) return;
  customElements.define("corral-demo", CorralDemo);
  const forEach = (action: (demo: CorralDemo) => void) => (): void => demos.forEach(action);
  addEventListener("message", (event) => forEach((demo) => demo.receive(event))());
  addEventListener(
    "beforeprint",
    forEach((demo) => demo.load()),
  );

  const matchSchemes = forEach((demo) => demo.matchScheme());
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", matchSchemes);
  const themeSwitch = new MutationObserver(matchSchemes);
  for (const root of [document.documentElement, document.body])
    themeSwitch.observe(root, { attributes: true });
}

// An element that is defined while the notes are being parsed would not have its text yet.
if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", define);
else define();
