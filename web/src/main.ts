// The script of index.html: it says what plugs into the page.
import "../styles/page.css";
import { compareTab } from "./compare/tab";
import { startEmbed } from "./embed/main";
import { siteAssets } from "./engine/assets";
import type { Tab } from "./page/app";
import { certificateTab } from "./page/certificate-tab";
import { mountPage } from "./page/page";
import { setTab } from "./page/set-tab";
import { startSharing } from "./share/main";
import { isSingleFile, packedAssets } from "./share/single-file";
import { sparsityTab } from "./sparsity/tab";

const tabs: Tab[] = [setTab, sparsityTab, compareTab, certificateTab];

document.documentElement.toggleAttribute("data-started", true);

// The class comes from boot.ts. A browser that is too old keeps its sentence.
const visit = document.documentElement.className;
if (visit === "embed") startEmbed(tabs);
else if (visit !== "too-old") {
  const app = mountPage(isSingleFile() ? packedAssets() : siteAssets(document.baseURI), tabs);
  if (!startSharing(app)) app.openDefault();
}
