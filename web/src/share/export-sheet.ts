// Export: the result, the single file, the picture, and what other tools read.
import type { App, FigureFormat } from "../page/app";
import { h } from "../parts/dom";
import { type Answer, isStale } from "../session/state";
import { sharedView } from "./address";
import { download } from "./download";
import { exportRequest, type Format, programRequest } from "./requests";
import { isLocal, linkTo } from "./share-sheet";
import { addSheet, choice, type Sheet } from "./sheet";
import { singleFile } from "./single-file";

const ICON = "M8 2v8M4.5 7L8 10.5 11.5 7M2.5 11v2.5h11V11";

type Maker = (app: App) => Promise<File>;

/** A name for a file, from the letters and digits of the title of the problem that it holds. */
function named(parts: BlobPart[], title: string | undefined, extension: string): File {
  const words = title?.match(/[\p{L}\p{N}]+/gu) ?? ["corral"];
  return new File(parts, `${[...words.join("-").toLowerCase()].slice(0, 48).join("")}.${extension}`);
}

/** The answer, once it may be repeated elsewhere: a file's own claim may not. */
async function checkedAnswer({ session }: App): Promise<Answer> {
  const answer = await session.finalAnswer();
  if (!answer) throw new Error("There is no result yet. Solve the problem first.");
  if (!answer.checked) throw new Error("This result has not been checked yet.");
  return answer;
}

const resultFile: Maker = async (app) => {
  const { file, result } = await checkedAnswer(app);
  return named([file], result.title, "json");
};

const problemFile: Maker = async ({ session: { state } }) =>
  named([state.text], state.reading?.problem?.title, "txt");

const page: Maker = async (app) => {
  const { file, result } = await checkedAnswer(app);
  return named([await singleFile(file, sharedView(app.session.state.view))], result.title, "html");
};

function figure(format: FigureFormat, extension: string = format): Maker {
  return async (app) => {
    if (app.session.state.answer) await checkedAnswer(app);
    const { content, title } = await app.exportFigure(format);
    return named([content], title, extension);
  };
}

function written(format: Format): Maker {
  return async (app) => {
    const { result } = await checkedAnswer(app);
    if (result.status === "failed") throw new Error("This result has no bound to export.");
    const link = format === "bibtex" && !isLocal() ? await linkTo(app, result.problem) : "";
    const buffers = [new TextEncoder().encode(JSON.stringify(result))];
    const reply = await app.pool.run(exportRequest, { format, link }, { buffers }).done;
    return new File(reply.buffers, reply.value);
  };
}

/** The program needs no answer: it is what one takes elsewhere when a problem is too large to solve here. */
const program: Maker = async (app) => {
  const { text, reading } = app.session.state;
  const { buffers } = await app.pool.run(programRequest, { text }).done;
  return named(buffers, reading?.problem?.title, "dat-s");
};

const GROUPS: Record<string, [name: string, detail: string, make: Maker][]> = {
  "To keep or send": [
    ["Save as page", "One file that works offline", page],
    ["Result file", "With its certificate", resultFile],
    ["Problem file", "The text alone", problemFile],
  ],
  "The picture": [
    ["SVG", "For print and the web", figure("svg")],
    ["PNG", "For slides", figure("png")],
    ["TikZ", "For LaTeX", figure("tikz", "tex")],
  ],
  "The functions, as code": [
    ["Python", "Works with NumPy", written("python")],
    ["Julia", "Needs no package", written("julia")],
    ["MATLAB", "Or Octave", written("matlab")],
  ],
  "For a paper, and other tools": [
    ["LaTeX", "The theorem, in full", written("latex")],
    ["BibTeX", "The citation", written("bibtex")],
    ["CSV", "The picture’s data", figure("csv")],
    ["SDPA", "The semidefinite program", program],
  ],
};

function save(app: App, sheet: Sheet, make: Maker): Promise<void> {
  return sheet.attempt(async () => {
    const file = await make(app);
    download(file, file.name);
    return `Saved ${file.name}.`;
  });
}

export function addExportSheet(app: App): void {
  addSheet(app, "Export", ICON, (sheet) => {
    const groups = Object.entries(GROUPS).flatMap(([heading, entries]) => {
      const choices = entries.map(([name, detail, make]) =>
        choice(name, detail, () => save(app, sheet, make)),
      );
      return [h("h3", {}, heading), h("div", { class: "choices" }, ...choices)];
    });
    const warning = h(
      "p",
      { class: "remark", "data-kind": "warn" },
      "The result belongs to an earlier text.",
    );
    return isStale(app.session.state) ? [warning, ...groups] : groups;
  });
}
