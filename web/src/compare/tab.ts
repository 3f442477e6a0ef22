import "../../styles/lab.css";
import "../../styles/compare.css";
import { explain, isCancelled } from "../engine/messages";
import type { Job } from "../engine/pool";
import type { Exported, FigureFormat, Tab, TabApp, TabView } from "../page/app";
import { button, h } from "../parts/dom";
import { formatSeconds } from "../parts/format";
import { watch } from "../parts/watch";
import { coalesced } from "../picture/host";
import { currentReading } from "../session/state";
import { download } from "../share/download";
import { Figures, overlaidRows } from "./figures";
import { Form, sweepOf } from "./form";
import { type Offer, offersRequest, sweepRequest, type Tabulated, tabulateRequest } from "./request";
import { Run } from "./run";
import { ResultTable } from "./table";
import { type CompareView, parseCompareView } from "./view";

const STALE = "This comparison belongs to an earlier text. Press Run for the present one.";
const NO_PROBLEM = "The text has a fault. Mend it, and then compare.";

/** Variants of the session's text, side by side. The root has aria-busy until all that was asked is shown. */
class ComparePanel implements TabView {
  private readonly root: HTMLElement;
  private readonly form: Form;
  private readonly figures: Figures;
  private readonly notice = h("p", { class: "lab-notice", role: "status" });
  private readonly rows = h("div");
  private readonly rest = button("", () => this.run?.ask(this.run.waiting), { class: "rest" });
  private visible = false;
  private pending = 0;
  private fault = "";
  private offered: { text: string; offers: Offer[] } | undefined;
  /** Whether to run as soon as the text has been read: on Run, and when a problem is first seen here. */
  private wanted = true;
  private planning: Job<unknown> | undefined;
  private run: Run | undefined;
  private table: ResultTable | undefined;
  private tabulated: Tabulated | undefined;
  /** What the table and the pictures were last made from. */
  private presented = "";

  constructor(
    panel: HTMLElement,
    private readonly app: TabApp,
  ) {
    const change = (changes: CompareView): void => this.change(changes);
    this.form = new Form({ change, run: () => this.ask(), stop: () => this.stop() });
    this.figures = new Figures(app, change);
    const results = h("div", { class: "results" }, this.figures.element, this.rows, this.footer());
    this.root = h("div", { class: "compare" }, this.form.element, this.notice, results);
    panel.classList.add("lab");
    panel.append(this.root);

    const refresh = (): void => void this.refresh();
    watch(
      app.session,
      (state) => state.problem,
      () => this.forget(),
    );
    watch(app.session, currentReading, refresh);
    watch(app.session, (state) => state.view.compare, refresh);
  }

  setVisible(visible: boolean): void {
    this.visible = visible;
    this.run?.pause(!visible);
    void this.refresh();
  }

  async export(format: FigureFormat): Promise<Exported> {
    await this.refresh();
    if (!this.run) throw new Error("There is no comparison yet.");
    return { content: await this.figures.exportSets(format), title: this.run.table.title };
  }

  private get view(): CompareView {
    return parseCompareView(this.app.session.state.view.compare);
  }

  private footer(): HTMLElement {
    const save = (label: string, name: string, make: () => Promise<Blob> | Blob): HTMLElement =>
      button(label, () => this.attempt(() => this.refresh().then(async () => download(await make(), name))));
    const table = (field: "csv" | "latex", type: string) => (): Blob =>
      new Blob([this.tabulated?.[field] ?? ""], { type });
    return h(
      "div",
      { class: "lab-bar" },
      this.rest,
      save("Table as CSV", "comparison.csv", table("csv", "text/csv")),
      save("Table as LaTeX", "comparison.tex", table("latex", "application/x-tex")),
      save("Plot as SVG", "comparison.svg", () => this.figures.exportPlot("svg")),
    );
  }

  private change(changes: CompareView): void {
    if (changes.values) this.fault = "";
    this.app.session.setView("compare", parseCompareView({ ...this.view, ...changes }));
  }

  private ask(): void {
    this.wanted = true;
    void this.refresh();
  }

  private stop(): void {
    this.wanted = false;
    this.planning?.cancel();
    this.run?.stop();
  }

