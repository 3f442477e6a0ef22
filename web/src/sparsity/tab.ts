import "../../styles/lab.css";
import "../../styles/sparsity.css";
import { explain } from "../engine/messages";
import type { Exported, FigureFormat, Tab, TabApp, TabView } from "../page/app";
import { liveliness, pictureHost } from "../page/picture-host";
import { button, h } from "../parts/dom";
import { watch, watchLasting } from "../parts/watch";
import { Stage, type StageOptions } from "../picture";
import { coalesced } from "../picture/host";
import { currentReading, type State } from "../session/state";
import { createChoices, createSelection } from "./choices";
import {
  type Choice,
  type Pane,
  PICTURES,
  type PictureName,
  type Sparsity,
  selectionOf,
  sparsityRequest,
} from "./request";
import { parseSparsityView, type SparsityView } from "./view";

const TITLES = { terms: "Term sparsity graph", gram: "Gram matrix", variables: "Variable graph" };
const RESIZE_SLACK = 0.08;
const STALE = "These pictures belong to an earlier text.";
const NO_PROBLEM = "The graphs appear when the text can be read.";

/** The text, once it is known to be a problem. It may still be too large to solve. */
const problemText = (state: State): string | undefined =>
  currentReading(state)?.problem ? state.text : undefined;

/** The graphs and blocks of the session's text. The root has aria-busy while it is behind what was asked. */
class SparsityPanel implements TabView {
  private readonly root: HTMLElement;
  private readonly stages: Record<PictureName, Stage>;
  private readonly figures = h("div", { class: "figures" });
  private readonly summary = h("p", { class: "summary" });
  private readonly notice = h("p", { class: "lab-notice", role: "status" });
  private readonly choices;
  private readonly selection = createSelection((selected) => this.change({ selected }));
  private readonly panes: Record<string, Pane> = {};
  private visible = false;
  private pending = 0;
  private trouble = "";
  private unreadable = false;
  /** What is on the screen, and the request that it answers. */
  private shown: { sparsity: Sparsity; text: string; request: string } | undefined;

  constructor(
    panel: HTMLElement,
    private readonly app: TabApp,
  ) {
    const { session } = app;
    this.choices = createChoices(
      (choice) => this.choose(choice),
      app.compact ? undefined : (choice) => this.adopt(choice),
    );
    this.stages = {
      terms: this.addFigure("terms", {
        onPick: (id) => this.change({ selected: id ?? undefined }),
        onCamera: (camera) => this.change({ camera }),
      }),
      gram: this.addFigure("gram", {
        eager: false,
        onTap: (point) => this.selectEntry(point),
        tapHint: "Enter selects the entry in the middle.",
      }),
      variables: this.addFigure("variables", { eager: false }),
    };
    const words = h("div", { class: "words" }, this.summary, this.selection.element);
    this.root = h("div", { class: "sparsity" }, this.choices.element, this.figures, words, this.notice);
    panel.classList.add("lab");
    panel.append(this.root);

    const refresh = (): void => void this.refresh();
    new ResizeObserver(refresh).observe(this.root);
    watch(
      session,
      (state) => state.problem,
      () => {
        this.shown = undefined;
        this.tell();
      },
    );
    watch(session, problemText, refresh);
    watch(session, (state) => state.view.sparsity, refresh);
    watchLasting(
      session,
      (state) => problemText(state) === undefined && currentReading(state) !== null,
      (lasting) => {
        this.unreadable = lasting;
        this.tell();
      },
    );
  }

  setVisible(visible: boolean): void {
    this.visible = visible;
    void this.refresh();
  }

  async export(format: FigureFormat): Promise<Exported> {
    if (format === "csv") throw new Error("A graph has no samples. Open the Set tab for those of the set.");
    await this.refresh();
    if (!this.shown) throw new Error("There is no picture yet.");
    const content = await this.stages[this.view.large ?? "terms"].export(format);
    return { content, title: this.app.session.state.reading?.problem?.title };
  }

  private get view(): SparsityView {
    return parseSparsityView(this.app.session.state.view.sparsity);
  }

  private addFigure(name: PictureName, options: StageOptions): Stage {
    const sleep = (): void => {
      stage.live = false;
    };
    const stage: Stage = new Stage(pictureHost(this.app), { ...liveliness(this.app, sleep), ...options });
    const enlarge = button(TITLES[name], () => this.change({ large: name, camera: undefined }), {
      class: "enlarge",
      title: "Make this the large picture",
    });
    this.figures.append(h("figure", { "data-picture": name }, h("figcaption", {}, enlarge), stage.element));
    return stage;
  }

  private change(changes: SparsityView): void {
    this.app.session.setView("sparsity", parseSparsityView({ ...this.view, ...changes }));
  }

