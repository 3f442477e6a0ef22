// Writes the site to dist/, from what build.sh has put into build/.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { FONT_SOURCE, writeMathFont } from "./font";
import { noticesOf } from "./notices";
import { addOpeningPicture, opening } from "./opening";
import { Output } from "./output";
import { addSharing } from "./share";
import { slimmed } from "./wasm";

rmSync("dist", { recursive: true, force: true });
const site = new Output("dist");
const pageOptions = { define: { OPENING: JSON.stringify(opening) } };

async function writeIndex(openingPicture: string): Promise<void> {
  const boot = (await site.bundle("web/src/boot.ts", { target: "es5" })).js.trim();
  const fillings: Record<string, string | undefined> = {
    ...site.paths,
    boot,
    "boot hash": `sha256-${createHash("sha256").update(boot).digest("base64")}`,
    "opening caption": opening.caption.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
    "opening picture": openingPicture,
  };
  const fill = (_: string, name: string): string => {
    const filling = fillings[name];
    if (filling === undefined) throw new Error(`index.html asks for ${name}, which the build does not make.`);
    return filling;
  };
  site.write("index.html", readFileSync("index.html", "utf8").replace(/{{(.+?)}}/g, fill));
}

// A script can name only the assets that come before it.
for (const module of readdirSync("wasm"))
  site.addAsset(`${module}.wasm`, slimmed(readFileSync(`build/${module}.wasm`)));
site.addAsset("gallery.json", readFileSync("build/gallery.json"));
await writeMathFont();
await site.addScript("worker", "web/src/worker/main.ts");
await site.addScript("runtime", "go-runtime");

// The page names the notices, which list what is in the page: so it is bundled once just to see.
await site.bundle("web/src/main.ts", pageOptions);
site.addAsset("notices.txt", noticesOf([...site.sources, FONT_SOURCE]));
await site.addScript("page", "web/src/main.ts", pageOptions);
await writeIndex(addOpeningPicture(site));
await addSharing(site);