  private forget(): void {
    this.planning?.cancel();
    this.run?.abandon();
    Object.assign(this, { run: undefined, table: undefined, offered: undefined, fault: "", wanted: true });
    this.tell();
  }

  private async attempt(work: () => Promise<unknown>): Promise<void> {
    this.pending++;
    this.tell();
    try {
      await work();
    } catch (error) {
      if (!isCancelled(error)) this.fault = explain(error);
    }
    this.pending--;
    this.tell();
  }

  private async refresh(): Promise<void> {
    if (this.visible) await this.attempt(this.catchUp);
  }

  private readonly catchUp = coalesced(async () => {
    const { state } = this.app.session;
    const problem = currentReading(state)?.problem;
    if (problem && this.offered?.text !== state.text) {
      const { value: offers } = await this.app.pool.ask(offersRequest, { text: problem.fullText });
      if (state.problem !== this.app.session.state.problem) return;
      Object.assign(this, { offered: { text: state.text, offers }, fault: "" });
    }
    if (this.offered) this.form.show(this.view, this.offered.offers);
    if (this.wanted && this.offered?.text === this.app.session.state.text) {
      this.wanted = false;
      void this.attempt(() => this.plan());
    }
    await this.present();
  });

  /** Values that cannot be run leave the last comparison as it is. */
  private async plan(): Promise<void> {
    if (!this.offered) return;
    const sweep = { text: this.offered.text, ...sweepOf(this.view, this.offered.offers) };
    this.planning?.cancel();
    const job = this.app.pool.run(sweepRequest, sweep);
    Object.assign(this, { planning: job, fault: "" });
    this.tell();
    const { value } = await job.done.finally(() => {
      if (this.planning === job) this.planning = undefined;
    });
    const before = this.run;
    before?.abandon();
    const run: Run = new Run(this.app.pool, sweep, value.table, value.order, (ended) => {
      if (this.run !== run || !this.visible) return;
      if (ended) void this.refresh();
      else this.tell();
    });
    this.run = run;
    this.presented = "";
    this.table = new ResultTable(run, (row, drawn) => {
      const others = overlaidRows(run, this.view).filter((other) => other !== row);
      this.change({ overlaid: drawn ? [...others, row] : others });
    });
    this.rows.replaceChildren(this.table.element);
    if (before) {
      run.inherit(before);
      const overlaid = this.view.overlaid?.map((row) => run.rowLike(before, row)).filter((row) => row >= 0);
      this.change({ overlaid: overlaid?.length ? overlaid : undefined });
    }
    run.pause(!this.visible);
    run.start();
    await this.refresh();
  }

  private async present(): Promise<void> {
    const { run, view } = this;
    if (!run || !this.visible) return;
    const params = { outcomes: run.outcomes, overlaid: overlaidRows(run, view), byValue: !!view.byValue };
    const subject = JSON.stringify([params, view.picture]);
    if (subject === this.presented) return;
    const table = { ...run.table, rows: run.table.rows.map((row) => ({ ...row, text: undefined })) };
    const { value: tabulated } = await this.app.pool.ask(tabulateRequest, { table, ...params });
    if (run !== this.run) return;
    Object.assign(this, { tabulated, presented: subject });
    this.table?.update(tabulated);
    await this.figures.show(run, tabulated, params.overlaid, this.view);
  }

  private tell(): void {
    const { run } = this;
    const { state } = this.app.session;
    const reading = currentReading(state);
    const stale = !!run && run.sweep.text !== state.text;
    const working = !!this.planning || !!run?.isBusy;
    this.root.ariaBusy = `${working || this.pending > 0}`;
    this.root.dataset.state = run ? (stale ? "stale" : "shown") : "empty";
    const notice = reading && !reading.problem ? NO_PROBLEM : stale && !this.planning ? STALE : "";
    if (this.notice.textContent !== notice) this.notice.textContent = notice;
    this.form.tell(working, this.fault);
    this.table?.update();
    const waiting = run?.waiting ?? [];
    this.rest.hidden = waiting.length === 0;
    this.rest.textContent = `Solve the rest, about ${formatSeconds(Math.max(run?.estimate(waiting) ?? 0, 0.001))}`;
  }
}

export const compareTab: Tab = {
  id: "compare",
  label: "Compare",
  mount: (panel, app) => new ComparePanel(panel, app),
};
