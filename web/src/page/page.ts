import type { Assets } from "../engine/assets";
import { explain } from "../engine/messages";
import { type Job, Pool } from "../engine/pool";
import { warmRequest } from "../engine/requests";
import { createAnswer } from "../parts/answer";
import { createControls } from "../parts/controls";
import { byId } from "../parts/dom";
import { createEditor } from "../parts/editor";
import { createReading } from "../parts/reading";
import { createSliders } from "../parts/sliders";
import { watch } from "../parts/watch";
import { Session } from "../session/session";
import { isWorking } from "../session/state";
import type { App, Tab } from "./app";
import { wireDialog } from "./dialog";
import { mountGallery } from "./gallery";
import { notify } from "./messages";
import { OwnTexts } from "./own-texts";
import { createProgress } from "./progress";
import { mountTabs } from "./tabs";

function mountHelp(assets: Assets): void {
  wireDialog("help", async () => {
    const notices = await assets.blob("notices.txt").then((blob) => blob.text(), explain);
    byId("notices").lastElementChild?.replaceChildren(notices);
  });
}

/** Exercises the solver the first time that the visitor leaves it idle, and gives way to any real work. */
function warmWhileIdle({ session, pool }: App): void {
  let job: Job<null> | undefined;
  const unsubscribe = session.subscribe((state) => {
    if (!isWorking(state) && state.reading && !job) {
      job = pool.run(warmRequest, null);
      job.done.then(unsubscribe, unsubscribe);
    } else if (isWorking(state)) job?.stop();
  });
}

/** Brings index.html to life. It opens no problem. */
export function mountPage(assets: Assets, tabs: Tab[]): App {
  const pool = new Pool(assets);
  const session = new Session(pool);
  const ownTexts = new OwnTexts(session, (message) => notify(message, "fault"));
  const openDefault = (): void => {
    const text = ownTexts.last ?? OPENING.text;
    session.open(text, {}, text === OPENING.text ? OPENING.reading : undefined);
  };
  const app: App = {
    assets,
    pool,
    session,
    ownTexts,
    toolbar: byId("toolbar"),
    notify,
    openDefault,
    exportFigure: (format) => exportFigure(format),
  };

  pool.warm();
  byId("problem").append(
    createEditor(session),
    createSliders(session),
    createControls(session),
    createProgress(session),
    createReading(session),
  );
  byId("answer").replaceChildren(createAnswer(session, OPENING));
  const exportFigure = mountTabs(app, tabs);
  mountGallery(app);
  mountHelp(assets);
  warmWhileIdle(app);
  watch(
    session,
    (state) => state.reading?.problem?.title,
    (title) => {
      document.title = title ? `${title} · Corral` : "Corral";
    },
  );
  return app;
}