  /** A selection outlasts a step, so that one pair can be followed through the chain. */
  private choose(choice: Choice): void {
    const sameBasis = !("multiplier" in choice || "part" in choice || this.shown?.sparsity.parts);
    this.change({ ...choice, camera: undefined, selected: sameBasis ? this.view.selected : undefined });
  }

  /** The blocks are those of one relaxation at one degree. Another mode or a search would choose its own. */
  private adopt({ mode = "", s, l }: Choice): void {
    const { session } = this.app;
    if (session.state.reading?.problem?.effort) void session.set("effort", "0");
    void session.set("degree", `${this.shown?.sparsity.degree}`);
    void session.set("sparsity", mode);
    if (mode === "term") void session.set("steps", `${s}, ${l}`);
  }

  private selectEntry([x, y]: [number, number]): void {
    const rows = this.shown?.sparsity.rows ?? [];
    const [a, b] = [rows[Math.floor(-y)], rows[Math.floor(x)]];
    this.change({ selected: a === undefined || b === undefined ? undefined : selectionOf([a, b]) });
  }

  private tell(): void {
    const stale = this.unreadable || this.trouble !== "";
    this.root.dataset.state = this.shown ? (stale ? "stale" : "shown") : "empty";
    this.notice.textContent = this.trouble || (this.unreadable ? (this.shown ? STALE : NO_PROBLEM) : "");
  }

  private async refresh(): Promise<void> {
    if (!this.visible) return;
    this.pending++;
    this.root.ariaBusy = "true";
    try {
      await this.redraw();
      this.trouble = "";
    } catch (error) {
      this.trouble = explain(error).replace(/^\d+:\d+: /, "");
    }
    this.root.ariaBusy = `${--this.pending > 0}`;
    this.tell();
  }

  /** The sizes to arrange for. A small change, as by one more line of words, only scales a picture. */
  private measure(): Record<string, Pane> {
    for (const name of PICTURES) {
      const { clientWidth: width, clientHeight: height } = this.stages[name].element;
      const [oldWidth, oldHeight] = this.panes[name] ?? [0, 0];
      const change = Math.max(Math.abs(width - oldWidth) / width, Math.abs(height - oldHeight) / height);
      if (!(change < RESIZE_SLACK)) this.panes[name] = [width, height];
    }
    return this.panes;
  }

  private readonly redraw = coalesced(async () => {
    const { state } = this.app.session;
    const { large = "terms", camera = {}, ...view } = this.view;
    this.figures.dataset.large = large;
    for (const handle of this.figures.querySelectorAll<HTMLElement>(".enlarge")) {
      handle.ariaPressed = `${handle.textContent === TITLES[large]}`;
    }
    const text = problemText(state) ?? this.shown?.text;
    if (text === undefined || !this.visible) return;
    const panes = this.measure();
    const request = JSON.stringify([text, view, panes]);
    if (request === this.shown?.request) {
      if (JSON.stringify(camera) !== JSON.stringify(this.stages.terms.camera))
        this.stages.terms.camera = camera;
      return;
    }
    const { value: sparsity } = await this.app.pool.ask(sparsityRequest, { text, view, panes });
    if (state.problem !== this.app.session.state.problem) return;
    const before = this.shown;
    this.shown = { sparsity, text, request };
    if (before && before.text !== text) this.followText(before.sparsity, sparsity);
    // A reply that the user has overtaken must not pull the controls back.
    if (same(view, choiceOf(this.view))) this.showChoices(sparsity);
    await this.paint(sparsity, before?.sparsity);
  });

  /** The text has the last word: its new mode or steps replace those that were chosen here. */
  private followText(before: Sparsity, now: Sparsity): void {
    if (!same(before.own, now.own)) this.change({ mode: undefined, s: undefined, l: undefined });
    if (!same(before.monomials, now.monomials)) this.change({ selected: undefined, camera: undefined });
  }

  private showChoices(sparsity: Sparsity): void {
    this.choices.show(sparsity);
    this.selection.show(sparsity);
    const selected = sparsity.shown.selected ?? null;
    if (this.stages.terms.selected !== selected) this.stages.terms.selected = selected;
  }

  private async paint(sparsity: Sparsity, before: Sparsity | undefined): Promise<void> {
    this.summary.replaceChildren(sparsity.summary, " ", h("span", {}, sparsity.symmetries));
    for (const name of PICTURES) {
      const [stage, scene] = [this.stages[name], sparsity[name]];
      const kept = same(scene.axes, before?.[name].axes) ? stage.camera : {};
      if (!same(scene, before?.[name]))
        await stage.show(scene, name === "terms" ? (this.view.camera ?? {}) : kept);
      this.tell();
    }
  }
}

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const choiceOf = ({ large, camera, ...choice }: SparsityView): Choice => choice;

export const sparsityTab: Tab = {
  id: "sparsity",
  label: "Sparsity",
  mount: (panel, app) => new SparsityPanel(panel, app),
};
