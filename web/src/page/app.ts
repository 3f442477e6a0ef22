import type { Assets } from "../engine/assets";
import type { Pool } from "../engine/pool";
import type { Session } from "../session/session";
import type { OwnTexts } from "./own-texts";

export type FigureFormat = "svg" | "png" | "tikz" | "csv";

/** A picture as a file, with the title of the problem that it shows. */
export interface Exported {
  content: Blob;
  title: string | undefined;
}

/** What the page offers to the modules that plug into it. */
export interface App {
  readonly assets: Assets;
  readonly pool: Pool;
  readonly session: Session;
  readonly ownTexts: OwnTexts;
  /** The place in the header for buttons and menus. */
  readonly toolbar: HTMLElement;
  /** There only in an embedded demo. A picture that wakes calls onLive with the way to put it to sleep. */
  readonly compact?: { onLive(sleep: () => void): void; editable: string[] };
  /** Exports the picture of the open tab, or that of the first tab where the open one has none. */
  exportFigure(format: FigureFormat): Promise<Exported>;
  /** Shows a short message, such as "Link copied". A fault stays until it is dismissed. */
  notify(message: string, kind?: "news" | "fault"): void;
  /** Opens what a visit with no problem in its address shows: the last text, or else the first example. */
  openDefault(): void;
}

/** What a tab may use: an embedded demo has no more. */
export type TabApp = Pick<App, "assets" | "pool" | "session" | "compact">;

/** One of the tabs beside the text. */
export interface Tab {
  /** Also the key of its entry in the session's view. */
  readonly id: string;
  readonly label: string;
  /** Called once, when the tab is first shown. The panel has a definite size, and scrolls if it must. */
  mount(panel: HTMLElement, app: TabApp): TabView;
}

export interface TabView {
  /** Called with true after mount, and then at each change. A hidden tab should do no work. */
  setVisible(visible: boolean): void;
  export?(format: FigureFormat): Promise<Exported>;
}
