// The compact view, index.html?embed: one tab's picture, the sentence, what readers may edit, and a link.
import "../../styles/embed.css";
import { explain } from "../engine/messages";
import type { Tab } from "../page/app";
import { createAnswer } from "../parts/answer";
import { type ControlName, createControls } from "../parts/controls";
import { h } from "../parts/dom";
import { createEditor } from "../parts/editor";
import { createSliders } from "../parts/sliders";
import { watch } from "../parts/watch";
import { Session } from "../session/session";
import { secondsOf } from "../session/state";
import { type Address, formatAddress, isAddress, namesIn, pageUrl, parseAddress } from "../share/address";
import { fromAddress, type Opening, show } from "../share/open";
import { type Commons, joinCommons } from "./commons";
import type { HeightMessage } from "./messages";

/** The tabs that fit into a demo. */
const TABS = ["set", "sparsity"];
const CONTROLS: ControlName[] = ["find", "degree", "sparsity"];

/** In a narrower frame the graphs stand below each other: see sparsity.css. */
const STACKED_WIDTH = 590;

/** The height that suits a picture of this width. */
function pictureHeight(width: number): number {
  return Math.min(440, Math.max(340, 0.64 * width));
}

/** Tells the notes the height at which the picture has the one that suits it, or at which all of its parts show. */
function reportHeight(panel: HTMLElement): void {
  const demo = panel.closest(".demo") as HTMLElement;
  const observer = new ResizeObserver(() => {
    if (!demo.isConnected || matchMedia("print").matches) return;
    const rest = demo.getBoundingClientRect().height - panel.getBoundingClientRect().height;
    const stacked = innerWidth < STACKED_WIDTH ? (panel.querySelector(".sparsity")?.scrollHeight ?? 0) : 0;
    const corralHeight = Math.ceil(rest + Math.max(pictureHeight(innerWidth), stacked));
    parent.postMessage({ corralHeight } satisfies HeightMessage, "*");
  });
  for (const element of [demo, panel, ...panel.children]) observer.observe(element);
}

function fullPageLink(session: Session, address: Address): HTMLElement {
  const link = h("a", { target: "_blank", rel: "noopener" }, "Open in Corral");
  session.subscribe(({ text, view, origin }) => {
    const options = Object.keys(view).length ? { view: JSON.stringify(view) } : {};
    const source = origin === "opened" ? address : ({ source: "problem", value: text } as const);
    link.href = pageUrl() + formatAddress({ ...source, options });
  });
  return link;
}

/** A demo gives up its viewer, and with it a WebGL context, when another starts one or the notes are printed. */
function takeTurns({ events }: Commons, sleep: () => void): void {
  events.dispatchEvent(new Event("live"));
  events.addEventListener("live", sleep, { once: true });
  addEventListener("beforeprint", sleep, { once: true });
}

function showFault(error: unknown): void {
  const fault = h("p", { class: "remark", role: "alert", "data-kind": "bad" }, explain(error));
  document.body.replaceChildren(h("main", { class: "demo" }, fault));
}

function layOut(session: Session, address: Address, panel: HTMLElement): void {
  const editable = address.options.edit === undefined ? undefined : namesIn(address.options.edit);
  const picture = h("div", { class: "demo-picture" }, panel);
  const controls = CONTROLS.filter((name) => editable?.includes(name));
  const demo = h(
    "main",
    { class: "demo" },
    createAnswer(session),
    picture,
    editable?.includes("text") ? createEditor(session) : "",
    createSliders(session, editable),
    h("footer", {}, createControls(session, controls), fullPageLink(session, address)),
  );
  // Solve is offered only where the answer does not come by itself.
  watch(
    session,
    ({ activity, trouble, answer, origin, reading }) =>
      trouble !== null ||
      activity === "waiting" ||
      answer?.stopped === true ||
      (origin === "opened" && answer?.result.status === "failed") ||
      (activity !== "idle" && secondsOf(reading) > 1),
    (solvable) => demo.toggleAttribute("data-solvable", solvable),
  );
  document.body.replaceChildren(demo);
}

async function mountDemo(tabs: Tab[], address: Address, resumed?: Opening): Promise<void> {
  const commons = joinCommons();
  const { assets, pool, events } = commons;
  const session = new Session(pool);
  const editable = namesIn(address.options.edit ?? "");
  const compact = { onLive: (sleep: () => void) => takeTurns(commons, sleep), editable };
  const panel = h("div");
  layOut(session, address, panel);

  let abandoned = false;
  const resume = (): void => {
    abandoned = true;
    const { text, view, origin } = session.state;
    mountDemo(tabs, address, origin === "opened" ? undefined : { text, view });
  };
  // A timer, since it does not fire where the frame that is going away is this one.
  const onClose = (): void => void setTimeout(resume);
  events.addEventListener("close", onClose);
  addEventListener("pagehide", ({ persisted }) => persisted || events.removeEventListener("close", onClose));

  try {
    const opening = resumed ?? (await fromAddress({ pool }, address));
    await show({ session }, opening);
    const tab = tabs.find(({ id }) => id === opening.view.tab) ?? tabs[0];
    tab?.mount(panel, { assets, pool, session, compact }).setVisible(true);
    reportHeight(panel);
  } catch (error) {
    if (!abandoned) showFault(error);
  }
}

/** Builds the compact view in place of the full page. The first tab is the default. */
export function startEmbed(tabs: Tab[]): void {
  addEventListener("hashchange", () => location.reload());
  try {
    if (!isAddress(location.hash)) throw new Error("This demo's address names no problem.");
    mountDemo(
      tabs.filter(({ id }) => TABS.includes(id)),
      parseAddress(location.hash),
    );
  } catch (error) {
    showFault(error);
  }
}
