// What the build makes of examples/: see internal/cmd/gallery.
import type { Reading } from "../engine/wire";

export interface Example {
  name: string;
  title: string;
  group: string;
  /** What to notice. */
  notice: string;
  source: string;
  text: string;
  /** The tab that it opens on. Only the stops of the guided tour have one. */
  tab?: string;
  /** JSON for that tab's entry in the view. */
  view?: string;
  /** Thumbnails, as SVG. */
  light: string;
  dark: string;
}

/** The example of the first visit. */
export interface Opening {
  text: string;
  caption: string;
  reading: Reading;
}
