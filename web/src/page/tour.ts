import { button, byId, h } from "../parts/dom";
import { watch } from "../parts/watch";
import type { Session } from "../session/session";
import type { Example } from "./examples";

/** The strip above the answer that leads through the guided tour. The view's entry "tour" names the stop. */
export function mountTour(
  session: Session,
  loadExamples: () => Promise<Example[]>,
  go: (stop: Example) => void,
): void {
  const strip = byId("tour");
  const leave = (): void => session.setView("tour", undefined);
  let stops: Example[] | undefined;

  const render = async (name: unknown): Promise<void> => {
    if (name) stops ??= (await loadExamples().catch(() => undefined))?.filter((example) => example.tab);
    if (name !== session.state.view.tour) return;
    const at = stops?.findIndex((stop) => stop.name === name) ?? -1;
    const [previous, here, next] = [stops?.[at - 1], stops?.[at], stops?.[at + 1]];
    if (!here) return strip.replaceChildren();
    const back = button("Back", () => previous && go(previous), { disabled: !previous });
    const onward = button(next ? "Next" : "Finish", () => (next ? go(next) : leave()), { class: "primary" });
    strip.replaceChildren(
      h("p", {}, h("strong", {}, `${at + 1} of ${stops?.length}. ${here.title}.`), " ", here.notice),
      h(
        "nav",
        { "aria-label": "Guided tour" },
        back,
        onward,
        button("×", leave, { class: "close", "aria-label": "Leave the tour" }),
      ),
    );
    onward.focus();
  };
  watch(session, (state) => state.view.tour, render);
}
