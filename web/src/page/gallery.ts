import { explain } from "../engine/messages";
import { button, byId, h } from "../parts/dom";
import type { View } from "../session/state";
import { download } from "../share/download";
import type { App } from "./app";
import { wireDialog } from "./dialog";
import type { Example } from "./examples";
import type { OwnText, OwnTexts } from "./own-texts";
import { mountTour } from "./tour";

const NEW_PROBLEM = "x' = y\ny' = -x - y + x^3\nx, y in [-1.5, 1.5]\n\nfind: invariant\n";

function svgAddress(markup: string): string {
  return URL.createObjectURL(new Blob([markup], { type: "image/svg+xml" }));
}

function exampleCard(example: Example, choose: (example: Example) => void): HTMLElement {
  const thumbnail = h(
    "picture",
    {},
    h("source", { media: "(prefers-color-scheme: dark)", srcset: svgAddress(example.dark) }),
    h("img", { src: svgAddress(example.light), alt: "", loading: "lazy", decoding: "async" }),
  );
  return h(
    "li",
    { class: "card", "data-example": example.name },
    thumbnail,
    button(example.title, () => choose(example), { class: "choose" }),
    h("p", {}, example.notice),
    h("p", { class: "source" }, example.source),
  );
}

/** Each version is named by the lines that the present text lacks. */
function earlierVersions({ text, earlier }: OwnText, choose: (text: string) => void): HTMLElement {
  const present = new Set(text.split("\n"));
  const entry = (version: string): HTMLElement => {
    const lost = version.split("\n").filter((line) => !present.has(line));
    const label = (lost.join("; ").trim() || version.trim()).slice(0, 120);
    return h(
      "li",
      {},
      button(label, () => choose(version), { class: "link" }),
    );
  };
  const count = earlier.length === 1 ? "1 earlier version" : `${earlier.length} earlier versions`;
  const details = h("details", { hidden: earlier.length === 0 }, h("summary", {}, count));
  const fill = (): void => details.append(h("ol", {}, ...earlier.map(entry)));
  details.addEventListener("toggle", fill, { once: true });
  return details;
}

function ownCard(own: OwnText, texts: OwnTexts, choose: (text: string) => void): HTMLElement {
  const lines = own.text.split("\n").filter((line) => line.trim() !== "");
  const date = new Date(own.saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const toggle = button(
    "Delete",
    () => {
      const deleted = card.classList.toggle("deleted");
      if (deleted) texts.remove(own.key);
      else texts.keep(own);
      toggle.textContent = deleted ? "Restore" : "Delete";
    },
    { class: "link" },
  );
  const card = h(
    "li",
    { class: "card own" },
    button(
      h(
        "pre",
        {},
        lines
          .slice(0, 5)
          .map((line) => line.slice(0, 80))
          .join("\n"),
      ),
      () => choose(own.text),
      { class: "choose" },
    ),
    h("p", { class: "source" }, h("span", {}, date), toggle),
    earlierVersions(own, choose),
  );
  return card;
}

function shelf(title: string, cards: HTMLElement[], ...actions: HTMLElement[]): HTMLElement {
  return h(
    "section",
    { hidden: cards.length === 0 },
    h("div", { class: "shelf-head" }, h("h3", {}, title), ...actions),
    h("ul", { class: "cards" }, ...cards),
  );
}

/** The dialog of the user's own problems and the examples. The examples are loaded when it first opens. */
export function mountGallery(app: App): void {
  const texts = app.ownTexts;
  const ownShelf = h("div");
  const exampleShelves = h("div");
  byId("gallery-body").append(ownShelf, exampleShelves);

  const openText = (text: string, view: View = {}): void => {
    dialog.close();
    app.session.open(text, view);
    texts.remember(text);
  };
  const choose = ({ name, text, tab, view }: Example): void =>
    openText(text, tab ? { tab, ...(view && { [tab]: JSON.parse(view) }), tour: name } : {});
  const loadExamples = async (): Promise<Example[]> =>
    JSON.parse(await (await app.assets.blob("gallery.json")).text());
  mountTour(app.session, loadExamples, choose);

  const showExamples = async (): Promise<void> => {
    exampleShelves.replaceChildren(h("p", {}, "Loading the examples…"));
    const examples = await loadExamples();
    const groups = [...new Set(examples.map((example) => example.group))];
    const cardsOf = (group: string): HTMLElement[] =>
      examples.filter((example) => example.group === group).map((example) => exampleCard(example, choose));
    exampleShelves.replaceChildren(...groups.map((group) => shelf(group, cardsOf(group))));
  };
  const saveAll = (): void => {
    const file = texts.toFile();
    download(file, file.name);
  };
  const dialog = wireDialog("gallery", () => {
    const cards = texts.list().map((own) => ownCard(own, texts, openText));
    ownShelf.replaceChildren(shelf("Your problems", cards, button("Save all to a file", saveAll)));
    if (exampleShelves.querySelector("section")) return;
    showExamples().catch((error: unknown) => exampleShelves.replaceChildren(h("p", {}, explain(error))));
  });
  byId("new-problem").addEventListener("click", () => {
    openText(NEW_PROBLEM);
    document.querySelector<HTMLElement>(".cm-content")?.focus();
  });
}
