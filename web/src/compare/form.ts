// What to vary, and over which values.
import { button, h } from "../parts/dom";
import type { Offer, Sweep } from "./request";
import { type CompareView, LONGEST_VALUES } from "./view";

const HINTS: Record<string, string> = {
  sparsity: "Any of term, symmetry, dense, cliques and subsystems.",
  equilibrium: "Points such as x = 1, y = 0, with semicolons between them.",
  steps: "Each is s/l, or s alone, or a range such as 1..3.",
  degree: "A list such as 4, 8, 12, or a range such as 4..12.",
};
const NUMBER_HINT = "A list such as 0.5, 1, 2, or a range such as 0..2:0.5.";

export interface FormActions {
  change(changes: CompareView): void;
  run(): void;
  stop(): void;
}

/** The key and values that a view asks for. Typed values come before those that are offered. */
export function sweepOf(view: CompareView, offers: Offer[]): Omit<Sweep, "text"> {
  const offer = offers.find(({ key }) => key === view.key) ?? offers[0];
  const key = offer?.key ?? "sparsity";
  const typed = view.values && Object.hasOwn(view.values, key) ? view.values[key] : undefined;
  const modes = !!view.modes && key !== "sparsity" && key !== "steps";
  return { key, values: typed?.trim() ? typed : (offer?.values ?? ""), modes };
}

export class Form {
  readonly element: HTMLElement;
  private readonly keys = h("div", { class: "menus", role: "group", "aria-label": "Compare across" });
  private readonly values = h("input", {
    type: "text",
    "aria-label": "Values",
    "aria-describedby": "compare-remark",
    maxlength: LONGEST_VALUES,
    autocapitalize: "off",
    autocomplete: "off",
    spellcheck: "false",
  });
  private readonly modes = h("input", { type: "checkbox" });
  private readonly modesLabel = h("label", { class: "check" }, this.modes, "In all three modes");
  private readonly stop: HTMLButtonElement;
  private readonly run = h("button", { class: "primary" }, "Run");
  private readonly remark = h("p", { class: "remark", id: "compare-remark", role: "status" });
  private view: CompareView = {};
  private key = "";
  private offered = "";

  constructor(private readonly actions: FormActions) {
    this.stop = button("Stop", () => actions.stop(), { hidden: true });
    const entry = h("div", { class: "lab-bar" }, this.values, this.modesLabel, this.run, this.stop);
    this.element = h("form", {}, this.keys, entry, this.remark);
    this.element.addEventListener("submit", (event) => {
      event.preventDefault();
      actions.run();
    });
    this.values.addEventListener("input", () =>
      actions.change({ values: { ...this.view.values, [this.key]: this.values.value } }),
    );
    this.modes.addEventListener("change", () => {
      actions.change({ modes: this.modes.checked });
      actions.run();
    });
  }

  show(view: CompareView, offers: Offer[]): void {
    const { key, values } = sweepOf(view, offers);
    const names = JSON.stringify(offers.map((offer) => offer.key));
    if (names !== this.offered) this.keys.replaceChildren(...offers.map((offer) => this.keyButton(offer)));
    for (const one of this.keys.querySelectorAll("button")) one.ariaPressed = `${one.value === key}`;
    // A field that has been emptied stays empty, and its placeholder is what runs.
    const typed = view.values && Object.hasOwn(view.values, key) ? view.values[key] : undefined;
    if (this.values.value !== (typed ?? values)) this.values.value = typed ?? values;
    this.values.placeholder = values;
    this.modes.checked = !!view.modes;
    this.modesLabel.hidden = key === "sparsity" || key === "steps";
    Object.assign(this, { view, key, offered: names });
  }

  /** Says why the values cannot be run or, with no fault, how to write them. */
  tell(busy: boolean, fault: string): void {
    if (!busy && document.activeElement === this.stop) this.run.focus();
    this.stop.hidden = !busy;
    this.values.ariaInvalid = `${fault !== ""}`;
    this.remark.dataset.kind = fault ? "bad" : "";
    const words = fault || (Object.hasOwn(HINTS, this.key) && HINTS[this.key]) || NUMBER_HINT;
    if (this.remark.textContent !== words) this.remark.textContent = words;
  }

  private keyButton({ key, label }: Offer): HTMLElement {
    const choose = (): void => {
      this.actions.change({ key, overlaid: undefined });
      this.actions.run();
    };
    return button(label, choose, { value: key });
  }
}
