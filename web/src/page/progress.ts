import { plotConvergence } from "../parts/convergence";
import { h } from "../parts/dom";
import { formatSeconds } from "../parts/format";
import { watch, watchLasting } from "../parts/watch";
import type { Session } from "../session/session";
import type { State } from "../session/state";

/** A solve that is estimated at less than this is over before a plot could be read. */
const LONG_SECONDS = 1;

function isUnderWay({ activity, steps, reading }: State): boolean {
  const long = Math.max(reading?.cost?.seconds ?? 0, steps.at(-1)?.seconds ?? 0) >= LONG_SECONDS;
  const isOneSolve = !reading?.problem?.effort; // a search shows its progress in the picture
  return (activity === "solving" || activity === "stopping") && isOneSolve && long && steps.length > 0;
}

/** The card that shows a long solve converge. */
export function createProgress(session: Session): HTMLElement {
  const card = h("aside", { class: "progress", "aria-label": "Progress", hidden: true });
  const render = (): void => {
    if (card.hidden) return;
    const { steps, reading } = session.state;
    const spent = steps.at(-1)?.seconds ?? 0;
    const expected = reading?.cost?.seconds ?? 0;
    const words = `${formatSeconds(spent)}${expected > spent ? ` of about ${formatSeconds(expected)}` : " so far"}`;
    card.replaceChildren(h("p", {}, words), plotConvergence(steps));
  };
  watchLasting(session, isUnderWay, (lasting) => {
    card.hidden = !lasting;
    render();
  });
  watch(session, (state) => state.steps, render);
  return card;
}
