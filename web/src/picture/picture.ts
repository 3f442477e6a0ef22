import { h } from "../parts/dom";
import { ControlPanel } from "./controls";
import type { ImageFormat } from "./export";
import { type Answers, ask, type Controls, coalesced, type Labelled, type PictureHost } from "./host";
import type { Camera } from "./scene";
import { Stage, type StageOptions } from "./stage";
import { PICTURE_STYLES, shadowed } from "./styles";
import { parseView, type View } from "./view";

export interface PictureOptions extends Pick<StageOptions, "eager" | "compact" | "onLive" | "onPick"> {
  /** False leaves out the choices under the picture. */
  controls?: boolean;
  /** Called when the user changes the view. */
  onView?(view: View): void;
}

/** What the host would answer for a scene in one view, known ahead. */
interface Sketch {
  view: object;
  json: Uint8Array;
}

const STALE = "This picture belongs to an earlier text.";
/** While a plane is dragged, its scene is computed again this often. */
const REFINE_MS = 120;

/** The picture of a result, or of several. The element has aria-busy while it is behind what was asked. */
export class Picture {
  readonly element: HTMLElement;
  private readonly stage: Stage;
  private readonly panel = new ControlPanel((changes) => this.change(changes));
  private readonly notice = h("p", { class: "notice", role: "status" });
  private results: Labelled[] = [];
  private sketch: Sketch | undefined;
  private chosen: View = {};
  private controls: Controls | undefined;
  private hovered: number[] | undefined;
  private trouble = "";
  private pending = 0;
  private refining: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly host: PictureHost,
    private readonly options: PictureOptions = {},
  ) {
    this.stage = new Stage(host, {
      ...options,
      onCamera: (camera) => this.follow(camera),
      onTap: (point) => this.launch(point),
      onHover: (point) => this.hover(point),
    });
    const panel = options.controls === false ? [] : [this.panel.element];
    this.element = shadowed("corral-picture", PICTURE_STYLES, this.stage.element, this.notice, ...panel);
  }

  /** Draws a result file's JSON. Without a view, the user's stays. */
  show(result: object, view?: View, sketch?: Sketch): Promise<void> {
    return this.compare([{ label: "", result }], view, sketch);
  }

  /** Draws the sets or bounds of several results over each other. */
  compare(results: Labelled[], view?: View, sketch?: Sketch): Promise<void> {
    this.sketch = sketch;
    this.results = results.map(({ label, result }) => ({
      label,
      result: { ...result, certificate: undefined },
    }));
    if (view) this.chosen = parseView(view);
    if (this.stage.selected) this.stage.selected = null;
    return this.refresh();
  }

  /** Shows an image until the first drawing. */
  placeholder(image: Element): void {
    this.stage.placeholder(image);
  }

  get view(): View {
    return this.chosen;
  }
  set view(view: View) {
    const parsed = parseView(view);
    if (JSON.stringify(parsed) === JSON.stringify(this.chosen)) return;
    this.chosen = parsed;
    void this.refresh();
  }

  get live(): boolean {
    return this.stage.live;
  }
  set live(wanted: boolean) {
    this.stage.live = wanted;
  }

  /** Marks the picture as no longer that of the text. */
  set stale(stale: boolean) {
    this.element.toggleAttribute("data-stale", stale);
    this.tell();
  }

  async export(format: ImageFormat | "csv"): Promise<Blob> {
    if (this.pending > 0) await this.refresh();
    if (format !== "csv") return this.stage.export(format);
    const { text } = await ask(this.host, "csv", { results: this.results, view: this.chosen });
    return new Blob([text], { type: "text/csv" });
  }

  dispose(): void {
    this.results = [];
    clearTimeout(this.refining);
    this.stage.dispose();
    this.element.remove();
  }

  private tell(): void {
    this.notice.textContent = this.trouble || (this.element.hasAttribute("data-stale") ? STALE : "");
  }

  private busy(by: number): void {
    this.pending += by;
    this.element.ariaBusy = `${this.pending > 0}`;
  }

  private async refresh(): Promise<void> {
    this.busy(1);
    try {
      await this.redraw();
      this.trouble = "";
    } catch (error) {
      this.trouble = `The picture could not be drawn. ${(error as Error).message}`;
    }
    this.busy(-1);
    this.tell();
  }

  private readonly redraw = coalesced(async () => {
    if (this.results.length === 0) return;
    const { scene, controls } = await this.sceneNow();
    if (this.results.length === 0) return;
    this.controls = controls;
    this.element.toggleAttribute("data-sliced", !!controls.sliders);
    this.panel.update(controls, this.chosen);
    await this.stage.show(scene, this.chosen.camera ?? {});
    if (this.hovered) void this.probe();
  });

  private async sceneNow(): Promise<Answers["scene"]> {
    const { sketch, results, chosen: view } = this;
    return sketch && JSON.stringify(sketch.view) === JSON.stringify(view)
      ? (JSON.parse(new TextDecoder().decode(sketch.json)) as Answers["scene"])
      : ask(this.host, "scene", { results, view });
  }

  private adopt(changes: View): void {
    this.chosen = parseView({ ...this.chosen, ...changes });
    this.options.onView?.(this.chosen);
  }

  private change(changes: View): void {
    this.adopt(changes);
    if (this.controls) this.panel.update(this.controls, this.chosen);
    void this.refresh();
  }

  /** The stage moves at once. A plane's contours and field follow for the new window. */
  private follow(camera: Camera): void {
    this.adopt({ camera });
    if (this.refining || !this.controls?.pointable) return;
    this.busy(1);
    this.refining = setTimeout(() => {
      this.refining = undefined;
      void this.refresh();
      this.busy(-1);
    }, REFINE_MS);
  }

  private launch(point: number[]): void {
    if (!this.controls?.pointable) return;
    const onAxes = (this.controls.axes ?? []).map((name, k) => [name, point[k]]);
    const start = { ...this.chosen.slice, ...Object.fromEntries(onAxes) };
    this.change({ launched: [...(this.chosen.launched ?? []), start] });
  }

  private hover(point: number[] | undefined): void {
    this.hovered = this.controls?.pointable ? point : undefined;
    if (this.hovered) void this.probe();
    else this.stage.readout = "";
  }

  private readonly probe = coalesced(async () => {
    if (!this.hovered) return;
    const subject = { results: this.results, view: this.chosen, at: this.hovered };
    const { text = "" } = await ask(this.host, "probe", subject).catch(() => ({ text: "" }));
    this.stage.readout = this.hovered ? text : "";
  });
}
