import { button, h } from "../parts/dom";
import type { Controls, Slider } from "./host";
import type { Layer, View } from "./view";

const SLIDER_STEPS = 200;
const DIRECTIONS = ["Across", "Up", "Depth"];

/** The choices under a picture. They are built anew only when they change in kind, so the one in use keeps the focus. */
export class ControlPanel {
  readonly element = h("div", { class: "controls" });
  private shape = "";
  private updates: ((controls: Controls, view: View) => void)[] = [];
  private controls: Controls = { states: [], axes: [] };
  private view: View = {};

  constructor(private readonly change: (changes: View) => void) {}

  update(controls: Controls, view: View): void {
    Object.assign(this, { controls, view });
    const sliders = controls.sliders?.map(({ value, ...kind }) => kind);
    const shape = JSON.stringify({ ...controls, sliders, axes: controls.axes?.length, hidden: 0 });
    if (shape !== this.shape) this.build(controls);
    this.shape = shape;
    for (const update of this.updates) update(controls, view);
  }

  private build(controls: Controls): void {
    const root = this.element.getRootNode() as ShadowRoot;
    const focused = root.activeElement?.getAttribute("name");
    this.updates = [];
    const sliders = (controls.sliders ?? []).map((slider, k) => this.slider(slider, k));
    this.element.replaceChildren(
      h("div", { class: "choices" }, ...this.choices(controls)),
      h("div", { class: "sliders" }, ...sliders),
    );
    if (focused) this.element.querySelector<HTMLElement>(`[name="${CSS.escape(focused)}"]`)?.focus();
  }

  private choices({ timeline, sets, states, axes, layers }: Controls): HTMLElement[] {
    const choices: HTMLElement[] = [];
    if (timeline) {
      const kinds = { time: "against time", states: "among the states" };
      const choose = (kind: string): void =>
        this.change({ show: kind === "states" ? kind : undefined, camera: {} });
      choices.push(this.select("Show", Object.entries(kinds), () => this.view.show ?? "time", choose));
    }
    if (sets) {
      const choose = (set: string): void => this.change({ set: set === "w" ? set : undefined });
      choices.push(
        this.select("Set", Object.entries({ v: "v ≥ 0", w: "w ≥ 1" }), () => this.view.set ?? "v", choose),
      );
    }
    if (axes?.length && states && states.length > 2)
      choices.push(...DIRECTIONS.map((name, k) => this.axis(name, k)));
    choices.push(...(layers ?? []).map((layer) => this.layer(layer)));
    const clear = button("Clear my trajectories", () => this.change({ launched: [] }));
    this.updates.push((_, view) => clear.toggleAttribute("hidden", !view.launched || !axes?.length));
    return [...choices, clear];
  }

  private select(
    name: string,
    options: string[][],
    value: () => string,
    choose: (value: string) => void,
  ): HTMLElement {
    const entries = options.map(([key, text = ""]) => h("option", { value: key }, text));
    const select = h("select", { name, "aria-label": name }, ...entries);
    select.addEventListener("change", () => choose(select.value));
    this.updates.push(() => Object.assign(select, { value: value() }));
    return h("label", {}, name, select);
  }

  /** The states across, up and in depth. In space, the last axis is the upright one. */
  private get directions(): string[] {
    const [x = "", y = "", z] = this.controls.axes ?? [];
    return z ? [x, z, y] : [x, y, ""];
  }

  private axis(direction: string, k: number): HTMLElement {
    const options = (this.controls.states ?? []).map(({ name, label }) => [name, label]);
    const choose = (name: string): void => {
      // A state that is on another axis changes places with this one's.
      const old = this.directions;
      const freed = old[k] || this.controls.sliders?.[0]?.name;
      const [across, up, depth] = old.map((other, j) =>
        j === k ? name : other && other === name ? freed : other,
      );
      this.change({ axes: [across, depth, up].flatMap((state) => state || []), camera: {} });
    };
    const entries = k === 2 ? [["", "none"], ...options] : options;
    return this.select(direction, entries, () => this.directions[k] ?? "", choose);
  }

  private layer(layer: Layer): HTMLElement {
    const box = h("input", { type: "checkbox", name: layer });
    box.addEventListener("change", () => {
      const others = (layers: Layer[] = []): Layer[] => layers.filter((other) => other !== layer);
      const [hide, add] = [others(this.view.hide), others(this.view.add)];
      (box.checked ? add : hide).push(layer);
      this.change({ hide, add });
    });
    this.updates.push(({ hidden }, { hide, add }) => {
      box.checked = !!add?.includes(layer) || !(hide?.includes(layer) || hidden?.includes(layer));
    });
    return h("label", {}, box, layer.charAt(0).toUpperCase() + layer.slice(1));
  }

  private slider({ name, label, min, max }: Slider, k: number): HTMLElement {
    const step = (max - min) / SLIDER_STEPS;
    const rounded = (x: number): number => {
      const unit = 10 ** (Math.floor(Math.log10(step)) - 1);
      return Number((Math.round(x / unit) * unit).toPrecision(15));
    };
    const input = h("input", { type: "range", min: 0, max: SLIDER_STEPS, "aria-label": `Slice at ${name}` });
    const shown = h("span");
    input.addEventListener("input", () =>
      this.change({ slice: { ...this.view.slice, [name]: rounded(min + step * input.valueAsNumber) } }),
    );
    this.updates.push((controls, view) => {
      const value = view.slice?.[name] ?? controls.sliders?.[k]?.value ?? min;
      input.valueAsNumber = Math.round((value - min) / step);
      input.ariaValueText = `${rounded(value)}`;
      shown.textContent = input.ariaValueText.replace("-", "−");
    });
    return h("label", {}, h("i", {}, label), input, shown);
  }
}
