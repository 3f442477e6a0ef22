import { button, h, svg } from "../parts/dom";
import { type Motion, moved, type Pixel, pointAt } from "./camera";
import { Canvas } from "./canvas";
import { exportScene, type ImageFormat } from "./export";
import { followKeys, followPointers, followWheel, type Hands, STILL, ZOOM_STEP } from "./gestures";
import type { PictureHost } from "./host";
import { nextID, pick } from "./pick";
import type { Camera, Frame, Scene } from "./scene";
import { STAGE_STYLES, shadowed } from "./styles";

export interface StageOptions {
  /** Starts Ebiten at once. Otherwise the picture is SVG until it is touched. */
  eager?: boolean;
  /** Leaves the wheel to scroll the page. A finger always does, until the picture is tapped. */
  compact?: boolean;
  /** Allows no pan or zoom. */
  fixed?: boolean;
  /** Called when a touch starts Ebiten. */
  onLive?(): void;
  onPick?(id: string | null): void;
  onCamera?(camera: Camera): void;
  /** Called with the point of a plane that was clicked, or that the pointer is over. */
  onTap?(point: [number, number]): void;
  /** What Enter does, in a sentence, where a tap does not launch a trajectory. */
  tapHint?: string;
  onHover?(point: [number, number] | undefined): void;
}

const KEYS = "The arrow keys move the view, plus and minus zoom, and 0 resets it.";
const PICK_KEYS = "N and P select the next and the previous thing, and Escape none.";
const TAP_KEYS = "Enter launches a trajectory from the middle.";

function tool(name: string, outline: string, onClick: () => void): HTMLButtonElement {
  const icon = svg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: outline }));
  return button(icon, onClick, { "aria-label": name, title: name });
}

/**
 * Shows any scene, and lets the user move its camera and pick its things.
 * The element's data-renderer says what drew it, and data-frame where the plot lies.
 */
export class Stage {
  readonly element: HTMLElement;
  private readonly canvas: Canvas;
  private readonly surface: HTMLElement;
  private readonly keys = h("p", { id: "keys", hidden: true });
  private readonly reading = h("div", { class: "reading", role: "status" });
  private readonly reset = tool("Reset the view", "M2 8l6-5.5L14 8M4 6.5v7h8v-7", () => this.home());
  private frameRequested = false;
  /** The last camera that a gesture made. Its window fills the plot exactly. */
  private steered: Camera | undefined;

  constructor(
    private readonly host: PictureHost,
    private readonly options: StageOptions = {},
  ) {
    this.canvas = new Canvas(host, (renderer) => this.drawn(renderer));
    this.surface = h(
      "div",
      { class: "surface", role: "img", "aria-label": "A picture" },
      this.canvas.element,
    );
    this.element = shadowed("corral-stage", STAGE_STYLES, this.surface, this.keys, this.reading);
    if (!options.fixed) this.listen();
    this.canvas.live = options.eager ?? false;
  }

  /** Resolves when the scene is on the screen. Without a camera, the user's stays. */
  show(scene: Scene, camera: Camera = this.camera): Promise<void> {
    this.canvas.scene = scene;
    if (JSON.stringify(camera) !== JSON.stringify(this.camera)) this.canvas.camera = camera;
    this.surface.setAttribute("aria-label", scene.description);
    const pickable = this.options.onPick && scene.items?.some((item) => item.ids);
    const tappable = this.options.onTap && scene.axes.length === 2;
    const tapHint = tappable ? (this.options.tapHint ?? TAP_KEYS) : "";
    this.keys.textContent = [KEYS, pickable ? PICK_KEYS : "", tapHint].join(" ");
    this.surface.classList.toggle("space", scene.axes.length === 3);
    return this.canvas.draw();
  }

  placeholder(image: Element): void {
    this.canvas.placeholder(image);
  }

  get live(): boolean {
    return this.canvas.live;
  }
  set live(wanted: boolean) {
    this.canvas.live = wanted;
  }

  get camera(): Camera {
    return this.canvas.camera;
  }
  set camera(camera: Camera) {
    this.canvas.camera = camera;
    this.drawSoon();
  }

  get selected(): string | null {
    return this.canvas.selected;
  }
  set selected(id: string | null) {
    this.canvas.selected = id;
    this.drawSoon();
  }

