// Share: the short link, and the two kinds of embed.
import type { App } from "../page/app";
import { button, h } from "../parts/dom";
import { pageUrl, sharedView } from "./address";
import { packRequest } from "./requests";
import { addSheet, type Sheet } from "./sheet";

const ICON =
  "M6.5 9.5l3-3M7 4.5l1.2-1.2a3.2 3.2 0 0 1 4.5 4.5L11.5 9M9 11.5l-1.2 1.2a3.2 3.2 0 0 1-4.5-4.5L4.5 7";

/** The address of the page, as short as it can be. */
function shortPageUrl(): string {
  return location.protocol === "file:" ? pageUrl() : pageUrl().replace(/\/index\.html$/, "/");
}

/** The short link to a text, in the present view. */
export async function linkTo({ pool, session }: App, text: string): Promise<string> {
  return shortPageUrl() + (await pool.ask(packRequest, { text, view: sharedView(session.state.view) })).value;
}

/** Whether the page's address means nothing on another computer. */
export function isLocal(): boolean {
  return /^(|localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);
}

function frameFor(link: string): string {
  const frame = { src: link.replace("#", "?embed#"), title: "Corral demo", width: "100%", height: 600 };
  return h("iframe", { ...frame, style: "border: 0", loading: "lazy" }).outerHTML;
}

function elementFor({ session }: App): string {
  const { text, reading } = session.state;
  const view = sharedView(session.state.view);
  const fullText = (reading?.text === text && reading.problem?.fullText) || text;
  const attributes = { view: Object.keys(view).length > 0 && JSON.stringify(view) };
  const script = h("script", { defer: true, "data-external": 1, src: new URL("embed.js", pageUrl()).href });
  const demo = h("corral-demo" as "div", attributes, `\n${fullText.trim()}\n`);
  return `${script.outerHTML.replace('defer=""', "defer")}\n${demo.outerHTML}`;
}

async function copy(field: HTMLTextAreaElement): Promise<string> {
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
  } catch {
    // A page served over plain HTTP has no clipboard object.
    if (!document.execCommand("copy")) return "Select the text, and copy it.";
  }
  return `${field.ariaLabel} copied.`;
}

function copyable(sheet: Sheet, label: string, detail: string): [HTMLElement, HTMLTextAreaElement] {
  const field = h("textarea", { readonly: true, rows: 3, spellcheck: "false", "aria-label": label });
  const copier = button("Copy", () => sheet.attempt(() => copy(field)), { "aria-label": `Copy: ${label}` });
  const row = h("div", { class: "copyable" }, field, copier);
  return [h("section", {}, h("h3", {}, label), h("p", {}, detail), row), field];
}

export function addShareSheet(app: App): void {
  addSheet(app, "Share", ICON, (sheet) => {
    const reach = isLocal()
      ? "It works only on this computer: to send a result, use Export, Save as page."
      : "Whoever opens it solves it again.";
    const [link, linkField] = copyable(
      sheet,
      "Link",
      `It holds the problem, its settings and the view. ${reach}`,
    );
    const [demo, demoField] = copyable(sheet, "Demo", "For notes in HTML, Quarto, Sphinx or reveal.js.");
    const [frame, frameField] = copyable(sheet, "Frame", "For a course platform that allows only iframes.");
    sheet.attempt(async () => {
      linkField.value = await linkTo(app, app.session.state.text);
      demoField.value = elementFor(app);
      frameField.value = frameFor(linkField.value);
      return copy(linkField);
    });
    return location.protocol === "file:" ? [link] : [link, demo, frame];
  });
}
