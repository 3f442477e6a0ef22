import "../../styles/share.css";
import type { App } from "../page/app";
import { addExportSheet } from "./export-sheet";
import { followHistory } from "./history";
import { addOpenSheet } from "./open-sheet";
import { keepRecent } from "./recent";
import { addShareSheet } from "./share-sheet";
import { isSingleFile } from "./single-file";

/** Stores the site for use offline. That waits for the first answer, whose downloads it would slow. */
function keepOffline({ session }: App): void {
  const unsubscribe = session.subscribe(async ({ activity, reading }) => {
    if (!reading || (activity !== "idle" && activity !== "waiting")) return;
    unsubscribe();
    try {
      // A worker may serve its folder's address without the final slash only where the host allows it.
      const { headers } = await fetch("sw.js", { method: "HEAD" });
      const folder = new URL("./", location.href).href;
      const scope = headers.has("Service-Worker-Allowed") ? folder.slice(0, -1) : folder;
      await navigator.serviceWorker.register("sw.js", { scope });
    } catch {
      // Plain HTTP and some private windows allow none. The site then needs the network.
    }
  });
}

/** Adds links, files and exports to the full page. It says whether it opens the first problem itself. */
export function startSharing(app: App): boolean {
  addOpenSheet(app);
  addExportSheet(app);
  addShareSheet(app);
  keepRecent(app.session);
  if (!isSingleFile()) keepOffline(app);
  return followHistory(app);
}
