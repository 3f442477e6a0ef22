import type { Problem } from "../engine/wire";
import type { Session } from "../session/session";
import { currentReading } from "../session/state";
import { button, h } from "./dom";
import { watch } from "./watch";

const SPARSITIES = {
  symmetry: "Symmetry",
  term: "Term",
  dense: "Dense",
  subsystems: "Subsystems",
  cliques: "Cliques",
};

interface Control {
  element: HTMLElement;
  show(problem: Problem): void;
}

function menu(labels: Record<string, string>): HTMLSelectElement {
  return h("select", {}, ...Object.entries(labels).map(([value, label]) => h("option", { value }, label)));
}

function labelled(label: string, control: HTMLElement): HTMLElement {
  return h("label", { class: "control" }, h("span", {}, label), control);
}

function questionControl(session: Session): Control {
  const select = menu({});
  select.addEventListener("change", () => session.set("find", select.value));
  watch(
    session,
    (state) => state.reading,
    (reading) => {
      if (!reading || select.length > 0) return;
      select.append(...reading.questions.map(({ value, label }) => h("option", { value }, label)));
      select.selectedIndex = -1;
    },
  );
  const show = (problem: Problem): void => {
    select.value = problem.question;
  };
  return { element: labelled("Question", select), show };
}

function degreeControl(session: Session): Control {
  const attributes = { type: "number", min: 2, step: 2, inputmode: "numeric", placeholder: "auto" };
  const input = h("input", { ...attributes, "aria-label": "Degree" });
  const commit = (): void => void session.set("degree", input.value || "auto");
  /** Where the text leaves the degree to a search, a step is taken from the highest that this has used. */
  const reached = (): number => {
    const { size, steps = [] } = session.state.answer?.result ?? {};
    return Math.max(size?.degree ?? 0, ...steps.map((step) => step.degree ?? 0));
  };
  const stepper = (sign: string, label: string, change: number): HTMLElement => {
    const step = (): void => {
      input.value = `${Math.max(2, (input.valueAsNumber || reached()) + change)}`;
      commit();
    };
    return button(sign, step, { "aria-label": label });
  };
  input.addEventListener("change", commit);
  const row = h(
    "div",
    { class: "stepper" },
    stepper("−", "Lower the degree", -2),
    input,
    stepper("+", "Raise the degree", 2),
  );
  const show = ({ degree }: Problem): void => {
    input.value = degree ? `${degree}` : "";
  };
  return { element: h("div", { class: "control" }, h("span", {}, "Degree"), row), show };
}

function sparsityControl(session: Session): Control {
  const select = menu(SPARSITIES);
  select.addEventListener("change", () => session.set("sparsity", select.value));
  const show = (problem: Problem): void => {
    select.value = problem.sparsity;
  };
  return { element: labelled("Sparsity", select), show };
}

const CONTROLS = { find: questionControl, degree: degreeControl, sparsity: sparsityControl };
export type ControlName = keyof typeof CONTROLS;

/** The controls for question, degree and sparsity. Each edits the text, and follows it. */
export function createControls(
  session: Session,
  only: ControlName[] = ["find", "degree", "sparsity"],
): HTMLElement {
  const controls = only.map((name) => CONTROLS[name](session));
  watch(session, currentReading, (reading) => {
    if (!reading?.problem || session.isSetting) return;
    for (const control of controls) control.show(reading.problem);
  });
  return h("div", { class: "controls" }, ...controls.map((control) => control.element));
}
