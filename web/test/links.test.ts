import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { corral } from "./command";
import {
  CLIPBOARD,
  chooseExample,
  faultOn,
  pageTest,
  provedBound,
  textOf,
  untilTextHas,
  WITHOUT_WEBGL,
} from "./driver";
import { assertAccessible, until } from "./harness";
import { RADIAL } from "./problems";

const THREE_STATES = "x' = -x\ny' = y - x^2\nz' = x z\nx, y, z in [-1, 1]\ndegree: 4\n";

async function sharedLink(page: Page): Promise<string> {
  await page.getByRole("button", { name: "Share" }).click();
  await page.getByText("Link copied.").waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

pageTest(
  "a link gives the same bound and view in a fresh profile, and says when it is cut",
  async ({ page, context, site, openProblem }) => {
    await openProblem(THREE_STATES);
    const bound = await provedBound(page);
    assert.equal(await sharedLink(page), corral(["link", "-", "--base", site.url], THREE_STATES).trim());
    await assertAccessible(page);
    await page.keyboard.press("Escape");

    await page.getByLabel("Depth").selectOption("");
    await page.getByLabel("Across").selectOption("y");
    await page.getByRole("tab", { name: "Certificate" }).click();
    const link = await sharedLink(page);

    const profile = await context.browser()?.newContext({ serviceWorkers: "block" });
    assert.ok(profile);
    try {
      await profile.addInitScript(WITHOUT_WEBGL);
      const reader = await profile.newPage();
      await reader.goto(link.slice(0, -9));
      await faultOn(reader, /cut off, and lacks its last 9 characters/);
      assert.equal(await reader.locator("#bound").getAttribute("data-value"), null);
      await reader.goto(link.slice(0, -1));
      await faultOn(reader, /lacks its last character:/);
      await reader.goto(link.replace("#s=1", "#s=2"));
      await faultOn(reader, /newer release/);

      await reader.goto(`${link.slice(0, -20)}%0D%0A> ${link.slice(-20)}).`);
      assert.equal(await provedBound(reader), bound);
      assert.match(await textOf(reader), /sparsity: symmetry/);
      assert.equal(await reader.locator(".toast.fault").count(), 0);
      assert.equal(await reader.getByRole("tab", { selected: true }).innerText(), "Certificate");
      await reader.getByRole("tab", { name: "Set" }).click();
      assert.equal(await reader.getByLabel("Across").inputValue(), "y");
      assert.equal(await reader.getByLabel("Depth").inputValue(), "");
    } finally {
      await profile.close();
    }
  },
  CLIPBOARD,
);

pageTest("Back and Forward move between problems, and lose no edit", async ({ page, openProblem }) => {
  await openProblem(RADIAL);
  const bound = await provedBound(page);

  await page.getByRole("button", { name: "Raise the degree" }).click();
  await untilTextHas(page, "degree: 8");
  assert.equal(new URL(page.url()).hash, "");
  await page.getByRole("button", { name: "Raise the degree" }).click();
  await untilTextHas(page, "degree: 10");
  await page.getByRole("button", { name: "Examples" }).click();
  await page.getByRole("button", { name: "New problem" }).click();
  await until("another text", async () => !(await textOf(page)).includes("r^2"));

  await page.goBack();
  await untilTextHas(page, "degree: 10");
  await page.goBack();
  await untilTextHas(page, "degree: 6");
  await provedBound(page, (value) => value === bound);
  await page.goForward();
  await untilTextHas(page, "degree: 10");

  // A plus is no space, and neither an ampersand nor a percent sign ends the text.
  await page.evaluate("location.hash = '#problem=x+=x/2%0Ax in [-1,1] % a&b&tab=certificate'");
  await untilTextHas(page, "x+=x/2\nx in [-1,1] % a&b");
  await page.getByRole("tab", { name: "Certificate", selected: true }).waitFor();
});

pageTest("an address that Corral wrote is not opened once it is cut", async ({ page, open, site }) => {
  await open();
  await chooseExample(page, "Hénon");
  const address = page.url().slice(site.url.length);
  await page.goto("about:blank");
  await open(address);
  await untilTextHas(page, "Hénon");
  for (const end of [address.indexOf("degree"), address.indexOf("&")]) {
    await page.goto("about:blank");
    await open(address.slice(0, end));
    await faultOn(page, /cut off/);
    assert.doesNotMatch(await textOf(page), /Hénon/);
  }
});
