// Open: a file that is chosen or dropped, or a recent result.
import { explain } from "../engine/messages";
import type { App } from "../page/app";
import { isCollection } from "../page/own-texts";
import { button, h } from "../parts/dom";
import { fromFile, readLimited, show } from "./open";
import { forgetAll, type Recent, recall, recentResults } from "./recent";
import { addSheet, choice, type Sheet } from "./sheet";

const ICON = "M2 12.5v-9h4L7.5 5H13v2M2 12.5L4 7h10.5l-2 5.5z";

async function openFile(app: App, file: File): Promise<void> {
  try {
    if (!isCollection(await file.slice(0, 64).text())) return await show(app, await fromFile(app, file));
    const count = app.ownTexts.addFile(await new Blob([await readLimited(file.stream())]).text());
    app.notify(`${count === 1 ? "1 new problem is" : `${count} new problems are`} now under Examples.`);
  } catch (error) {
    app.notify(`${file.name}: ${explain(error)}`, "fault");
  }
}

function recentChoice(app: App, sheet: Sheet, recent: Recent): HTMLElement {
  const { fullText, title, sentence = "", settings, time } = recent;
  const when = new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const open = async (): Promise<string> => {
    const result = await recall(fullText);
    await show(app, result ? { result, view: {} } : { text: fullText, view: {} });
    sheet.close();
    return "";
  };
  const element = choice(title, sentence, () => sheet.attempt(open));
  element.append(h("span", {}, `${settings} · ${when}`));
  return element;
}

async function listRecent(app: App, sheet: Sheet, list: HTMLElement): Promise<void> {
  const results = await recentResults();
  if (!results?.length) {
    list.replaceChildren(h("p", {}, results ? "None yet." : "This browser lets Corral keep none."));
    return;
  }
  const forget = (): Promise<void> => forgetAll().then(() => listRecent(app, sheet, list));
  list.replaceChildren(
    ...results.map((recent) => recentChoice(app, sheet, recent)),
    button("Forget these", forget, { class: "link" }),
  );
}

function acceptDrops(app: App): void {
  const over = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // Or the editor would paste the file, and the browser leave the page for it.
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover" || event.type === "dragenter");
    const file = event.type === "drop" && event.dataTransfer.files[0];
    if (!file) return;
    document.querySelector<HTMLDialogElement>("dialog[open]")?.close();
    openFile(app, file);
  };
  for (const type of ["dragenter", "dragover", "dragleave", "drop"] as const)
    addEventListener(type, over, true);
}

export function addOpenSheet(app: App): void {
  acceptDrops(app);
  addSheet(app, "Open", ICON, (sheet) => {
    const input = h("input", { type: "file", hidden: true });
    input.addEventListener("change", () => {
      sheet.close();
      if (input.files?.[0]) openFile(app, input.files[0]);
    });
    const list = h("div", { class: "recent" });
    listRecent(app, sheet, list);
    return [
      h("h3", {}, "A file"),
      h(
        "p",
        {},
        "Open a problem, a result or your saved problems, or drop the file on the page. A result is checked, and not solved again.",
      ),
      button("Choose a file…", () => input.click(), { class: "primary" }),
      input,
      h("h3", {}, "Recent results"),
      list,
    ];
  });
}