  /** A line of text in the corner of the plot. */
  set readout(text: string) {
    this.reading.textContent = text;
  }

  home(): void {
    this.camera = {};
    this.options.onCamera?.({});
  }

  async export(format: ImageFormat): Promise<Blob> {
    if (!this.canvas.scene) throw new Error("There is no picture yet.");
    return exportScene(this.host, this.canvas.scene, this.canvas.viewport, format);
  }

  dispose(): void {
    this.canvas.dispose();
    this.element.remove();
  }

  private wake(): void {
    const was = this.live;
    this.live = true;
    if (!was) this.options.onLive?.();
  }

  private drawSoon(): void {
    if (this.frameRequested) return;
    this.frameRequested = true;
    requestAnimationFrame(() => {
      this.frameRequested = false;
      this.canvas.draw().catch(() => {}); // the last picture stays
    });
  }

  private drawn(renderer: string): void {
    const frame = this.canvas.frame;
    if (!frame) return;
    Object.assign(this.element.dataset, { renderer, frame: JSON.stringify(frame) });
    for (const side of ["left", "top", "right", "bottom"] as const) {
      this.element.style.setProperty(`--plot-${side}`, `${frame[side]}px`);
    }
    this.reset.disabled = Object.keys(this.camera).length === 0;
  }

  private listen(): void {
    const hands: Hands = {
      move: (motion) => this.move(motion),
      home: () => this.home(),
      tap: (at) => this.tap(at),
      hover: (at) => this.hover(at),
      step: (by) =>
        this.select(by && this.canvas.scene ? nextID(this.canvas.scene, this.selected, by) : null),
      middle: () => this.middle(),
    };
    for (const touch of ["pointerdown", "keydown"]) this.element.addEventListener(touch, () => this.wake());
    followPointers(this.surface, hands);
    followWheel(this.surface, hands, this.options.compact ?? false);
    followKeys(this.surface, hands);
    Object.assign(this.surface, { role: "application", ariaRoleDescription: "picture", tabIndex: 0 });
    this.surface.setAttribute("aria-describedby", "keys");
    const zoom = (by: number) => (): void => this.move({ by: STILL, zoom: by, about: this.middle() });
    const zoomIn = tool("Zoom in", "M3 8h10M8 3v10", zoom(ZOOM_STEP));
    const zoomOut = tool("Zoom out", "M3 8h10", zoom(1 / ZOOM_STEP));
    this.surface.after(h("div", { class: "tools" }, zoomIn, zoomOut, this.reset));
  }

  private middle(): Pixel {
    const frame = this.canvas.frame;
    return frame ? { x: (frame.left + frame.right) / 2, y: (frame.top + frame.bottom) / 2 } : STILL;
  }

  /** The frame as it will be drawn next: a gesture may be ahead of the last drawing. */
  private get frame(): Frame | undefined {
    const { frame, camera } = this.canvas;
    return frame && camera === this.steered && camera.window ? { ...frame, window: camera.window } : frame;
  }

  private move(motion: Motion): void {
    const [scene, frame] = [this.canvas.scene, this.frame];
    if (!scene || !frame) return;
    this.steered = moved(scene, frame, this.camera, motion);
    this.camera = this.steered;
    this.options.onCamera?.(this.camera);
  }

  private tap(at: Pixel): void {
    const [scene, frame] = [this.canvas.scene, this.frame];
    const point = scene && frame && pointAt(scene, frame, at);
    if (!point) return;
    const id = this.options.onPick ? pick(scene, frame, at) : null;
    if (id === null) this.options.onTap?.(point);
    this.select(id);
  }

  private hover(at: Pixel | null): void {
    const [scene, frame] = [this.canvas.scene, this.frame];
    if (!scene || !frame) return;
    const point = at ? pointAt(scene, frame, at) : undefined;
    this.options.onHover?.(point);
    const isPickable = !!this.options.onPick && !!point;
    this.surface.classList.toggle("over", isPickable && !!at && pick(scene, frame, at) !== null);
  }

  private select(id: string | null): void {
    if (id === this.selected) return;
    this.selected = id;
    this.options.onPick?.(id);
  }
}
