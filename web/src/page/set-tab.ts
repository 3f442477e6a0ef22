import type { Result } from "../engine/wire";
import { watch, watchLasting } from "../parts/watch";
import { Picture, parseView } from "../picture";
import { currentReading, type State } from "../session/state";
import type { Exported, Tab, TabApp, TabView } from "./app";
import { liveliness, pictureHost } from "./picture-host";

/** Hands the picture that the build drew to the live one, and says whether there was one. */
function adoptOpening(picture: Picture): boolean {
  const opening = document.querySelector(".opening #opening picture");
  if (opening) picture.placeholder(opening);
  document.getElementById("opening")?.remove();
  return opening !== null;
}

/** The text of a sound problem that has no answer yet. */
function unanswered(state: State): string | undefined {
  const reading = currentReading(state);
  return !state.answer && reading?.cost ? reading.problem?.fullText : undefined;
}

/** What a picture is of, and the text that this belongs to. A string is a problem whose system is drawn alone. */
interface Subject {
  shows: Result | string;
  text: string;
}

/** Equations that lack only their X come first, then the answer, and then a problem whose answer is overdue. */
function subjectOf(state: State, overdue: boolean): Subject | undefined {
  const { reading, answer, text } = state;
  if (reading?.boxed && reading.text !== answer?.text) return { shows: reading.boxed, text: reading.text };
  if (answer) return { shows: answer.result, text: answer.text };
  const problem = overdue && unanswered(state);
  return problem ? { shows: problem, text } : undefined;
}

function mount(panel: HTMLElement, app: TabApp): TabView {
  const { session } = app;
  const sleep = (): void => {
    picture.live = false;
  };
  const mayChoose = app.compact?.editable.includes("equilibrium") ?? true;
  const picture = new Picture(pictureHost(app), {
    ...liveliness(app, sleep),
    onView: (view) => session.setView("set", view),
    // The things to pick are the equilibria that the question may be asked of.
    onPick: mayChoose ? (place) => place && session.set("equilibrium", place) : undefined,
  });
  panel.append(picture.element);
  let showsOpening = adoptOpening(picture);

  let visible = false;
  let overdue = false;
  let drawn: Subject | undefined;
  const subjectNow = (state: State): Subject | undefined => subjectOf(state, overdue && !showsOpening);
  const draw = async (): Promise<void> => {
    const { state } = session;
    const [subject, before] = [subjectNow(state), drawn];
    drawn = subject ?? drawn;
    if (!subject || subject.shows === before?.shows) return;
    const { shows } = subject;
    const view = parseView(state.view.set);
    if (typeof shows === "string") await picture.show({ status: "failed", problem: shows }, view);
    else await picture.show(shows, view, state.answer?.sketch);
    if (drawn?.shows === shows) panel.classList.remove("blank");
  };
  const drawIfVisible = (): void => void (visible && draw());
  session.sketchIn(() => (visible ? picture.view : undefined));

  watch(
    session,
    (state) => state.problem,
    (problem) => {
      showsOpening &&= problem === 0 || session.state.text === OPENING.text;
      panel.classList.toggle("blank", !showsOpening);
      drawn = undefined;
    },
  );
  watch(
    session,
    (state) => state.view.set,
    (view) => {
      if (drawn) picture.view = parseView(view);
    },
  );
  session.subscribe(drawIfVisible);
  const isStale = (state: State): boolean =>
    ((subjectNow(state) ?? drawn)?.text ?? state.text) !== state.text;
  watchLasting(session, isStale, (stale) => {
    picture.stale = stale;
  });
  watchLasting(
    session,
    (state) => unanswered(state) !== undefined,
    (lasting) => {
      overdue = lasting;
      drawIfVisible();
    },
  );
  return {
    setVisible(now: boolean): void {
      visible = now;
      drawIfVisible();
    },
    async export(format): Promise<Exported> {
      await draw();
      const shows = drawn?.shows;
      const title = typeof shows === "object" ? shows.title : session.state.reading?.problem?.title;
      return { content: await picture.export(format), title };
    },
  };
}

export const setTab: Tab = { id: "set", label: "Set", mount };
