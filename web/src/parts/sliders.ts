import type { Parameter } from "../engine/wire";
import type { Session } from "../session/session";
import { currentReading } from "../session/state";
import { h } from "./dom";
import { formatNumber } from "./format";
import { typeset } from "./math";
import { watch } from "./watch";

type Ranged = Parameter & { range: [number, number] };

/** The power of ten that divides a range into 30 to 300 steps, so that the text gets short numbers. */
function stepOf({ range: [low, high], whole }: Ranged): number {
  const step = Number(`1e${Math.floor(Math.log10((high - low) / 30))}`);
  return whole ? Math.max(1, step) : step;
}

/** Takes off the rounding error of a multiple of a power of ten. */
function tidy(value: number): number {
  return Number(value.toPrecision(14));
}

interface Slider {
  element: HTMLElement;
  show(value: number): void;
}

function createSlider(session: Session, parameter: Ranged): Slider {
  const step = stepOf(parameter);
  const min = tidy(Math.ceil(tidy(parameter.range[0] / step)) * step);
  const max = tidy(Math.floor(tidy(parameter.range[1] / step)) * step);
  const input = h("input", { type: "range", min, max, step, "aria-label": parameter.name });
  const shown = h("span", { class: "value" });
  const name = h("span", { class: "name", "aria-hidden": "true" }, typeset(parameter.tex), " = ", shown);
  const display = (value: number): void => {
    shown.textContent = formatNumber(value, 6);
    input.style.setProperty("--filled", `${(100 * (input.valueAsNumber - min)) / (max - min)}%`);
  };

  input.addEventListener("input", () => {
    display(input.valueAsNumber);
    session.slide(parameter.name, input.value);
  });
  const show = (value: number): void => {
    input.value = `${value}`;
    display(value);
  };
  return { element: h("div", { class: "slider" }, name, input), show };
}

/** A slider for each parameter that has a range, or for those of them that are named. */
export function createSliders(session: Session, only?: string[]): HTMLElement {
  const element = h("div", { class: "sliders" });
  const offered = (parameter: Parameter): parameter is Ranged =>
    parameter.range !== undefined && (only?.includes(parameter.name) ?? true);
  let sliders: Slider[] = [];
  let parameters: Ranged[] = [];
  let layout = "";

  watch(session, currentReading, (reading) => {
    if (session.isSetting || (!reading && session.state.origin !== "opened")) return;
    // A text with faults keeps the sliders of the names that it still has, since one may have caused the fault.
    const isDefined = ({ name }: Parameter): boolean => !!reading?.names.some((one) => one.name === name);
    parameters = reading?.problem?.parameters.filter(offered) ?? parameters.filter(isDefined);
    const wanted = JSON.stringify(parameters.map(({ name, range, whole }) => [name, range, whole]));
    if (wanted === layout && !reading?.problem) return;
    if (wanted !== layout) {
      layout = wanted;
      sliders = parameters.map((parameter) => createSlider(session, parameter));
      element.replaceChildren(...sliders.map((slider) => slider.element));
    }
    for (const [i, { value }] of parameters.entries()) sliders[i]?.show(value);
  });
  return element;
}
