// The two pictures of a comparison: the sets over each other, and the bound against its cost.
import type { Result } from "../engine/wire";
import type { FigureFormat, TabApp } from "../page/app";
import { liveliness, pictureHost } from "../page/picture-host";
import { h } from "../parts/dom";
import { createSegments } from "../parts/segments";
import { Picture, Stage } from "../picture";
import type { Tabulated } from "./request";
import type { Run } from "./run";
import type { CompareView } from "./view";

const USUAL_OVERLAID = 5;

/** The rows to draw: those chosen or else, in all three modes, the last three, or else a few evenly spread. */
export function overlaidRows(run: Run, view: CompareView): number[] {
  const bounded = [...run.results].flatMap(([row, { bound }]) => (bound === null ? [] : [row]));
  bounded.sort((a, b) => a - b);
  if (view.overlaid) return bounded.filter((row) => view.overlaid?.includes(row));
  if (run.sweep.modes) return bounded.slice(-3);
  const spread = (k: number): number => Math.round((k * (bounded.length - 1)) / (USUAL_OVERLAID - 1));
  const places = Array.from({ length: USUAL_OVERLAID }, (_, k) => spread(k));
  return bounded.filter((_, k) => places.includes(k));
}

export class Figures {
  readonly element: HTMLElement;
  private readonly picture: Picture;
  private readonly plot: Stage;
  private readonly against;
  private drawn: { labels: string; results: object[] } | undefined;

  constructor(app: TabApp, change: (changes: CompareView) => void) {
    const sleep = (): void => {
      this.picture.live = false;
    };
    this.picture = new Picture(pictureHost(app), {
      ...liveliness(app, sleep),
      compact: true, // the wheel scrolls to the table
      onView: (picture) => change({ picture }),
    });
    this.plot = new Stage(pictureHost(app), { fixed: true });
    this.against = createSegments("Plot the bound against", (value) =>
      change({ byValue: value === "value" }),
    );
    this.element = h(
      "div",
      { class: "figures" },
      h("figure", { "data-picture": "sets" }, this.picture.element),
      h("figure", { "data-picture": "plot" }, this.plot.element, this.against.element),
    );
  }

  async show(run: Run, tabulated: Tabulated, overlaid: number[], view: CompareView): Promise<void> {
    const choices = [
      { value: "time", label: "Against time" },
      { value: "value", label: `Against ${run.sweep.key}` },
    ];
    this.against.show(tabulated.hasValues ? choices : [], view.byValue ? "value" : "time");
    await this.plot.show(tabulated.plot);

    const layers = overlaid.map((row) => ({
      label: tabulated.rows[row]?.label ?? "",
      result: run.results.get(row) as Result,
    }));
    const labels = JSON.stringify([run.sweep, overlaid]);
    const results = layers.map(({ result }) => result);
    if (labels === this.drawn?.labels && results.every((result, k) => result === this.drawn?.results[k])) {
      this.picture.view = view.picture ?? {};
      return;
    }
    this.drawn = { labels, results };
    const alone = {
      label: "",
      result: { status: "failed", problem: run.table.rows.find((row) => row.text)?.text },
    };
    await this.picture.compare(layers.length ? layers : [alone], view.picture ?? {});
  }

  exportSets(format: FigureFormat): Promise<Blob> {
    return this.picture.export(format);
  }

  exportPlot(format: "svg" | "tikz"): Promise<Blob> {
    return this.plot.export(format);
  }
}
